"""A loan tape's loss distribution with house prices that move, and the LTV brought up to date."""

from dataclasses import replace
from typing import Any

from lgd_xl.functions import arguments as shared
from lgd_xl.functions.collateral import calibrated
from lgd_xl.functions.declaration import FIELD, Argument, Example, Field, Function, Kind
from lgd_xl.functions.loss_distribution import DRAWS, LEVEL, MEASURES, RHO
from lgd_xl.functions.reading import read_cells
from lgd_xl.models.collateral.calibration import Calibration
from lgd_xl.models.collateral.expected_lgd import checked_sale
from lgd_xl.models.errors import InputError
from lgd_xl.models.portfolio import book, current_ltv
from lgd_xl.models.portfolio.simulation import (
    MARKET_CORRELATION,
    PortfolioLoss,
    Settings,
    simulate_book,
)
from lgd_xl.tables.cells import CellError, Grid, trimmed
from lgd_xl.tables.errors import ErrorCellError
from lgd_xl.tables.ledger.summaries import chosen
from lgd_xl.tables.table import Table

_HOME_LOAN = "Leave both rates blank for a home-currency loan."

CURRENT_LTV = Function(
    "CURRENT_LTV",
    "Today's LTV: the balance revalued for the exchange rate, and the property for the index.",
    (
        shared.number(current_ltv.BALANCE, "Today's debt, in home currency at fx_then.", "money"),
        shared.number(current_ltv.PROPERTY_VALUE, "The property's last valuation.", "money"),
        shared.number(current_ltv.INDEX_THEN, "The house price index at that valuation."),
        shared.number(current_ltv.INDEX_NOW, "The house price index today."),
        shared.number(
            current_ltv.FX_THEN,
            "The rate at which balance is stated, in home currency per foreign unit: 255 forints "
            "a euro.",
        ).optional(note=_HOME_LOAN),
        shared.number(current_ltv.FX_NOW, "Today's rate, quoted the same way.").optional(),
    ),
    current_ltv.current_ltv,
    Example((60.0, 100.0, 100.0, 80.0, 255.0, 340.0), 1.0, "(60 × 340 / 255) / (100 × 80 / 100)"),
    elementwise=True,
    notes="For a `balance` stated in the foreign currency, give an `fx_then` of 1.",
)


def from_tape(
    tape: Table,
    *,
    rho: float,
    level: float,
    market_correlation: float,
    shock: float,
    fx_change: float,
    pd_stress: float | str,
    lgd_rule: str,
    by: str | None,
    k: float,
    r: float,
    td: float,
    tl: float,
    calibration: Calibration,
    home_currency: str | None,
    on_problem: str,
    draws: float,
    seed: float,
) -> PortfolioLoss:
    from lgd_xl.tables.loan_book import BookReader, pd_columns
    from lgd_xl.tables.tape import Tape

    scenario, rule = book.Scenario(shock, fx_change, pd_stress), book.checked_rule(lgd_rule)
    sale = checked_sale(k, r, td, tl)
    settings = Settings(rho, market_correlation, level, rule, sale, draws, seed)
    stops = chosen("on_problem", on_problem, ("stop", "skip")) == "stop"
    # In a sheet, as in Python, a ratio is always a fraction.
    opened = Tape(tape, ltv_percent=False, pd_percent=False, other_pds=pd_columns(scenario))
    reader = BookReader(opened, scenario, rule, tl, calibration, by, home_currency)
    loans = reader.read()
    if stops and reader.problems:
        raise _refusal(tape, reader.problems)
    reader.require_loans(loans)
    result = simulate_book(loans, scenario, settings)
    warnings = [result.warning, *reader.warnings, opened.repeats_note]
    if reader.problems:
        warnings.append(f"Rows are left out. {_refusal(tape, reader.problems, advise=False)}")
    warning = " ".join(filter(None, warnings))
    return replace(result, rows_left_out=len(reader.problems), warning=warning)


def _refusal(tape: Table, problems: list[tuple[int, str]], *, advise: bool = True) -> InputError:
    (row, sentence), *rest = problems
    index = int(tape.rows.searchsorted(row))
    for header, cell in zip(tape.headers, tape.frame.iloc[index], strict=True):
        if isinstance(cell, CellError) and f"{header} " in sentence and cell.code in sentence:
            return ErrorCellError(f"{tape.name} (row {row}, column {header})", cell)
    more = f" ({len(rest):,} more after this.)" * bool(rest)
    advice = ' With on_problem "skip", such rows are left out.' * advise
    return InputError(f"{tape.name} (row {row}): {sentence}{more}{advice}")


