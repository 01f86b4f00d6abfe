"""Tables in the layouts that papers print. The numbers are made up, and " / " is a line break."""

import pandas as pd
import pytest

import evokit as ek

pytestmark = pytest.mark.filterwarnings("error")


def understood(text, **options):
    """Each entry as "algorithm:problem:quantity:printed", with any settings after it."""
    frame = ek.read_table(text.replace(" / ", "\n") + "\n", **options)
    return [":".join(str(cell) for cell in row if pd.notna(cell)) for row in frame.to_numpy()]


MEANS = ["A:f1:mean:3.2", "B:f1:mean:4.1", "A:f2:mean:5.0", "B:f2:mean:6.3"]
PAIRS = ["A:f1:mean:3.2", "A:f1:std:0.2", "B:f1:mean:4.1", "B:f1:std:0.3"]
MORE_PAIRS = ["A:f2:mean:5.0", "A:f2:std:0.4", "B:f2:mean:6.3", "B:f2:std:0.5"]


@pytest.mark.parametrize(
    "text",
    [
        "F A B / Mean (Std Dev) Mean (Std Dev) / f1 3.2 (0.2) 4.1 (0.3)≈",
        "F A B / Ave Err ± Std Dev Ave Err ± Std Dev / f1 3.2 ± 0.2− 4.1 ± 0.3",
        "A B / F Mean (Std Dev) Mean (Std Dev) / f1 3.2 (0.2) 4.1 (0.3)",
        "A B / F / Mean Std. Dev. Mean Std. Dev. / f1 3.2 0.2 4.1 0.3",
        "Functions Mean(STD) / A B / f1 3.2(0.2)− 4.1(0.3)",
        "F / A / Mean (Std Dev) / B / Mean (Std Dev) / f1 3.2 (0.2) 4.1 (0.3)",
        "F A / Mean Std / B / Mean Std / f1 3.2 0.2 4.1 0.3",
        "F   A Mean(Std)   B Mean (Std Dev) / f1  3.2(0.2)+  4.1(0.3)",
        "Function/mean(SD) A B / f1 3.2 4.1 / (0.2) (0.3)",
        "A B / f1 3.2 ± 0.2 4.1 ± 0.3(+) / (#)+ 19 / (#) ≈ 9",
        "F Mean Std / A B A B / f1 3.2 4.1 0.2 0.3",
        "Algorithm A B / Function Mean Std Mean Std / f1 3.2 0.2 4.1 0.3",
        "F A B / Mean Std Rank Mean Std Rank / f1 3.2 0.2 1 4.1 0.3 2",
        "F A B p-value / Mean Std Mean Std / f1 3.2 0.2 4.1 0.3 0.04",
        "F A B / Mean Std Mean Std p-value / f1 3.2 0.2 4.1 0.3 0.04",
        "Func. Metric A B / f1 Mean 3.2 4.1 / Std. 0.2 0.3 / +/=/− + =",
        "Func. Metric A B / f 1 Mean 3.2 4.1 / Std. 0.2 0.3 / + /= /− − −",
        "F A B / f1 Mean 3.2 4.1 / Std 0.2 0.3 / Rank 1 2 / Sig. + ≈",
        "F,stat,A,B / f1,mean,3.2,4.1 / f1,std,0.2,0.3 / f1,rank,1,2",
        "F A B / f1 Mean(R) 3.2(1) 4.1(2) / S.D. 0.2 0.3 / Avg. (R) 1.00 2.00",
        "A B / f1 Mean 3.2 4.1 / Std 0.2 0.3",
        "F A B / f1 (x) 3.2 4.1 / (0.2) (0.3)",
        "F A B / f1 3.2 4.1 / ± 0.2 ± 0.3",
        "F,A,B / f1,3.2,4.1 / ,(0.2),(0.3)",
        'F,A,B / f1,"3.2\n(0.2)","4.1\n(0.3)"',
        "F A B / f1 3.2 ± 0.2 + 4.1 ± 0.3",
        "F,A,,B / f1,3.2 ± 0.2,+,4.1 ± 0.3 −",
        "Function,Mean_A,Std_A,Mean_B,Std_B / f1,3.2,0.2,4.1,0.3",
        "FuncID,A (mean),A (std),A (rank),B (mean),B (std) / f1,3.2,0.2,1,4.1,0.3",
        "func_id,A,B,C / f1,3.2 ± 0.2,4.1 ± 0.3,nan ± nan",
        "func_id A C B / f1 3.2 ± 0.2 nan ± nan 4.1 ± 0.3",
        "algorithm,A,A,B,B / quantity,mean,std,mean,std / problem,,,, / f1,3.2,0.2,4.1,0.3",
        "f1 / Algorithm Mean Std / A 3.2 0.2 / B 4.1 0.3",
    ],
)
def test_means_and_deviations(text):
    assert sorted(understood(text)) == PAIRS


