"""The cell contract: by example on EXPECTED_LGD, then for every argument of every function."""

import math
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lgd_xl import RangeError, expected_lgd, lgd_why
from lgd_xl.functions import CATALOGUE, call
from lgd_xl.tables.cells import CellError, as_grid
from tests.support import assert_error, assert_example, column, flat, near, sheet

LGD = pytest.approx(expected_lgd(0.8, 0.0, 0.25), rel=1e-14)
# LGD_WHY's job is to turn errors into text.
FUNCTIONS = [function for name, function in CATALOGUE.items() if name != "LGD_WHY"]
EVERY_ARGUMENT = [
    pytest.param(function, position, id=f"{function.name}-{argument.name}")
    for function in FUNCTIONS
    for position, argument in enumerate(function.arguments)
]
cells = st.one_of(
    st.floats(-0.5, 1.5),
    st.floats(allow_nan=False, allow_infinity=False),
    st.sampled_from(
        [None, "", "80%", "1,234", "x", "Vas", "city", "mu", True, date(2020, 1, 1), 0.0, 4.0]
    ),
    st.just(CellError("#REF!")),
)
grids = st.integers(1, 3).flatmap(
    lambda width: st.lists(st.lists(cells, min_size=width, max_size=width), min_size=1, max_size=4)
)


def lgd(ltv, mu=0.0, *rest):
    return sheet("EXPECTED_LGD", ltv, mu, 0.25, *rest)


def example_with(function, position, value):
    arguments = [*function.example.arguments, *[None] * len(function.arguments)]
    arguments[position] = value
    return call(function, arguments[: len(function.arguments)])


def test_a_column_with_a_row_gives_a_grid():
    grid = lgd(column(0.5, 0.8), [[0.1, 0.0, -0.1]])
    assert grid == expected_lgd([[0.5], [0.8]], [0.1, 0, -0.1], 0.25).tolist()


def test_shapes_that_do_not_fit():
    assert_error(lgd(column(0.5, 0.8), column(0.0, 0.0, 0.0)), "#VALUE!", "ltv has 2 by 1")


def test_each_bad_element_has_its_own_error_and_the_rest_calculate():
    bad = ["LTV", None, CellError("#SPILL!"), 80.0, True]
    *errors, good = flat(lgd(column(*bad, "80%")))
    for n, code in enumerate(["#VALUE!", "#N/A", "#SPILL!", "#NUM!", "#VALUE!"]):
        assert_error(errors[n], code, f"ltv (item {n + 1})")
    assert good == LGD


def test_a_rule_across_arguments_names_its_element():
    result = flat(lgd(column(80.0, 0.8, 0.8), 0.0, None, None, column(1.0, 5.0, None)))
    assert_error(result[1], "#NUM!", "td (item 2) is 5 but tl is 4")
    assert result[2] == LGD


def test_blank_rows_after_the_data_are_dropped():
    assert lgd(column(0.8, 0.8, *[None] * 5000, ""), column(0.0, 0.0, None)) == [[LGD], [LGD]]


def test_a_short_column_is_not_stretched_over_a_longer_one():
    assert_error(flat(lgd(column(0.8, 0.8), column(0.0, None)))[1], "#N/A", "mu (item 2)")


def test_a_grid_past_the_limit_is_refused():
    assert_error(lgd(column(*[0.8] * 10_000), [[0.0] * 2000]), "#NUM!", "limit")


def test_why_gives_the_sentence_that_python_raises():
    with pytest.raises(RangeError) as raised:
        expected_lgd([0.8, 80], 0, 0.25)
    assert lgd_why("expected_lgd", [0.8, 80], 0, 0.25) == str(raised.value)
    assert lgd_why("EXPECTED_LGD", 0.8, 0, 0.25) == "OK"
    assert lgd_why("EXPECTED_LGD", [70, 80, 90], 0, 0.25).endswith("(2 more after this.)")
    assert lgd_why("EXPECTED_LGD", 0.8, 0) == "sigma has no value; supply one."
    assert "too many arguments" in lgd_why("EXPECTED_LGD", *[0.5] * 8)
    assert_error(sheet("LGD_WHY", "EXPECTED_LDG"), "#N/A", "did you mean EXPECTED_LGD")


@given(st.lists(st.tuples(cells, cells), min_size=1, max_size=6))
def test_a_column_gives_what_its_cells_give_alone(rows):
    ltvs, ks = zip(*rows, (0.8, 0.3), strict=True)
    together = flat(lgd(column(*ltvs), 0.0, column(*ks)))
    for result, ltv, k in zip(together, ltvs, ks, strict=True):
        alone = lgd(ltv, 0.0, k)
        assert result == (alone if isinstance(alone, CellError) else pytest.approx(alone))


@pytest.mark.parametrize("function", CATALOGUE.values(), ids=CATALOGUE)
def test_the_example_gives_its_result(function):
    assert_example(function, call(function, function.example.arguments))


@pytest.mark.parametrize(("function", "position"), EVERY_ARGUMENT)
def test_an_error_in_any_argument_is_passed_on(function, position):
    for cell in flat(example_with(function, position, CellError("#REF!"))):
        assert_error(cell, "#REF!", function.arguments[position].name)


@pytest.mark.parametrize(("function", "position"), EVERY_ARGUMENT)
def test_nonsense_in_any_argument_gives_no_number(function, position):
    result = flat(example_with(function, position, "nonsense"))
    assert all(isinstance(cell, CellError) and cell.reason for cell in result)


@pytest.mark.parametrize(("function", "position"), EVERY_ARGUMENT)
@pytest.mark.parametrize("blank", [None, "", [[None], [None]]], ids=["blank", "text", "range"])
def test_a_blank_is_missing_or_the_default(function, position, blank):
    argument = function.arguments[position]
    result = example_with(function, position, blank)
    if argument.required:
        for cell in flat(result):
            assert_error(cell, "#N/A", argument.name)
    else:
        assert flat(result) == near(example_with(function, position, argument.default), rel=1e-12)


@pytest.mark.parametrize(
    ("function", "position"),
    [case for case in EVERY_ARGUMENT if case.values[0].arguments[case.values[1]].range],
)
def test_a_number_outside_a_declared_range_is_refused(function, position):
    limits = function.arguments[position].range
    for outside in (limits.low - 1.0, limits.high + 1.0):
        if not limits.low <= outside <= limits.high:
            for cell in flat(example_with(function, position, outside)):
                assert_error(cell, "#NUM!", function.arguments[position].name)


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.name)
@given(data=st.data())
def test_any_input_gives_cells_that_a_sheet_can_hold(function, data):
    position = data.draw(st.integers(0, len(function.arguments) - 1))
    result = example_with(function, position, data.draw(cells | grids))
    assert len({len(row) for row in as_grid(result)}) == 1
    for cell in flat(result):
        if isinstance(cell, CellError):
            assert cell.reason
        else:
            assert isinstance(cell, str) or math.isfinite(cell)
