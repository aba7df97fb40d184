"""Synthetic loans and properties; expected shares are worked out here."""

import numpy as np
import pandas as pd
import pytest

from lgd_xl import InputError, collateral_allocate

LOANS = {"loan_id": ["A", "B", "C"], "ead": [60, 20, 5], "region": ["x", "y", "z"]}
HOMES = {"collateral_id": ["P", "Q"], "value": [100, 40], "region": ["Vas", "Pest"]}


def links(*pairs):
    return [["loan_id", "collateral_id"], *map(list, pairs)]


def test_shared_and_several_properties_at_once():
    result = collateral_allocate(LOANS, HOMES, links("AP", "BQ", "BP"))
    assert result.property_value.tolist() == [75, 25 + 40, 0]
    assert result.properties.tolist() == [1, 2, 0]
    # P is worth more than Q, though B's part of it is not.
    assert result.region.fillna("").tolist() == ["Vas", "Vas", ""]
    assert result.loan_region.tolist() == LOANS["region"]
    assert np.isnan(result.ltv[2])


def test_loans_that_owe_nothing_share_evenly():
    result = collateral_allocate(LOANS | {"ead": [0, 0, 0]}, HOMES, links("AP", "BP", "CQ"))
    assert result.property_value.tolist() == [50, 50, 40]


def test_a_random_web_conserves_value_and_matches_pandas():
    random = np.random.default_rng(1)
    loans = pd.DataFrame({"loan_id": range(200), "ead": random.uniform(1, 100, 200)})
    web = pd.DataFrame(random.integers(200, size=(400, 2)), columns=["loan_id", "collateral_id"])
    web = web.drop_duplicates()
    web["value"] = random.uniform(1, 100, 200)[web.collateral_id]
    result = collateral_allocate(loans, web)
    both = web.merge(loans)
    parts = both.value * both.ead / both.groupby("collateral_id").ead.transform("sum")
    expected = parts.groupby(both.loan_id).sum().reindex(loans.loan_id, fill_value=0)
    assert result.property_value.tolist() == pytest.approx(expected.tolist(), rel=1e-12)
    whole = web.groupby("collateral_id").value.first().sum()
    assert result.property_value.sum() == pytest.approx(whole, rel=1e-12)


@pytest.mark.parametrize(
    ("loans", "homes", "pairs", "words"),
    [
        (LOANS, HOMES, ["AP", "ZQ"], 'row 3, column loan_id. is "Z"'),
        (LOANS, HOMES, ["AP", "AZ"], "not in collateral"),
        (LOANS, HOMES, ["AP"], "row 2, column collateral_id. secures no loan"),
        (LOANS, HOMES, ["AP", "BQ", "AP"], "rows 2 and 4"),
        (LOANS | {"loan_id": list("ABA")}, HOMES, ["AP"], "rows 1 and 3"),
        (LOANS, HOMES | {"collateral_id": ["P", "P"]}, ["AP"], "is 40, but row 1 gives 100"),
    ],
)
def test_refusals(loans, homes, pairs, words):
    with pytest.raises(InputError, match=words):
        collateral_allocate(loans, homes, links(*pairs))
