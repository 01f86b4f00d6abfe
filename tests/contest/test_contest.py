"""The contest, as an instructor meets it."""

import base64
import os
import re
import sys
import time
from xml.etree import ElementTree

import numpy as np
import pytest

from evokit.cli import main
from evokit.contest import run_contest
from evokit.contest.entry import load_entry
from evokit.contest.referee import play_all
from evokit.contest.rules import Rules

SECRET = "walrus 80417 teapot"
SMALL = {"dim": 2, "runs": 3, "evaluations": 100}
RULES = Rules("key", **SMALL, time_limit=120)
ODD_NAME = "Zoë & $x$" if sys.platform == "win32" else "<i>Zoë & $x$"

CLASS = """
import evokit as ek
class Mine(ek.Algorithm):
    def evolve(self, search):
        while True:
            yield search.evaluate(search.sample(10))
"""
FUNCTION = """
import numpy as np
def optimize(f, bounds, evaluations, seed):
    print("chatter")
    f(np.mean(bounds, axis=1))
"""
ENTRIES = {
    "random": CLASS,  # also the name of a module that NumPy imports
    ODD_NAME: FUNCTION,
    "raises": "def optimize(f, bounds, evaluations, seed):\n    raise KeyError('<script>\\x1b')",
    "crashes": "import os\nos._exit(3)",
    "exits": "import sys\nsys.exit(0)",
    "nan": FUNCTION.replace("axis=1)", "axis=1) * np.nan"),
    "reads": "open(__file__ + '.txt')",
    "typo": "def optimize(:",
    "_tools": "raise SystemExit",
}


def write(folder, entries):
    for name, code in entries.items():
        (folder / f"{name}.py").write_text(code, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def standings(tmp_path_factory):
    return run_contest(write(tmp_path_factory.mktemp("entries"), ENTRIES), SECRET, jobs=2, **SMALL)


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    return lambda code: load_entry(write(tmp_path, {"mine": code}) / "mine.py")


def test_entries_that_fail_are_reported_and_the_rest_are_ranked(standings):
    placed = standings.table().dropna()
    assert placed.entry.tolist() == ["random", ODD_NAME] and placed.place.tolist() == [1, 2]
    assert standings.table().mean_rank.sum() == pytest.approx(1 + 2 + 3 + 4 + 5)
    failures = standings.failures
    assert list(failures) == ["crashes", "exits", "nan", "raises", "reads", "typo"]
    assert "exit status 3" in failures["crashes"]
    assert failures["exits"] == "Line 2: It called exit(). To end a run, use return."
    assert "No run found a value" in failures["nan"]
    assert failures["reads"].endswith(": 'reads.py.txt'")  # without the instructor's folders
    assert failures["raises"].startswith("Line 2: KeyError") and "SyntaxError" in failures["typo"]


def test_the_page_keeps_text_as_text_and_the_seed_secret(standings, tmp_path):
    standings.to_html(tmp_path / "page.html", title="<b>Cup")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "<script" not in page and "<i>" not in page and "<b>Cup" not in page
    assert "&lt;script&gt;" in page and "Zoë &amp;" in page
    picture = base64.b64decode(re.search(r'base64,([^"]*)"', page)[1]).decode()
    assert ODD_NAME in "".join(ElementTree.fromstring(picture).itertext())
    run_seed = standings.comparison.results["sphere", "random"].settings["seed"]
    for secret in ("walrus", "80417 ", standings._rules.key, str(run_seed)):
        assert secret not in page + repr(standings)


def test_the_seed_moves_the_problems_and_they_hide_their_solutions():
    point = np.ones(2)
    sphere = RULES._problem("sphere")
    other = Rules("other key", **SMALL, time_limit=1)._problem("sphere")
    assert sphere(point) == RULES._problem("sphere")(point) != other(point)
    assert sphere(np.zeros(2)) > 1
    assert (sphere.solution, sphere.moves, sphere.recipe, sphere.name) == (None, (), None, "sphere")


def test_free_evaluations_are_refused(load):
    free = CLASS.replace("yield", "search.evaluate(search.sample(9), counted=False); yield")
    with pytest.raises(ValueError, match="more points than the budget"):
        RULES.play("free", load(free))


@pytest.mark.skipif(sys.platform == "win32", reason="os.kill cannot ask about a process there")
def test_an_entry_that_never_ends_is_stopped(tmp_path, monkeypatch):
    started = tmp_path / "pid"
    code = f"import os\nprint(os.getpid(), file=open({str(started)!r}, 'w'), flush=True)\n"
    write(tmp_path, {"loop": code + "while True: pass"})

    class Clock:
        """Jumps past the limit once the entry is in its loop, however slow the machine is."""

        sleep = staticmethod(time.sleep)

        def monotonic():
            return 1000 if started.exists() and started.read_text() else 0

    monkeypatch.setattr("evokit.contest.referee.time", Clock)
    ((_, outcome),) = play_all({"loop": tmp_path / "loop.py"}, RULES, jobs=1)
    assert outcome == "It did not finish within the time limit of 120 seconds."
    with pytest.raises(ProcessLookupError):
        os.kill(int(started.read_text()), 0)


@pytest.mark.parametrize(
    ("code", "name"),
    [
        (CLASS + "from scipy import optimize\nfrom evokit import Algorithm", "mine"),
        (CLASS + "it = Mine()", "mine"),
        (CLASS + "class Better(Mine): pass", "better"),
        (CLASS + FUNCTION + "entry = Mine", "mine"),
        (CLASS + "if __name__ == '__main__': 1 / 0", "mine"),
        ("import evokit as ek\nswarm = ek.algorithm('pso')", "pso"),
    ],
)
def test_the_algorithm_in_a_file_is_found(load, code, name):
    assert load(code).name == name


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("", "no algorithm"),
        (CLASS + "rival = ek.algorithm('de')", "several algorithms: rival, Mine"),
        ("entry = 3", "entry must be"),
    ],
)
def test_an_unclear_file_is_refused(load, code, message):
    with pytest.raises(ValueError, match=message):
        load(code)


