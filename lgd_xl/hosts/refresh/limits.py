"""Sizes past which the engine would run for hours, fill the memory or lose its accuracy."""

from contextlib import suppress

from lgd_xl.hosts.refresh.syntax import UnsupportedError
from lgd_xl.hosts.refresh.workbook import MAX_CELLS
from lgd_xl.tables.cells import Value, as_grid

MAX_TEXT = 32_767  # Excel gives #VALUE! for longer text.
MAX_ENGINE_ARRAY = 2**24  # The engine gives #NUM! for a larger one.

# By function and position, the largest argument that the engine is given.
LARGEST = {
    # It takes one step for each period or order.
    **{(name, 4): 100_000 for name in ("CUMIPMT", "CUMPRINC")},
    **{(name, 3): 100_000 for name in ("DB", "DDB")},
    **{(f"BESSEL{kind}", 1): 100_000 for kind in "IJKY"},
    # It cuts its series short: GAMMA.DIST is out by 0.02 at a shape of 10,000.
    **{(name, 1): 1_000 for name in ("GAMMA.DIST", "GAMMA.INV", "GAMMADIST", "GAMMAINV")},
    **{(name, 1): 2_000 for name in ("CHISQ.DIST", "CHISQ.DIST.RT", "CHIDIST")},
    **{(name, 1): 2_000 for name in ("CHISQ.INV", "CHISQ.INV.RT", "CHIINV")},
    **{(name, 1): 50_000 for name in ("BETA.DIST", "BETA.INV", "BETADIST", "BETAINV")},
}


def largest_number(value: Value) -> float:
    """Text counts too, as the engine reads "1e9" as a number."""
    largest = 0.0
    for cell in (cell for row in as_grid(value) for cell in row):
        if isinstance(cell, float | str):
            with suppress(ValueError):
                largest = max(largest, abs(float(cell)))
    return largest


def check_argument(name: str, position: int, value: Value) -> None:
    if largest_number(value) > (limit := LARGEST[name, position]):
        raise UnsupportedError(f"argument {position + 1} of {name} is over the limit of {limit:,}")


def check_array(rows: float, columns: float, limit: int = MAX_CELLS) -> None:
    if rows * columns > limit:
        raise UnsupportedError(
            f"it makes an array of {rows:,.0f} by {columns:,.0f}, over the limit of "
            f"{MAX_CELLS:,} cells"
        )
