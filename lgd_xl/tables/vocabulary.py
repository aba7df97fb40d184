"""Column names that several tables share, with their English and Hungarian synonyms."""

import re
from dataclasses import dataclass

from lgd_xl.models.names import name_key

_UNIT = re.compile(r"\s*(\(.*\)|\[.*\]|,?\s*%|[ _](pct|percent|huf|eur|usd|ft))\s*$", re.IGNORECASE)


@dataclass(frozen=True)
class ColumnName:
    """A column's own name, and its comma-separated synonyms."""

    name: str
    synonyms: str = ""

    @property
    def keys(self) -> list[str]:
        return [name_key(word) for word in (self.name, *self.synonyms.split(",")) if word.strip()]


def header_key(header: str) -> str:
    """A header's key without a unit after it: `LTV (%)` and `Balance, HUF` lose theirs."""
    # The pattern takes minutes on a long run of spaces, and a header is never this long.
    return name_key(_UNIT.sub("", " ".join(header.split())[:300]))


LOAN_ID = ColumnName(
    "loan_id",
    "id, loan, loan no, loan number, contract, contract id, account, account id, deal id, "
    "azonosító, hitelazonosító, ügylet, ügyletazonosító, szerződésszám, hitel",
)
LTV = ColumnName("ltv", "loan to value, ltv ratio, current ltv, hfm, hitelfedezeti mutató")
BALANCE = ColumnName(
    "balance",
    "loan balance, outstanding, outstanding balance, principal, loan amount, amount, "
    "tartozás, tőketartozás, fennálló tartozás, egyenleg, hitelösszeg",
)
PROPERTY_VALUE = ColumnName(
    "property_value",
    "value, collateral, collateral value, house value, house price, market value, "
    "ingatlanérték, ingatlan értéke, fedezet, fedezetérték, fedezet értéke, forgalmi érték",
)
EAD = ColumnName("ead", "exposure, exposure at default, kitettség")
PD = ColumnName("pd", "probability of default, default probability, nemteljesítési valószínűség")
LGD = ColumnName("lgd", "loss given default, veszteségráta")
REGION = ColumnName("region", "county, property region, region name, régió, megye, vármegye")
SETTLEMENT = ColumnName(
    "settlement", "settlement type, településtípus, település típusa, település jogállása, jogállás"
)
SEGMENT = ColumnName("segment", "group, szegmens, csoport")
PERIOD = ColumnName(
    "period",
    "date, month, quarter, time, reporting date, as of, időszak, dátum, hónap, negyedév, "
    "vonatkozási dátum",
)
DPD = ColumnName("dpd", "days past due, days overdue, késedelem, késedelmes napok, késedelmi napok")