@pytest.mark.parametrize(
    "text",
    [
        "F A B / Mean 3.2 4.1 / f1 Std 0.2 0.3 / Mean 5.0 6.3 / f2 Std 0.4 0.5",
        "F A B / Mean 3.2 4.1 / f1 / Std 0.2 0.3 / Mean 5.0 6.3 / f2 / Std 0.4 0.5",
        "F A B / f1 / Mean 3.2 4.1 / Std 0.2 0.3 / f2 / Mean 5.0 6.3 / Std 0.4 0.5",
        "F A B / 3.2 4.1 / f1 / (0.2) (0.3) / 5.0 6.3 / f2 / (0.4) (0.5)",
        "F A / Mean Std / f1 3.2 0.2 / f2 5.0 0.4 / F B / Mean Std / f1 4.1 0.3 / f2 6.3 0.5",
    ],
)
def test_a_label_that_spans_rows(text):
    assert sorted(understood(text)) == sorted(PAIRS + MORE_PAIRS)


@pytest.mark.parametrize("separator", [" ", "\t", ";"])
@pytest.mark.parametrize(
    "last",
    ["+:4:0", "≈:9:5", "−:18:−−", "w/t/l:8/16/1:−", "Avg. rank:2.1:1.9", "Total:5:7"]
    + [
        "−/+/≈:1/2/3:3/2/1",
        "Better:3:4",
        "Mean rank:1.5:1.5",
        "Average:4.1:5.2",
        "No. of best:1:1",
    ],
)
def test_a_last_row_that_sums_up_is_skipped(last, separator):
    assert understood(f"F:A:B / f1:3.2:4.1 / f2:5.0:6.3 / {last}".replace(":", separator)) == MEANS


@pytest.mark.parametrize(
    "text",
    [
        "F A / f1 3.2 / f2 5.0 / F B / f1 4.1 / f2 6.3",
        "Algorithm f1 / A 3.2 / B 4.1 / Algorithm f2 / A 5.0 / B 6.3",
        "Function f1 f2 / A 3.2 5.0 / B 4.1 6.3",
        "f1 f2 / A 3.2 5.0 / B 4.1 6.3",
        "Algorithm A B / f1 3.2 4.1 / f2 5.0 6.3",
        "Algorithm f1 f2 Rank / A 3.2 5.0 1 / B 4.1 6.3 2",
        "No.,Function,A,B,Remarks / 1,f1,3.2,4.1,fine / 2,f2,5.0,6.3,",
        "TF A B / f1 3.2 4.1 / f2 5.0 6.3 / Sum of ranks 2 4 / R+ 3 0 / Source: own work",
        "Algorithm A B / f1 3.2 4.1 / f2 5.0 6.3 / Rank 1 2",
        "B,A,Function / 4.1,3.2,f1 / 6.3,5.0,f2",
        "F A B / Unimodal functions / f1 3.2 4.1 / Multimodal f2 5.0 6.3",
        "F A B / f1 3.2 4.1 / (continued on next page) / F A B / f2 5.0 6.3",
        "Table 2 / Means of the errors that the two methods reach in 51 runs. / F A B / "
        "f1 3.2 4.1 / f2 5.0 6.3 / The best result of each row is in bold.",
    ],
)
def test_blocks_titles_and_turned_tables(text):
    assert sorted(understood(text)) == sorted(MEANS)


def test_names_that_look_like_something_else():
    assert understood("algorithm,f1 / Roulette,1.5 / Rank,2.5")[1] == "Rank:f1:mean:2.5"
    assert understood("F,algorithm,mean / f1,A,1.5 / ,Rank,2.5")[1] == "Rank:f1:mean:2.5"
    assert understood("F JADE [12] / f1 1.5") == ["JADE [12]:f1:mean:1.5"]
    assert understood("Instance BKS GA / eil51 426 430.5") == ["GA:eil51:mean:430.5:426"]


