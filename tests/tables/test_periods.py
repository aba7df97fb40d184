import pytest
from hypothesis import given
from hypothesis import strategies as st

from lgd_xl.tables.periods import read_period

SPELLINGS = {
    "2020Q2": "2020Q2|2020-Q2|Q2 2020|q2/2020|2020 q2|2020. II.|2020. II. negyedév|2020 2. n.év"
    "|2Q2020|2Q20|Q2 '20|2nd quarter 2020|2020Q2*|2020Q2 (p)",
    "2020M03": "2020M03|2020-03|2020m3|03/2020|Mar 2020|March 2020|Mar-20|2020. március|2020. 03.",
    "2020H2": "2020H2|2020-S2|2020. II. félév",
    "2020": "2020|2020.|2020. év",
    "2020-03-31": "2020-03-31|2020.03.31.|2020. 03. 31.|2020/3/31|31/03/2020|31.3.2020|31-Mar-20"
    "|March 31, 2020|2020-03-31 00:00:00|2020-03-31T00:00:00Z|2020. március 31.",
}


@pytest.mark.parametrize(
    ("text", "meant"),
    [(text, meant) for meant, all in SPELLINGS.items() for text in all.split("|")],
)
def test_spellings(text, meant):
    assert str(read_period(text)) == meant


@pytest.mark.parametrize(
    "text", ["2020Q5", "2020-13", "2020-02-30", "Q1", "2015=100", "HPI 2020", "2019-2020", "", "I"]
)
def test_other_text_is_no_period(text):
    assert read_period(text) is None


def test_a_year_is_carried_only_to_a_named_part():
    assert str(read_period("III.", year=2020)) == "2020Q3"
    assert str(read_period("M01", year=2020)) == "2020M01"
    assert read_period("3", year=2020) is None


@given(st.text("0123456789QMIV.-/ ²janév", max_size=14))
def test_any_text_is_no_period_or_one_that_reads_back(text):
    period = read_period(text, year=2001)
    assert period is None or read_period(str(period)) == period
