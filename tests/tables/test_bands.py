import pytest
from hypothesis import given
from hypothesis import strategies as st

from lgd_xl import InputError
from lgd_xl.tables.bands import band_bounds


@pytest.mark.parametrize(
    "labels",
    [
        "<=40%|40-70%|70-80%|80%+",
        "≤ 40|40–70|70 – 80|>80",
        "0-40%|41-70%|71-80%|over 80%",
        "-40%|40,01%-70%|70,01%-80%|80%-",
        "under 0.4|0.4 to 0.7|0.7-0.8|0.8 or more",
        "40% alatt|40-70% között|70-80%|80% felett",
        "LTV <= 40%|40% < LTV <= 70%|LTV 70-80%|LTV > 80%",
        "[0, 40]|(40,70]|(70%; 80%]|80+%",
        "up to 40%|>40% - <=70%|>70-80%|80% and above",
    ],
)
def test_ways_to_print_the_same_bands(labels):
    expected = [pytest.approx(band) for band in [(0, 0.4), (0.4, 0.7), (0.7, 0.8), (0.8, 0.9)]]
    assert band_bounds(labels.split("|"), "bins") == expected
    assert band_bounds(labels.split("|")[::-1], "bins") == expected[::-1]


@pytest.mark.parametrize(
    ("labels", "words"),
    [
        (["0-50%", "Total"], r'\(item 2\) is "Total"'),
        (["80-70%"], "not an LTV band"),
        (["<=50%", "<=80%"], "overlap"),
        (["80%+", "90%+"], "overlap"),
        (["80%+"], "upper bound"),
    ],
)
def test_refusals(labels, words):
    with pytest.raises(InputError, match=words):
        band_bounds(labels, "bins")


@given(st.lists(st.text("0159.,%<>=+-– ([]", max_size=7), min_size=1, max_size=3))
def test_any_labels_give_ordered_bounds_or_are_refused(labels):
    try:
        bounds = band_bounds(labels, "bins")
    except InputError:
        return
    assert all(0 <= lower < upper < float("inf") for lower, upper in bounds)