def test_blocks_with_no_corner():
    found = understood("A B / f1 1.5 2.5 / f2 3.5 4.5 / C E / f1 5.5 6.5 / f2 7.5 8.5")
    assert found[3:6] == ["B:f2:mean:4.5", "C:f1:mean:5.5", "E:f1:mean:6.5"]


def test_a_spaced_exponent_and_a_lone_mark():
    assert understood("F A B / f3 7.10E + 02 ± 2.00E + 01 + 6.90E + 02 ± 3.00E + 01") == [
        "A:f3:mean:7.10e+02",
        "A:f3:std:2.00e+01",
        "B:f3:mean:6.90e+02",
        "B:f3:std:3.00e+01",
    ]


@pytest.mark.parametrize(
    "heading, setting", [("Gen", "generations"), ("FEs", "evaluations"), ("D", "dim")]
)
@pytest.mark.parametrize(
    "rows",
    ["f1 30 1.5 / 100 2.5", "f1 / 30 1.5 / 100 2.5", "30 1.5 / f1 / 100 2.5"],
)
def test_two_settings_under_one_label(heading, setting, rows):
    text = f"F {heading} A / {rows}"
    assert understood(text) == ["A:f1:mean:1.5:30", "A:f1:mean:2.5:100"]
    assert ek.read_table(text.replace(" / ", "\n")).columns[-1] == setting


@pytest.mark.parametrize(
    "text",
    [
        "10D 30D / F A B A B / f1 1.5 2.5 3.5 4.5",
        "F A B / D = 10 D = 30 D = 10 D = 30 / f1 1.5 3.5 2.5 4.5",
        "Function Algorithm 10D 30D / f1 A 1.5 3.5 / B 2.5 4.5",
        "F A B / Dimensions: 10 / f1 1.5 2.5 / Dimensions: 30 / f1 3.5 4.5",
        "F A B / D = 10 / f1 1.5 2.5 / D = 30 / f1 3.5 4.5",
    ],
)
def test_dimensions_above_columns_or_rows(text):
    expected = ["A:f1:mean:1.5:10", "A:f1:mean:3.5:30", "B:f1:mean:2.5:10", "B:f1:mean:4.5:30"]
    assert sorted(understood(text)) == expected


def test_a_table_of_one_algorithm_needs_its_name():
    text = "All of these results are based on many runs. / Func. Best Mean / 1 0.5 1.5"
    assert understood(text, algorithm="A") == ["A:1:best:0.5", "A:1:mean:1.5"]
    with pytest.raises(ValueError, match='algorithm="NAME"'):
        understood(text)
    with pytest.raises(ValueError, match="Leave out algorithm="):
        understood("F GA PSO / f1 1.5 2.5", algorithm="A")


def test_aligned_names_may_have_several_words():
    text = (
        "          JADE w/o archive   JADE with archive / "
        "     Gen / "
        "          Mean (Std Dev)     Mean (Std Dev) / "
        "f1   1500  1.5 (0.1)         2.5 (0.2)"
    )
    assert understood(text)[::2] == [
        "JADE w/o archive:f1:mean:1.5:1500",
        "JADE with archive:f1:mean:2.5:1500",
    ]
    long = "algorithm  problem  mean / JADE with archive  Sum Squares  1.5"
    assert understood(long) == ["JADE with archive:Sum Squares:mean:1.5"]


def test_a_problems_name_may_end_in_its_number():
    found = understood("F A / Penalized 2 1.5 / Shekel 10 -9 / Sum Squares 0")
    assert found == ["A:Penalized 2:mean:1.5", "A:Shekel 10:mean:-9", "A:Sum Squares:mean:0"]


WITH_NAME = [  # each states that B's mean on the problem is 2.500
    "F A B / {} 1.500 2.500 / f9 3.500 4.500",
    "F A B / f9 3 (1) 4 (1) / {} 1.500 (0.1) 2.500 (0.2)",
    "F A B / Mean Std Mean Std / {} 1.500 0.1e0 2.500 0.2e0",
    "F A B / {} Mean 1.500 2.500 / Std 0.1 0.2",
    "algorithm problem mean / B f9 1.500 / B {} 2.500",
    "problem algorithm mean / f9 B 1.500 / {} B 2.500",
]


