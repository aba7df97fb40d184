"""The distribution of a portfolio's loss."""

import numpy as np

from lgd_xl.functions import arguments as shared
from lgd_xl.functions.declaration import FIELD, Argument, Example, Field, Function, Kind
from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError
from lgd_xl.models.losses import one_factor
from lgd_xl.models.losses.distribution import loss_distribution
from lgd_xl.models.losses.result import BINS, LossDistribution
from lgd_xl.tables.cells import Cell, Grid, is_blank
from lgd_xl.tables.columns import required_numbers
from lgd_xl.tables.pairs import read_line, used_length

RHO = shared.number(
    one_factor.RHO, "Asset correlation with one common factor; at 0 defaults are independent."
).optional(one_factor.DEFAULT_RHO)
LEVEL = shared.number(
    one_factor.LEVEL, "The quantile of var, es and ul: the share of outcomes that are better."
).optional(one_factor.DEFAULT_LEVEL)
DRAWS = shared.number(one_factor.DRAWS, "Number of simulated periods.", "count").optional(
    one_factor.DEFAULT_DRAWS
)

_FEW = "no draw lies beyond level; raise draws or lower level"
_NO_EXPOSURE = "the exposure is 0"
_EITHER = f"the exposure is 0, or {_FEW}"
MEASURES = (
    Field("el", "Expected loss: the exact mean, in money."),
    Field("sd", "Standard deviation of the loss."),
    Field("var", "Value at risk: the least loss that is not exceeded with chance `level`.", _FEW),
    Field("es", "Expected shortfall: the mean loss of the worst 1 − `level` of outcomes.", _FEW),
    Field("ul", "Unexpected loss: `var` less `el`.", _FEW),
    Field("exposure", "The sum of the exposures."),
    Field("el_share", "`el` as a share of `exposure`.", _NO_EXPOSURE),
    Field("sd_share", "`sd` as a share of `exposure`.", _NO_EXPOSURE),
    Field("var_share", "`var` as a share of `exposure`.", _EITHER),
    Field("es_share", "`es` as a share of `exposure`.", _EITHER),
    Field("ul_share", "`ul` as a share of `exposure`.", _EITHER),
    Field("el_simulated", "The mean of the draws, as a check; `el` if nothing is drawn."),
    Field("el_se", "Standard error of `el_simulated`, in money; 0 if nothing is drawn."),
    Field("sd_se", "Standard error of `sd`."),
    Field("var_se", "Standard error of `var`.", _FEW),
    Field("es_se", "Standard error of `es`.", _FEW),
    Field("ul_se", "Standard error of `ul`.", _FEW),
    Field("warning", "Says when the tail measures are not to be relied on; otherwise empty."),
    Field(
        "histogram",
        f"A table of {BINS} bins: their edges in money and as shares, and their probabilities.",
        is_table=True,
    ),
)


def read_book(**given: Grid) -> list[Floats]:
    """A range of one cell serves every loan. A row that is blank in every range is no loan."""
    lines = {name: _line(name, cells) for name, cells in given.items()}
    columns = {
        name: lines[name] for name, cells in given.items() if len(cells) * len(cells[0]) > 1
    } or lines
    length = max(map(used_length, columns.values()))
    for name, line in columns.items():
        if len(line) < length:
            longest = max(columns, key=lambda other: used_length(columns[other]))
            required_numbers(
                [0.0 if is_blank(cell) else cell for cell in columns[longest]], longest
            )
            raise InputError(
                f"{name} has {len(line):,} values but {longest} has {length:,}; select the same "
                "rows of both, and fill any blank at the end."
            )
        del line[length:]
    first = next(iter(columns.values()))
    empty = [row for row, cell in enumerate(first) if type(cell) is not float]
    empty = [row for row in empty if all(is_blank(line[row]) for line in columns.values())]
    # Empty rows stay in, as loans of nothing, so that a refusal counts items as the user does.
    for line in columns.values():
        for row in empty:
            line[row] = 0.0
    numbers = {name: required_numbers(line, name) for name, line in lines.items()}
    for limits, values in zip(
        (one_factor.EAD, ranges.PD, ranges.LGD), numbers.values(), strict=True
    ):
        limits.check(values)
    return [np.delete(v, empty) if name in columns else v for name, v in numbers.items()]


def _line(name: str, cells: Grid) -> list[Cell]:
    line = read_line(name, cells)
    if not used_length(line):
        required_numbers(line, name)  # An #N/A with no value before it is an error, not padding.
    return line


def _from_ranges(
    ead: Grid, pd: Grid, lgd: Grid, rho: float, level: float, method: str, draws: float, seed: float
) -> LossDistribution:
    exposures, chances, lgds = read_book(ead=ead, pd=pd, lgd=lgd)
    return loss_distribution(exposures, chances, lgds, rho, level, method, draws, seed)


LOSS_DISTRIBUTION = Function(
    "LOSS_DISTRIBUTION",
    "A portfolio's expected loss, value at risk and expected shortfall, with independent or "
    "correlated defaults.",
    (
        Argument("ead", "Each loan's exposure at default, in a column or a row.", Kind.RANGE),
        Argument("pd", "Each loan's probability of default, or one for all.", Kind.RANGE),
        Argument("lgd", "Each loan's loss given default, or one for all.", Kind.RANGE),
        RHO,
        LEVEL,
        FIELD,
        Argument("method", "simulate, or analytic, which draws nothing.", Kind.TEXT).optional(
            "simulate"
        ),
        DRAWS,
        shared.SEED,
    ),
    _from_ranges,
    Example(
        ([[100.0], [200.0]], 0.1, 0.5, None, 0.95, "var"),
        100.0,
        "losses of 0, 50, 100 and 150 have chances of 81%, 9%, 9% and 1%",
    ),
    fields=MEASURES,
    notes="The ranges may have headers, and rows that are blank in all of them are skipped. "
    "Independent defaults make a large book's tail far too thin: Basel's `rho` for mortgages is "
    "15%. See [The loss distribution](methods/losses.md).",
)

FUNCTIONS = (LOSS_DISTRIBUTION,)
