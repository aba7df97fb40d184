"""What is reported about a loss distribution, however it was calculated."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError
from lgd_xl.models.ranges import as_floats

if TYPE_CHECKING:
    import pandas as pd

BINS = 50
TIE = 1e-11  # Sums of the same amounts in another order differ by less than this share.


@dataclass(frozen=True)
class LossDistribution:
    """Amounts are in the money of the exposures. `_se` marks a standard error of simulation."""

    exposure: float
    level: float
    el: float
    sd: float
    var: float
    es: float
    # The chance of a loss no greater than each of the given amounts.
    cdf: Callable[[Floats], Floats] = field(repr=False, compare=False)
    span: tuple[float, float] = field(repr=False)  # The losses that the histogram covers.
    el_simulated: float = math.nan  # The mean of the draws, if any; `el` is exact.
    el_se: float = 0.0  # Of `el_simulated`.
    sd_se: float = 0.0
    var_se: float = 0.0
    es_se: float = 0.0
    ul_se: float = 0.0
    warning: str = ""

    @property
    def ul(self) -> float:
        return self.var - self.el

    @property
    def el_share(self) -> float:
        return self._share(self.el)

    @property
    def sd_share(self) -> float:
        return self._share(self.sd)

    @property
    def var_share(self) -> float:
        return self._share(self.var)

    @property
    def es_share(self) -> float:
        return self._share(self.es)

    @property
    def ul_share(self) -> float:
        return self._share(self.ul)

    @property
    def histogram(self) -> "pd.DataFrame":
        """Always `BINS` rows, so that a sheet can set room aside for it."""
        low, high = self.span
        if high - low <= TIE * high:  # A certain loss.
            low, high = 0.0, max(self.exposure, high) or 1.0
        return self.histogram_on(np.linspace(low, high, BINS + 1))

    def histogram_on(self, edges: ArrayLike) -> "pd.DataFrame":
        """A bin includes its upper edge, and the first and last take in whatever lies beyond."""
        import pandas as pd

        at = np.ravel(as_floats("edges", edges))
        if at.size < 2 or not (np.diff(at) > 0).all():
            raise InputError("edges must be two or more rising amounts; sort them.")
        cumulative = np.append(self.cdf(at[1:-1]), 1.0)
        return pd.DataFrame(
            {
                "lower": at[:-1],
                "upper": at[1:],
                "lower_share": at[:-1] * self._share(1.0),
                "upper_share": at[1:] * self._share(1.0),
                "probability": np.diff(cumulative, prepend=0.0),
                "cumulative": cumulative,
            }
        )

    def _share(self, amount: float) -> float:
        return amount / self.exposure if self.exposure else math.nan
