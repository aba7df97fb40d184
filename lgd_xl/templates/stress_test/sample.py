"""A synthetic sector: its default rates and economy, and the last two years of one small book."""

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from lgd_xl.templates.kit import Value

if TYPE_CHECKING:
    import pandas as pd

MARK = "synthetic"
SECTOR_LOANS, QUARTERS = 60_000, 56
_BOOK_QUARTERS, _SEED = 9, 6
# A thousand loans among which every group has defaults from every stage.
_BOOK_IDS = 9001, 10_000

Rows = list[list[Value]]


@dataclass(frozen=True)
class Sample:
    """Each table starts with its header."""

    panel: Rows
    history: Rows
    macro: Rows
    scenarios: Rows


def _rows(frame: "pd.DataFrame") -> Rows:
    return [list(map(str, frame)), *frame.to_numpy(dtype=object).tolist()]


@cache
def synthetic_sample() -> Sample:
    import pandas as pd

    from lgd_xl.api.risk_groups import default_rates
    from lgd_xl.templates.synthetic_panel import synthetic_panel

    made = synthetic_panel(SECTOR_LOANS, QUARTERS, _SEED)
    sector = pd.DataFrame(made.panel)
    grouped = sector[["loan_id", "period", "dpd", "ead", "repaid"]]
    history = default_rates(grouped.assign(group=made.groups[sector.loan_id - 1]), "group")

    book = sector[sector.loan_id.between(*_BOOK_IDS)]
    by_loan = book.groupby("loan_id")
    book = book.assign(
        worst_dpd=by_loan.dpd.cummax(),
        months=(book.term - 3 * by_loan.cumcount()).clip(lower=3),
        ead=book.ead / 1000,
    )
    book = book[book.period >= made.macro["period"][-_BOOK_QUARTERS]]
    book = book.sort_values(["loan_id", "period"]).drop(columns="term")
    book["loan_id"] = [f"{MARK}-{number}" for number in book.loan_id]
    return Sample(
        _rows(book),
        _rows(history.round(5).assign(source=MARK)),
        _rows(pd.DataFrame(made.macro).assign(source=MARK)),
        _rows(pd.DataFrame(made.scenarios)),
    )
