"""An audit says what it assumed, and doubts itself before the paper. The figures are made up."""

import html
import warnings
from pathlib import Path

import pytest

import evokit as ek
from evokit.cli import main
from evokit.tables.formulas import FORMULAS


def audited(table, algorithms=None, problems=None, **more):
    """A quick audit, and the warnings that it gave."""
    plain = dict(runs=10, generations=5, readings=[], yardsticks=[], extra_runs=False)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = ek.audit(table, algorithms, problems, **plain | more)
    return found, [str(warning.message) for warning in caught]


def report_of(found, folder):
    found.to_html(folder / "report.html")
    return html.unescape((folder / "report.html").read_text(encoding="utf-8"))


def test_one_warning_and_the_saved_report_say_what_each_label_was_taken_for(tmp_path):
    table = "F GSA PSO\nsphere 4.0E-16 2.0E-03\n"
    found, (warning,) = audited(table, generations=None, evaluations=1000)
    found.save(tmp_path / "audit.npz")
    for text in warning, report_of(ek.load(tmp_path / "audit.npz"), tmp_path):
        assert "GSA is taken to be our 'gsa'" in text and "Liang and Cui" in text
        assert "PSO is taken to be our 'pso'" in text and "population=100" in text
        assert "algorithms={'GSA': None}" in text and "the sum of x_i^2" in text
    assert "What was assumed" in found._repr_html_()


def test_what_the_user_explains_needs_no_warning_and_none_quotes():
    table = "F GSA PSO\nF1 4.0E-16 2.0E-03\n"
    found, caught = audited(table, {"gsa": None, "PSO": "pso"}, {"F1": "sphere"})
    assert caught == [] and list(found.table().verdict) == ["quoted", "worse"]
    assert set(found.runs().algorithm) == set(found.center_bias().algorithm) == {"PSO"}


@pytest.mark.parametrize(
    "label, mean, facts",
    [
        ("Rosenbrock", "27.5", ["100 (x_i^2 - x_(i+1))^2", "from -5 to 10", "minimized"]),
        ("Quartic", "0.05", ["no weights", "from -1.28 to 1.28", "optimum is 0."]),
        ("Schaffer", "0.004", ["0.5 - (sin(r)^2", "maximized", "optimum is 1."]),
        ("Styblinski-Tang", "-1100", ["the mean (not half the sum)", "optimum is -78.33"]),
    ],
)
def test_a_function_looked_up_by_name_is_described_and_has_no_misprint(label, mean, facts):
    best = float(mean) - 0.003  # for a minimum
    table = [{"algorithm": "A", "problem": label, "mean": mean, "best": f"{best:.3f}"}]
    found, caught = audited(table, {"A": "de"})
    assert all(fact in caught[0] for fact in facts)
    assert "misprint" not in set(found.table().verdict)


def test_every_built_in_function_has_its_formula():
    released = ek.problem_names()[: ek.problem_names().index("oliver30")]
    assert set(released) == set(FORMULAS)


def test_a_table_of_errors_is_noticed_and_then_judged_as_errors():
    table = "F DE\nschwefel 6.4E+03\n"
    as_values, caught = audited(table, {"DE": "de"}, generations=300)
    assert "errors=True" in caught[-1]
    as_errors, caught = audited(table, {"DE": "de"}, generations=300, errors=True)
    assert not any("errors=True" in warning for warning in caught)
    error = as_values.table().measured[0] + 418.9828872724 * 30
    assert as_errors.table().measured[0] == pytest.approx(error)


def test_an_error_below_a_positive_optimum_is_no_misprint():
    raised = ek.Problem(lambda x: 100 + x @ x, [(-1, 1)] * 2, optimum=100)
    found, (warning,) = audited("F A B\nP 0.01 0.02\n", {"A": "de", "B": None}, {"P": raised})
    assert "errors=True" in warning and "misprint" not in set(found.table().verdict)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_target_of_a_table_of_errors_is_an_error(sign):
    bowl = ek.Problem(lambda x: 100 + sign * x @ x, [(-1, 1)], optimum=100, maximize=sign < 0)
    table = "algorithm,problem,successes,mean\nA,P,5,0\n"
    found, _ = audited(table, {"A": "random"}, {"P": bowl}, errors=True, target=1e-6)
    assert 0 < found.table().measured[0] == (found.runs().value <= 1e-6).sum() < 10


def test_errors_need_an_optimum():
    with pytest.raises(ValueError, match="line 2: errors=True needs the optimum of P"):
        audited("F DE\nP 1\n", None, {"P": ek.Problem(sum, [(0, 1)])}, errors=True)


def test_unequal_evaluations_get_a_warning_and_a_ratio_beside_the_result(tmp_path):
    given = ("F A B\nP -186 -180\n", {"A": "casaga", "B": "sga"}, {"P": "shubert"})
    found, (warning,) = audited(*given, generations=50, claims=ek.beats("A", "B"))
    spent = found.runs().groupby("algorithm").evaluations.mean()
    ratio = f"A spent {spent['A'] / spent['B']:.1f} times the evaluations of B"
    assert spent["A"] > 5 * spent["B"]
    assert (
        ratio in warning and ratio in found.table().note[0] and ratio in found.claims().evidence[0]
    )
    assert ratio in found.claims()._repr_html_().partition("</summary>")[0]
    assert ratio in report_of(found, tmp_path)
    assert audited(*given, generations=None, evaluations=2000)[1] == []


def test_a_suite_is_found_under_any_spelling_of_its_numbers():
    table = [
        {"algorithm": "A", "problem": label, "mean": "1"}
        for label in ("F1", "f2", "F03", "9", "F16")
    ]
    found, caught = audited(table, {"A": "de"}, ek.suite("classic23", dim=4), dim=4)
    assert not any("taken" in warning for warning in caught)
    as_run = [row.protocol.split()[2] for row in found._found.rows]
    assert as_run == ["F1", "F2", "F3", "F9", "F16"]


def test_a_number_that_the_suite_lacks_is_not_taken_from_another():
    part = {"F1": ek.suite("classic23")["F1"]}
    with pytest.raises(ValueError, match=r"classic23'\) has no function f2"):
        audited("F DE\nf2 1\n", None, part)


def test_every_report_states_the_settings_of_its_baselines(tmp_path):
    found, _ = audited("F PSO\ncamel -1\n", yardsticks=["de"])
    options = ek.algorithm("de").options
    for audit in found, ek.reproduce("scaga-1"):
        section = report_of(audit, tmp_path).split("<h2>Baselines")[1]
        assert all(f"{name}={value}" in section for name, value in options.items())


def test_the_same_from_the_shell(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("t.csv").write_text("problem,GSA,PSO\nF08,1.0,2.0\n")
    line = "audit t.csv --suite classic23 --dim 2 --errors --quote GSA --generations 3"
    assert main(f"{line} --no-extra-runs --readings --save a.npz".split()) == 0
    warned = capsys.readouterr().err
    assert "PSO is taken to be" in warned and "GSA is taken" not in warned
    saved = ek.load("a.npz")
    assert saved.table().verdict[0] == "quoted" and saved.runs().value.min() >= 0
    assert len(saved.runs(extra=True)) == 30


def test_a_rival_that_only_a_claim_names_is_not_called_a_label_of_the_table():
    given = ("problem,DE\nF1,1.5\n", {"DE": "de"}, {"F1": ek.problem("sphere", dim=2)})
    _, (warning,) = audited(*given, generations=5, claims=ek.beats("DE", "rga"))
    assert "A claim names rga, which is not in the table. rga is taken to be our 'rga'." in warning
    assert "labels" not in warning and "quote" not in warning