def test_the_command_gives_the_same_runs_whoever_else_takes_part(standings, tmp_path, capsys):
    write(tmp_path, {"de (baseline)": CLASS})
    page = tmp_path / "page.html"
    sizes = [f"--{name}={value}" for name, value in SMALL.items()]
    assert main(["contest", str(tmp_path), "--seed", SECRET, "--html", str(page), *sizes]) == 0
    assert "de (baseline) #2" in capsys.readouterr().out
    error = np.median(standings.comparison.results["ackley", "random"].error)
    assert f"<small>{error:.3g}</small>" in page.read_text(encoding="utf-8")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["de (baseline).py", "page.html"]


def test_no_hand_in_is_left_out_in_silence(tmp_path):
    for name in ("ADA.PY", "bob.ipynb", "eve.py.txt", "_notes.txt", "contest.html"):
        (tmp_path / name).write_text(CLASS)
    (tmp_path / "carl.py").mkdir()
    with pytest.warns(RuntimeWarning, match=r"left out: bob.ipynb, carl.py, eve.py.txt\. "):
        standings = run_contest(tmp_path, SECRET, **SMALL)
    assert standings.table().dropna().entry.tolist() == ["ADA"] and not standings.failures


def test_bad_input_names_its_cause(tmp_path):
    with pytest.raises(ValueError, match="not a folder"):
        run_contest(tmp_path / "nowhere", SECRET)
    with pytest.raises(ValueError, match="holds no entries"):
        run_contest(tmp_path, SECRET)
    write(tmp_path, {"mine": CLASS})
    for wrong in ({"seed": " "}, {"dim": 1}, {"time_limit": 0}, {"jobs": 0}, {"runs": 2.5}):
        with pytest.raises(ValueError, match=f"{next(iter(wrong))} must be"):
            run_contest(tmp_path, **{"seed": SECRET} | wrong)