@pytest.mark.parametrize("layout", WITH_NAME)
@pytest.mark.parametrize(
    "name",
    ["F1 Sphere", "F1 (Sphere)", "7 Ackley", "2D Sphere", "Schwefel 2.13", "Goldstein - Price"],
)
def test_the_count_of_columns_tells_where_a_name_ends(layout, name):
    assert f"B:{name}:mean:2.500" in understood(layout.format(name))


@pytest.mark.parametrize("layout", WITH_NAME)
@pytest.mark.parametrize("name", ["Foo 2", "De Jong 5", "Foo 2.25", "Foo 2 shifted", "G 01"])
def test_a_number_in_an_unknown_name_is_read_and_pointed_out(layout, name):
    with pytest.warns(RuntimeWarning, match=f"'{name}' was read as one name"):
        assert f"B:{name}:mean:2.500" in understood(layout.format(name))
    assert f"B:{name}:mean:2.500" in understood(layout.format(f'"{name}"'))


def test_a_whole_number_in_a_name_may_stand_beside_whole_results():
    with pytest.warns(RuntimeWarning, match="'eil 51' was read as one name"):
        found = understood("F A / eil 51 426 / oliver 420")
    assert found == ["A:eil 51:mean:426", "A:oliver:mean:420"]


@pytest.mark.parametrize("corner", ["Map", "TSP", "DATASET", "x"])
def test_a_short_word_may_head_the_problems(corner):
    assert understood(f"{corner} A B / f1 3.2 4.1 / f2 5.0 6.3") == MEANS


@pytest.mark.parametrize(
    "text",
    [
        "problem  A B / Sum Squares successes 28/30 -",
        "algorithm problem successes / A Sum Squares 28/30",
    ],
)
def test_a_count_of_successes_is_a_result_like_any_other(text):
    assert understood(text) == ["A:Sum Squares:successes:28:30"]


def test_wide_gaps_settle_what_belongs_to_a_name():
    assert understood("F  A / Foo 2.5  1.5") == ["A:Foo 2.5:mean:1.5"]
    found = understood("Algorithm  f1 / DE best  1.5 / DE rand  2.5")
    assert found == ["DE best:f1:mean:1.5", "DE rand:f1:mean:2.5"]


def test_spaces_between_zeros_are_mended_where_the_columns_are_aligned():
    found = understood("F   A   B / f1   0.0 0 0136   7.0 0E+0 01")
    assert found == ["A:f1:mean:0.000136", "B:f1:mean:7.00e+001"]


@pytest.mark.parametrize(
    "text, doubt",
    [("F,A,B / f1,4.75-,2.5", "a minus sign"), ("F,DE_rand,DE_best / f1,1.5,2.5", "one name")],
)
def test_a_doubtful_reading_is_pointed_out(text, doubt):
    with pytest.warns(RuntimeWarning, match=f"If it is {doubt}"):
        understood(text)


