"""The pages as Sphinx gets them. The built site has its checks in tests/release."""

import nbformat
import pytest
from nbformat import v4

from evokit import course
from tools import colab
from tools.website import pages, reference

ADDRESS = "https://github.com/owner/kit"
PICTURE = {"text/plain": "An interactive picture: run this cell.", "image/png": "AAAA"}


@pytest.fixture
def written(tmp_path):
    root, folder = tmp_path / "root", tmp_path / "pages"
    text = "# Title\n\n[a](../README.md#The-Course), [b](../Makefile), `[c](../Makefile)`"
    cells = [v4.new_markdown_cell(text), v4.new_code_cell("setup", id=colab.CELL_ID)]
    for source in ("ek.explore()", "widget"):
        cells.append(v4.new_code_cell(source, outputs=[v4.new_output("display_data", PICTURE)]))
    folded = {"jupyter": {"source_hidden": True}}
    cells.append(v4.new_code_cell("assert True", metadata={"tags": ["check"], **folded}))
    cells.append(v4.new_code_cell("plot()", metadata={"alt": "A line", **folded}))
    for place in ("notebooks", "exercises", "exercises/solutions"):
        (root / place).mkdir(parents=True)
        own_cells = cells if place == "notebooks" else cells[:1]
        notebook = v4.new_notebook(cells=own_cells, metadata={"language_info": {"name": "python"}})
        nbformat.write(notebook, root / place / "01-a.ipynb")
    (root / "README.md").write_text("# Kit")

    def written(address):
        files = course.contents(root)
        pages.write(root, files, folder, {"01-a.ipynb": ["<first>", "<second>"]}, address)
        pages.write_front(folder, files, "<front>")
        assert not list(folder.rglob("solutions"))
        return nbformat.read(folder / "notebooks/01-a.ipynb", 4).cells

    return written


def test_with_an_address_a_page_links_to_binder_colab_and_the_source(written):
    text = written(ADDRESS)[0].source
    assert (
        "(https://mybinder.org/v2/gh/owner/kit/HEAD?urlpath=lab/tree/notebooks/01-a.ipynb)" in text
    )
    assert "(https://colab.research.google.com/github/owner/kit/blob/HEAD/notebooks/01-a.ip" in text
    assert f"[b]({ADDRESS}/blob/HEAD/Makefile)" in text


def test_without_one_it_links_only_to_the_site(written):
    text = written("")[0].source
    assert "http" not in text and "[The exercises](../exercises/01-a.ipynb)" in text
    assert text.endswith("[a](../README.md#the-course), b, `[c](../Makefile)`")


def test_widgets_move_checks_are_left_out_and_pictures_are_described(written):
    _, first, second, picture = written("")
    assert [output.data for output in first.outputs] == [{"text/html": "<first>"}]
    assert [output.data for output in second.outputs] == [{"text/html": "<second>"}]
    assert picture.metadata.mystnb.image.alt == "A line"
    assert picture.metadata.tags == ["hide-input"]


def test_a_new_page_joins_the_side_bar_if_it_has_a_title(written, tmp_path):
    new = tmp_path / "root/docs/new.md"
    new.parent.mkdir()
    new.write_text("No title")
    with pytest.raises(ValueError, match=r"new\.md must start with a title"):
        written("")
    new.write_text("# New")
    written("")
    front = (tmp_path / "pages/index.md").read_text()
    assert {"<front>", "docs/new.md", "notebooks/01-a.ipynb"} <= set(front.splitlines())


def test_the_reference_lists_the_options_of_an_algorithm_that_has_no_public_class():
    de = reference.options().split("\n## de\n")[1].split("\n## ")[0]
    assert "| `cr` | `0.9` | CR, the chance of a mutant's gene. From 0 to 1. |" in de
    assert "`use_crossover` *switch*" in de and "`at_bounds` *reading*" in de


def test_the_reference_describes_no_class_twice(tmp_path):
    reference.write(tmp_path / "api")
    page = (tmp_path / "api" / "evokit.tables.rst").read_text("utf-8")
    top, cells = page.split(".. automodule:: evokit.tables.cells")
    assert ".. autoclass:: Runs" in top
    assert cells.startswith("\n   :members:\n   :exclude-members: Runs")
