"""The calibration formulas against Várgedő's Tables 3, 4 and 7, and the reading of headers."""

from types import SimpleNamespace

import pandas as pd
import pytest

from lgd_xl import collateral_vol
from lgd_xl.models.collateral.calibrate import calibrate, place_of
from tests.support import ROOT

PUBLISHED = ROOT / "lgd_xl" / "templates" / "published"


def test_tables_3_and_4_give_table_7():
    words = {"all": "", "capital": "", "city": "Cities in ", "village": "Villages in "}
    fits = {
        words[row.settlement] + row.region: SimpleNamespace(
            trend=row.trend, kappa=row.kappa, sigma=row.index_vol
        )
        for row in pd.read_csv(PUBLISHED / "vargedo_index_fits.csv").itertuples()
    }
    made = {place[:2]: place for place, _ in calibrate(fits, "National", -0.0016, 0.1)}
    table = pd.read_csv(PUBLISHED / "vargedo_table7_parameters.csv").query("region != 'Aggregate'")
    assert len(made) == len(table) == 18
    for row in table.itertuples():
        place = made[row.region, row.settlement]
        # Two trends, each rounded to 0.05 points, over four years.
        assert 400 * place.drift == pytest.approx(row.mu_pct, abs=0.4)
        sigma = collateral_vol(place.kappa, place.index_vol, 4)
        assert 100 * sigma == pytest.approx(row.sigma_pct, abs=0.12)


@pytest.mark.parametrize(
    ("header", "region", "settlement"),
    [
        ("Országos", "National", "all"),
        ("Összesen", "National", "all"),
        ("Cities", "National", "city"),
        ("Községek összesen", "National", "village"),
        ("Budapest", "Budapest", "capital"),
        ("Cities in the Southern Great Plain", "Southern Great Plain", "city"),
        ("Városok - Dél-Alföld", "Southern Great Plain", "city"),
        ("Észak-Alföld városok", "Northern Great Plain", "city"),
        ("Tirol (rural)", "Tirol", "village"),
        ("Villages, Községek", "National", "village"),
        ("Whole country Országos", "National", "all"),
        ("Cities, Northern Hungary, Városok, Észak-Magyarország", "Northern Hungary", "city"),
        ("Pest", "Pest", "all"),
        ("Kansas City", "Kansas City", "all"),
        ("Kansas City, MO", "Kansas City, MO", "all"),
        ("City of London", "City of London", "all"),
    ],
)
def test_a_header_names_its_place(header, region, settlement):
    assert place_of(header) == (region, settlement)