_PD_STRESS = Argument(
    "pd_stress",
    "A number that multiplies every PD, such as 2, or the name of a column of stressed PDs.",
    Kind.RANGE,
).optional(note="Default: no stress.")


def _from_cells(pd_stress: Grid | None, **others: Any) -> PortfolioLoss:
    cell, *more = [cell for row in trimmed(pd_stress or [[None]]) for cell in row] or [1.0]
    if more:
        raise InputError("pd_stress is a range; give one number, or the name of a column of tape.")
    if isinstance(cell, CellError):
        raise ErrorCellError("pd_stress", cell)
    values, faults = read_cells(replace(_PD_STRESS, kind=Kind.NUMBER), [cell])
    if faults and not isinstance(cell, str):
        raise InputError(f"pd_stress {faults[0].complaint}")
    return from_tape(pd_stress=str(cell).strip() if faults else float(values[0]), **others)


_REWORDED = {
    "exposure": "The sum of the exposures, after `fx_change`.",
    "warning": "Tells of too few draws, doubtful inputs, a missing region, an unused settlement "
    "or lgd, repeated ids or rows left out.",
}

PORTFOLIO_LOSS = Function(
    "PORTFOLIO_LOSS",
    "A loan tape's loss distribution when defaults and house prices move together, under a "
    "scenario, with contributions by segment.",
    (
        Argument(
            "tape",
            "A table with ead (or balance), pd and ltv (or property_value); it may have region, "
            "settlement, currency and segment. Amounts are in home currency.",
            Kind.TABLE,
        ),
        RHO,
        LEVEL,
        FIELD,
        shared.number(
            MARKET_CORRELATION,
            "Correlation of the housing market with the factor of rho. Positive means that "
            "prices fall when defaults rise, which raises losses.",
        ).optional(0.0),
        shared.SHOCK,
        shared.number(
            book.FX_CHANGE,
            "Rise in the price of foreign currency, and so in foreign-currency debt: from 255 to "
            "340 forints a euro is 33.3%.",
        ).optional(0.0),
        _PD_STRESS,
        Argument(
            "lgd_rule",
            "collateral: the collateral model, given the market's move. excess: Holló's LTV − 1. "
            "shortfall: 1 − 1 / LTV.",
            Kind.TEXT,
        ).optional(book.COLLATERAL),
        Argument(
            "by", "The column that contributions are split by, or ltv_band.", Kind.TEXT
        ).optional(note="Default: segment, else region, else ltv_band."),
        *shared.SALE,
        shared.CALIBRATION,
        Argument(
            "home_currency",
            "The code, in the column currency, of the loans that fx_change spares.",
            Kind.TEXT,
        ).optional("HUF"),
        Argument(
            "on_problem",
            "If rows cannot be used: stop gives an error, and skip goes on without them.",
            Kind.TEXT,
        ).optional("stop"),
        DRAWS,
        shared.SEED,
    ),
    calibrated(_from_cells),
    Example(
        ([["ead", "pd", "ltv", "region"], [1000.0, 0.02, 0.8, "National"]], None, None, "el"),
        6.82601756,
        "1,000 × 2% × 34.13%, the LGD by quadrature; Várgedő's Table 8 prints 34.1%",
        1e-7,
    ),
    fields=(
        *(replace(each, help=_REWORDED.get(each.name, each.help)) for each in MEASURES),
        Field("loans", "The number of loans used."),
        Field("rows_left_out", "The number of rows that `on_problem` skipped."),
        Field(
            "contributions",
            "A table of segment, loans, exposure, el, es and part_of_es, which add up to the "
            "book's.",
            is_table=True,
        ),
    ),
    notes="With a `market_correlation` of 0, `el` is the sum of PD × EAD × `REGION_LGD`. Loans "
    "with no column `region` are Aggregate. `shock` and `fx_change` leave PDs as they are: stress "
    "them with `pd_stress`. See [the method](methods/portfolio.md).",
)

FUNCTIONS = (CURRENT_LTV, PORTFOLIO_LOSS)
