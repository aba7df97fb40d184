import io

import numpy as np
import pandas as pd
import pytest

from lgd_xl import InputError, risk_groups_assign, risk_groups_fit
from lgd_xl.tables.cells import NA, CellError
from tests.risk_group_books import planted_panel
from tests.support import sheet

PANEL = planted_panel(1500)
PANEL["currency"] = np.where((PANEL.group == 3) & (PANEL.loan_id % 4 > 0), "CHF", "HUF")
LOANS = PANEL.drop_duplicates("loan_id").head(60).reset_index(drop=True)

FORMAT_1 = """section,name,level,row,item,value
format,risk_groups,,1 of 14,,1
group,group_1,,2 of 14,default_rate,0.01
group,group_2,,3 of 14,default_rate,0.05
component,component_1,,4 of 14,variance_share,1
cluster,cluster_1,,5 of 14,group,1
cluster,cluster_2,,6 of 14,group,2
trait,currency,,7 of 14,position,1
trait,currency,HUF,8 of 14,level,1
trait,currency,CHF,9 of 14,level,2
scaling,currency,CHF,10 of 14,mean,0.2
scaling,currency,CHF,11 of 14,sd,0.4
loading,currency,CHF,12 of 14,component_1,1
centre,cluster_1,,13 of 14,component_1,-0.5
centre,cluster_2,,14 of 14,component_1,2
"""


@pytest.fixture(scope="module")
def model():
    return risk_groups_fit(PANEL)


def groups(model, loans=LOANS):
    return risk_groups_assign(model, loans).group.tolist()


def cells(frame):
    return [list(frame), *frame.to_numpy().tolist()]


def test_format_1_still_opens():
    assert groups(pd.read_csv(io.StringIO(FORMAT_1)), {"currency": ["chf", "HUF", None]}) == [
        2,
        1,
        1,
    ]


def test_a_saved_sorted_or_padded_table_gives_the_same_groups(model):
    saved = pd.read_csv(io.StringIO(model.to_csv(index=False, float_format="%.9g")))
    assert groups(saved.sort_values("value")) == groups(model)
    spilled = sheet("RISK_GROUPS_FIT", cells(PANEL))
    for filler in "", CellError(NA):
        padded = [[*row, filler] for row in spilled] + [[filler] * 7] * 3
        assigned = sheet("RISK_GROUPS_ASSIGN", padded, cells(LOANS))
        assert [row[1] for row in assigned[1:]] == groups(model)


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda m: m.iloc[:-1], "cut short"),
        (lambda m: m.iloc[1:], "cut short"),
        (lambda m: m.drop(index=40), '"41 of'),
        (lambda m: m.iloc[:, :5], "no column value"),
        (lambda m: pd.concat([m, m]), "repeats rows"),
        (lambda m: m.round(2), "rounded"),
        (lambda m: m.assign(value=m.value.mask(m.section == "format", 2)), "upgrade"),
    ],
)
def test_a_damaged_table_is_refused(model, damage, words):
    with pytest.raises(InputError, match=words):
        groups(damage(model))


def test_percent_and_months_are_converted_and_recorded(model):
    def other_units(loans):
        return loans.assign(ltv=loans.ltv * 100, pti=loans.pti * 100, term=loans.term * 12)

    refit = risk_groups_fit(other_units(PANEL))
    assert refit.query("section == 'trait' and item == 'divisor'").value.tolist() == [
        1,
        100,
        100,
        12,
    ]
    assert groups(refit) == groups(model, other_units(LOANS)) == groups(model)
    note = risk_groups_assign(model, other_units(LOANS)).note[0]
    assert note == "pti read as percent; ltv read as percent; term read as months"


def test_cleansing_counts_caps_and_fills_with_the_periods_mean():
    dirty = PANEL.assign(ltv=PANEL.ltv + 0.3 * (PANEL.period == "2010Q1"))
    dirty.loc[:2, "age"] = [5, 120, 130]
    dirty.loc[::16, "ltv"] = np.nan
    dirty.loc[3, "currency"] = None
    model = risk_groups_fit(dirty)
    counts = risk_groups_fit(dirty, output="cleansing").set_index("name")
    assert counts.loc["age", ["raised", "lowered"]].tolist() == [1, 2]
    assert counts.filled.tolist() == [0, 0, 750, 0, 1]
    clean = dirty.assign(
        age=dirty.age.clip(18, 80),
        ltv=dirty.ltv.fillna(dirty.groupby("period").ltv.transform("mean")),
        currency=dirty.currency.fillna("HUF"),
    )
    scaling = [m[m.section == "scaling"].value for m in (model, risk_groups_fit(clean))]
    np.testing.assert_allclose(*scaling)
    assert groups(model, dirty) == groups(model, clean)
    assert risk_groups_assign(model, dirty).note[0] == "age capped; ltv filled"


def test_a_loans_age_is_not_capped_like_a_clients():
    seasoned = PANEL.assign(age=PANEL.age / 10)
    with pytest.raises(InputError, match="outside 18 to 80"):
        risk_groups_fit(seasoned)
    limits = {"name": ["age"], "low": [0], "high": [None]}
    assert risk_groups_fit(seasoned, limits=limits, output="cleansing").raised[0] == 0


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ltv": LOANS.ltv * np.where(LOANS.index < 10, 100, 1)}, "mixes fractions"),
        ({"ltv": LOANS.ltv * np.where(LOANS.index < 50, 100, 1)}, "mixes fractions"),
        ({"currency": "EUR"}, "row 1, column currency"),
        ({"pti": "high"}, "row 1, column pti"),
    ],
)
def test_loans_that_do_not_fit_the_model_are_refused(model, changes, words):
    with pytest.raises(InputError, match=words):
        groups(model, LOANS.assign(**changes))


@pytest.mark.parametrize("factor", [1000, 0.001])
def test_an_amount_in_another_unit_is_refused(factor):
    model = risk_groups_fit(PANEL.assign(amount=PANEL.ltv * 1e7))
    with pytest.raises(InputError, match="same unit"):
        groups(model, LOANS.assign(amount=LOANS.ltv * 1e7 * factor))


def test_a_missing_trait_is_named(model):
    with pytest.raises(InputError, match="no column pti, which the model needs"):
        groups(model, LOANS.drop(columns="pti"))
