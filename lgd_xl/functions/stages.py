"""IFRS 9 stages and provisions."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from lgd_xl.functions import arguments as shared
from lgd_xl.functions import stage_examples as examples
from lgd_xl.functions.arguments import number
from lgd_xl.functions.declaration import Argument, Function, Kind
from lgd_xl.models.pricing import inputs
from lgd_xl.models.pricing.book import DEFAULT_SALE_LAG
from lgd_xl.models.stages import projection, staging
from lgd_xl.tables.calibration import read_calibration
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.stages.clock import single_cell
from lgd_xl.tables.stages.names import chosen_output
from lgd_xl.tables.stages.panel import MONTHS, link_table, matrix_table, staged_panel
from lgd_xl.tables.stages.shifting import shifted_cells
from lgd_xl.tables.stages.stress import ECL_OUTPUTS, read_stress
from lgd_xl.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

_METHODS = "See [Stages and provisions](methods/stages.md)."
_PANEL = Argument(
    "panel",
    "A row per loan and period: loan_id, period, dpd, ead (or balance), and optionally repaid and "
    "worst_dpd.",
    Kind.TABLE,
)
_PERIODS_PER_YEAR = Argument(
    "periods_per_year", "For periods that are plain numbers: 12, 4, 2 or 1.", unit="count"
).optional(note="Default: 4.")
_MATRIX = Argument(
    "matrix",
    "STAGE_MATRIX's table, or 4 by 4 one-year probabilities from (rows) and to (columns) 1a, 1b, "
    "2 and 3.",
    Kind.RANGE,
)
_SLOPES = Argument(
    "slopes", "STAGE_LINK_FIT's table, or the slopes of 1a to 2, 1b to 2 and 2 to 1b.", Kind.RANGE
).optional(note="Default: Szabó's.")
_SCENARIO_OPTIONS = (
    Argument(
        "dr_start",
        "The one-year default rate at which matrix was observed: a number, or a table with group "
        "and default_rate.",
        Kind.RANGE,
    ).optional(note="Default: the matrix's own column."),
    _SLOPES,
    Argument("as_of", "Today's date or period.", Kind.RANGE).optional(
        note="Default: the last period of a panel in book, or else the path's first."
    ),
    number(projection.YEARS, "The horizon.", "years").optional(note="Default: to the path's end."),
)
_MACRO = Argument(
    "macro",
    "A table by period and scenario with the weights and house prices that path lacks, such as "
    "the one given to MACRO_FORECAST. A price index needs today's row.",
    Kind.TABLE,
).optional()


IFRS9_STAGE = Function(
    "IFRS9_STAGE",
    "A loan's stage as text: 1a (never over 30 days past due), 1b (once over 30, now not), 2 (31 "
    "to 90) or 3 (over 90).",
    (
        number(staging.DPD, "Days past due today.", "days"),
        number(staging.WORST_DPD, "The most days past due so far.", "days").optional(
            note="Without it, stage 1 is 1a."
        ),
    ),
    staging.ifrs9_stage,
    examples.IFRS9_STAGE,
    elementwise=True,
    notes=f"Days past due are the only criterion. {_METHODS}",
)


def _matrix(
    panel: Table, start: Grid | None, end: Grid | None, periods_per_year: float | None, **given: Any
) -> pd.DataFrame:
    first, last = single_cell("start", start), single_cell("end", end)
    return matrix_table(staged_panel(panel, periods_per_year), start=first, end=last, **given)


STAGE_MATRIX = Function(
    "STAGE_MATRIX",
    "The shares of exposure that move between stages 1a, 1b, 2 and 3 in a year, from a panel.",
    (
        _PANEL,
        Argument("by", "A column's header, for one matrix a group.", Kind.TEXT).optional(),
        Argument(
            "start", "The first opening period: every move from it to end is pooled.", Kind.RANGE
        ).optional(note="Default: only the latest move."),
        Argument("end", "The last closing period.", Kind.RANGE).optional(
            note="Default: the panel's last."
        ),
        number(MONTHS, "The length of a move. Only 12 can be stressed.", "months").optional(12),
        _PERIODS_PER_YEAR,
    ),
    _matrix,
    examples.STAGE_MATRIX,
    notes="With `by`, a column `group` comes first. `default_rate` is that of the same loans and "
    f"periods: the starting point of a stress. {_METHODS}",
)

STAGE_SHIFT = Function(
    "STAGE_SHIFT",
    "A one-year chance of reaching stage 3, or a whole stage matrix, after the default rate moves "
    "from dr_start to dr: the probit shift.",
    (
        Argument(
            "tp",
            "A one-year chance of moving into stage 3, or a row or column of them; or a matrix, "
            "as 4 by 4 probabilities or STAGE_MATRIX's table.",
            Kind.RANGE,
        ),
        Argument("dr_start", "The one-year default rate at which tp was observed.", Kind.RANGE),
        Argument("dr", "The new one-year default rate, or a row or column of them.", Kind.RANGE),
        _SLOPES,
    ),
    lambda **given: shifted_cells(**given).tolist(),
    examples.STAGE_SHIFT,
    notes="`Φ(Φ⁻¹(tp) + Φ⁻¹(dr) − Φ⁻¹(dr_start))`. A matrix comes back as 4 by 4 probabilities, "
    f"with its other moves following by `slopes` and each row summing to 1. {_METHODS}",
)


STAGE_LINK_FIT = Function(
    "STAGE_LINK_FIT",
    "How the moves 1a to 2, 1b to 2 and 2 to 1b follow the moves into stage 3: slopes from a "
    "panel's history, beside the published ones.",
    (
        _PANEL,
        Argument(
            "output",
            "slopes, or history for the one-year rates that they are fitted to.",
            Kind.TEXT,
        ).optional("slopes"),
        _PERIODS_PER_YEAR,
    ),
    lambda panel, output, periods_per_year: link_table(
        staged_panel(panel, periods_per_year), output
    ),
    examples.STAGE_LINK_FIT,
    notes="A regression in annual changes of probits. A move with under four of them keeps its "
    f"published slope, and `source` says so. {_METHODS}",
)


def _project(output: str, as_of: Grid | None, **given: Any) -> pd.DataFrame:
    stress = read_stress(as_of=single_cell("as_of", as_of), prices=False, **given)
    return stress.projection_table(output)


STAGE_PROJECT = Function(
    "STAGE_PROJECT",
    "Exposure by stage, or the stage matrices, year by year along scenarios of the default rate.",
    (
        Argument(
            "book",
            "Loans or pools with stage (or dpd), ead and optionally group; or a panel; or the four "
            "balances of 1a, 1b, 2 and 3.",
            Kind.RANGE,
        ),
        _MATRIX,
        Argument(
            "path",
            "period, default_rate over the year after it (or a column for each group), and "
            "optionally scenario and weight. With year 1, 2, 3 for period, each year's own rate.",
            Kind.TABLE,
        ),
        Argument("output", "balances, groups (balances by group) or matrices.", Kind.TEXT).optional(
            "balances"
        ),
        *_SCENARIO_OPTIONS,
        _PERIODS_PER_YEAR,
        _MACRO,
    ),
    _project,
    examples.STAGE_PROJECT,
    notes="The balance sheet is static, so total exposure never changes. With weights, rows for "
    f"the scenario `weighted` come last. {_METHODS}",
)


def _stress_ecl(
    output: str, as_of: Grid | None, calibration: Grid | None, **given: Any
) -> pd.DataFrame:
    chosen_output(output, ECL_OUTPUTS)
    terms = {name: given.pop(name) for name in ("k", "r", "sale_lag", "prepayment", "reversion")}
    stress = read_stress(as_of=single_cell("as_of", as_of), **given)
    places = read_calibration(calibration)
    stress.book.refuse_unread_places(places)
    return stress.provisions(calibration=places, **terms).table(output)


STRESS_ECL = Function(
    "STRESS_ECL",
    "Provisions and the yearly charge by stage and scenario, and their weighted mean, with LGD "
    "from the collateral model along each scenario's house prices.",
    (
        Argument(
            "book",
            "Loans or pools: stage (or dpd), ead, ltv, months still to pay, rate, and optionally "
            "region, settlement, group and kind. Of a panel, the last period; it needs months too.",
            Kind.TABLE,
        ),
        _MATRIX,
        Argument(
            "path",
            "As for STAGE_PROJECT, with house_price (an index, which needs today's row), "
            "house_price_change (since the row before) or shock (the change since today).",
            Kind.TABLE,
        ),
        Argument(
            "output", "years, groups (years by group) or summary (a row a scenario).", Kind.TEXT
        ).optional("years"),
        *_SCENARIO_OPTIONS,
        _PERIODS_PER_YEAR,
        _MACRO,
        number(
            inputs.PREPAYMENT, "Share of loans repaid early each year, within expected loss."
        ).optional(0.0),
        shared.K,
        replace(
            shared.R, help="Annual continuous rate that discounts the sale back to the default."
        ),
        number(inputs.SALE_LAG, "Years from a default to the sale.", "years").optional(
            DEFAULT_SALE_LAG
        ),
        number(
            projection.REVERSION,
            "Years after the path's end in which the default rate returns to dr_start.",
            "years",
        ).optional(projection.DEFAULT_REVERSION),
        shared.CALIBRATION,
    ),
    _stress_ecl,
    examples.STRESS_ECL,
    notes="Twelve-month loss in stage 1, lifetime loss in stage 2 and LGD in stage 3, on a static "
    "balance sheet. `years` has scenario, year, period, then ead, provision and charge, each for "
    "stages 1, 2 and 3 and in total, and coverage. Year 0 is unstressed and the same in every "
    "scenario; "
    f"`ecl_today` in `summary` is today's provision under the scenario. {_METHODS}",
)

FUNCTIONS = (IFRS9_STAGE, STAGE_MATRIX, STAGE_SHIFT, STAGE_LINK_FIT, STAGE_PROJECT, STRESS_ECL)