@pytest.mark.parametrize(
    "text, line, cause",
    [
        ("algorithm,func_id,run_id,error / A,1,1,0.5 / A,1,2,0.7", 1, "lists single runs"),
        ("F,run,A,B / f1,1,0.5,0.6", 1, "lists single runs"),
        ("F,run1,run2 / f1,0.5,0.6", 1, "lists single runs"),
        ("F JADE with archive PSO / f1 1.5 2.5", 2, "name of several words"),
        ("JADE archive PSO / f1 1.5 2.5", 2, "name of several words"),
        ("F JADE with archive PSO / Mean Std Mean Std / f1 1 2 3 4", 1, "name of several words"),
        ("F A B / f1 0.0 0 0136 2.5", 2, "spaces inside numbers"),
        ("F A B / Sphere 1 234.5 2.5", 2, "spaces inside numbers"),
        ("F Algorithm Mean / f1 JADE with archive 1.5", 2, "name of several words"),
        ("F Algorithm Mean / Step A 1.5 / Step Ant Colony 2.5", 3, "name of several words"),
        ("F A B / f1 7 1.5 2.5", 2, "4 cells under 3"),
        ("F A B / Foo 3.5 1.5 2.5 / Bar 1.5 2.5", 2, "4 cells under 3"),
        ("F A B / Foo 1e-3 1.5 2.5", 2, "4 cells under 3"),
        ("F A B / Foo -2 1.5 2.5", 2, "4 cells under 3"),
        ("F A / Foo 12 15 / Bar 13 17", 2, "3 cells under 2"),
        ("F A B / Foo 1 2 Bar 3 4 / Step 5 6", 2, "6 cells under 3"),
        ("F Algorithm Mean / f1 GA 1.5 / f2 Improved GA 2.5", 3, "4 cells under 3"),
        ("F A B / Step 1. 5 2.5", 2, "spaces inside numbers"),
        ("F A / f1 1.5 / (0.1) 2.5", 3, "stands where a problem should"),
        ("F A B / PR SR PR SR / f1 1 1 1 1", 2, "'PR' is not one of"),
        ("F A B / f1 1.5 2.5 / 123 / f2 1.5 2.5", 3, "Delete a line that holds no results"),
        ("F A / f1 Mean 1.5 / f2 Mean 2.5 / Best 1", 4, "may sum up the whole table"),
        ("F A B / f1 - 9.8 7.4", 2, "join a sign to its number"),
        ("F A B / Schwefel 2.22 1.5", 2, "2 cells under 3"),
        ("F A B / f1 1.5 2.5 / f2 oops oops / f3 1.5 2.5", 3, "'oops' is not a number"),
        ("F A / f1 1.5 / 30 2.5 3.5", 3, "3 cells under 2"),
        ("F Gen A / f1 10 1.5 / 20 2.5 / 30 3.5 / f2 / 40 4.5", 5, "which rows belong to 'f2'"),
        ("F A B / f1 1.5 2.5 / Std 0.1 0.2", 3, "'Std' stands where a problem should"),
        ("F A B / f1 1.5 2.5 / f2 (0.1) (0.2)", 3, "does not belong to a mean"),
        ("F A B / f1 Mean 1.5(1) 2.5(2) / Std 0.1 0.2", 3, r"write Mean\(R\)"),
        ("F A B / Mean Std Mean Std Best / f1 1 2 3 4 5", 2, "groups of columns differ"),
        ("F,A_mean,A_min / f1,1.5,0.5", 1, "'min' in 'A_min' is not one of"),
        ("F A FEs / f1 1.5 2000", 1, "may be a budget, a result or a name"),
        ("f1 1.5 2.5 / F A B / f2 1.5 2.5", 1, "above the header"),
        ("F A / f1 1.5 / 30D / f2 2.5", 3, "which rows have this dimension"),
        ("F / f1 / f2 / A / 1.5 / 2.5", 1, "only one cell"),
    ],
)
def test_a_refusal_quotes_the_line_and_names_the_cause(text, line, cause):
    with pytest.raises(ValueError, match=f"^line {line}: .*{cause}") as refusal:
        understood(text)
    _, quote, advice = str(refusal.value).split("\n")
    assert quote.strip() == text.split(" / ")[line - 1]
    assert "ek.read_table" in advice


def test_the_frame_can_be_mended_and_audited():
    frame = ek.read_table("F D Gen PSO\nfirst 2 60 -1.0316 (1.20E-03)\nsecond 2 - 7.0")
    assert list(frame.columns) == [
        "algorithm",
        "problem",
        "quantity",
        "printed",
        "dim",
        "generations",
    ]
    assert list(frame["printed"]) == ["-1.0316", "1.20e-03", "7.0"]
    pd.testing.assert_frame_equal(ek.read_table(frame), frame)

    mended = frame[frame["problem"] == "first"].assign(problem="camel", algorithm="mine")
    problems = {"camel": ek.problem("camel")}
    audit = ek.audit(mended, {"mine": "pso"}, problems, runs=10, yardsticks=[], readings=[])
    assert audit.table()["verdict"].iloc[0] == "matches"


@pytest.mark.parametrize("other", ["1e-10", "0.5", "3", "-", "auto"])
def test_a_small_setting_is_not_shown_as_zero(other):
    frame = ek.read_table(f"algorithm,problem,tol,mean\nA,f1,1e-10,1.5\nA,f2,{other},2.5")
    assert "e-10" in repr(frame) and "e-10" in frame._repr_html_()
    pd.testing.assert_frame_equal(ek.read_table(frame), frame)
