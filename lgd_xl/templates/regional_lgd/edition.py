"""What differs between the two workbooks: how a formula gets a parameter or an LGD.

Formulas are returned without their `=`.
"""

from dataclasses import dataclass
from typing import Protocol

from lgd_xl.templates.kit import Sheet


@dataclass(frozen=True)
class Place:
    """The region and settlement as a formula on `sheet` reads them."""

    region: str
    settlement: str
    sheet: str
    row: int = 0  # Where they are cells, not names.
    fixed: tuple[str, str] | None = None  # Their values, where those are not inputs.

    @classmethod
    def in_row(
        cls, sheet: Sheet, row: int, columns: str, fixed: tuple[str, str] | None = None
    ) -> "Place":
        return cls(f"${columns[0]}{row}", f"${columns[1]}{row}", sheet.name, row, fixed)


@dataclass(frozen=True)
class Terms:
    """The terms of the sale: those on Assumptions, unless a what-if changes one."""

    k: str = "k_used"
    tl: str = "tl_used"
    shock: str = "shock_used"

    @property
    def sale(self) -> str:
        return f"{self.k},r_used,td_used,{self.tl}"


ASSUMED = Terms()


class Edition(Protocol):
    calibrated_sheets: str

    def accepted(self, symbol: str, cell: str) -> str:
        """An assumption's input, as the other sheets may use it."""

    def parameter(self, place: Place, field: str) -> str:
        """mu or sigma up to the sale, before any price shock."""

    def sigma_after(self, place: Place, years: str) -> str: ...

    def region_lgd(self, ltv: str, place: Place, terms: Terms = ASSUMED) -> str: ...

    def loan_step(self, field: str) -> str:
        """A field of LGD_EXPLAIN for the loan on the Loan sheet."""

    def why_assumptions(self) -> str:
        """What is wrong with the terms of the sale, or OK."""

    def why_loan(self, place: Place) -> str: ...


class AddIn:
    """Calls of the lgd-xl functions, which check their own arguments."""

    calibrated_sheets = "Index and Table 7 derived"

    def accepted(self, symbol: str, cell: str) -> str:
        return cell

    def parameter(self, place: Place, field: str) -> str:
        return f'REGION_PARAMS({place.region},{place.settlement},"{field}",tl_used)'

    def sigma_after(self, place: Place, years: str) -> str:
        return f'REGION_PARAMS({place.region},{place.settlement},"sigma",{years})'

    def region_lgd(self, ltv: str, place: Place, terms: Terms = ASSUMED) -> str:
        return f"REGION_LGD({ltv},{place.region},{place.settlement},{terms.sale},{terms.shock})"

    def loan_step(self, field: str) -> str:
        return f'LGD_EXPLAIN(loan_ltv,loan_mu,loan_sigma,{ASSUMED.sale},"{field}")'

    def why_assumptions(self) -> str:
        return f'LGD_WHY("REGION_LGD",0.8,"National","all",{ASSUMED.sale},shock_used)'

    def why_loan(self, place: Place) -> str:
        return self.region_lgd("loan_ltv", place).replace("REGION_LGD(", 'LGD_WHY("REGION_LGD",')
