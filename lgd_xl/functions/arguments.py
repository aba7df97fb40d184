"""Arguments that several functions share, so that each has one name, unit and help text."""

from lgd_xl.functions.declaration import Argument, Kind
from lgd_xl.models import ranges
from lgd_xl.models.collateral import process, published
from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R, DEFAULT_TD, DEFAULT_TL


def number(limits: ranges.Range, help: str, unit: str = "") -> Argument:
    """A numeric argument, named after the range that the model checks it against."""
    return Argument(limits.name, help, unit=unit or "fraction" * limits.fraction, range=limits)


LTV = number(ranges.LTV, "Loan-to-value: the exposure over today's property value, such as 80%.")
MU = number(ranges.MU, "Mean of the collateral's log return from today to the sale; not annual.")
SIGMA = number(
    ranges.SIGMA,
    "Standard deviation of the collateral's log return from today to the sale; not annual.",
)
K = number(ranges.K, "Share of the price lost to the forced sale and its costs.").optional(
    DEFAULT_K
)
R = number(ranges.R, "Annual discount rate, continuously compounded.").optional(DEFAULT_R)
TD = number(ranges.TD, "Years from today to the default.", "years").optional(DEFAULT_TD)
TL = number(ranges.TL, "Years from today to the sale.", "years").optional(DEFAULT_TL)
SALE = (K, R, TD, TL)

PD = number(ranges.PD, "Probability of default within one year.")
LGD = number(ranges.LGD, "Loss given default, as a share of the exposure.")
SEED = number(ranges.SEED, "A whole number; the same one gives the same result.").optional(1)

REGION = Argument(
    "region",
    "National, Aggregate, Budapest, or a Hungarian region or county, in English or Hungarian; "
    "or a region of your own calibration.",
    Kind.TEXT,
)
SETTLEMENT = Argument("settlement", "capital, city, village or all.", Kind.TEXT).optional(
    note="It may be left out for National, Aggregate and Budapest."
)
SHOCK = number(ranges.SHOCK, "A change in house prices: -20% is a fall of a fifth.").optional(0.0)
# Pass its value, None included, to `tables.calibration.read_calibration`. It is a plain range
# because an array formula's padding may reach into the header row.
CALIBRATION = Argument(
    "calibration",
    "A table of parameters with its header row, as REGION_CALIBRATE gives.",
    Kind.RANGE,
).optional(note="Default: the published Hungarian parameters.")

DRIFT = number(process.DRIFT, "Annual mean log return of the collateral of defaulted loans.")
KAPPA = number(process.KAPPA, "Annual speed of the index's return to its trend; may be negative.")
INDEX_VOL = number(process.INDEX_VOL, "Annual index volatility: the sigma of OU_FIT.")
IDIO_VOL = number(
    process.IDIO_VOL, "Annual volatility of one property's price around the index."
).optional(published.IDIO_VOL)

INDEX_RANGE = Argument(
    "range",
    "Index levels: a row, a column or series side by side, with or without headers and a "
    "column of dates or periods.",
    Kind.RANGE,
)
PERIODS_PER_YEAR = number(ranges.PERIODS_PER_YEAR, "Levels per year.", "count").optional(
    note="Dates in the range set it; with none the default is 4."
)
