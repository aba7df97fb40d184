"""The collateral's return when a scenario says what the market does."""

from dataclasses import dataclass

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.collateral.calibration import Calibration
from lgd_xl.models.collateral.process import variance


@dataclass(frozen=True)
class Markets:
    """Annual parameters for each place. `lead` is the place's drift less the whole market's."""

    drift: Floats
    lead: Floats
    kappa: Floats
    index_vol: Floats
    idio_vol: Floats

    @classmethod
    def of(cls, calibration: Calibration) -> "Markets":
        """With no National row, a scenario's prices are those of every place."""
        drift, kappa, index_vol, idio_vol, _ = calibration.columns
        national = calibration.rows.get((calibration.region("National") or "", ""))
        lead = np.zeros_like(drift) if national is None else drift - drift[national]
        # As in pricing: a negative kappa makes the variance explode over a mortgage's life.
        return cls(drift, lead, np.maximum(kappa, 0.0), index_vol, idio_vol)

    def moments(self, tl: Floats, times: Floats, log_prices: Floats) -> tuple[Floats, Floats]:
        """mu and sigma by place and sale time, given the market's `log_prices` at `times`.

        As far as the path goes it takes the place of the market's drift and of its volatility.
        """
        drift, lead, kappa, index_vol, idio_vol = (
            values[:, np.newaxis]
            for values in (self.drift, self.lead, self.kappa, self.index_vol, self.idio_vol)
        )
        known = np.minimum(tl, times[-1])
        mu = np.interp(known, times, log_prices) + lead * known + drift * (tl - known)
        spread = idio_vol**2 * known + variance(kappa, index_vol, idio_vol, tl - known)
        return mu, np.sqrt(spread)
