"""Monthly repayment in arrears at a twelfth of the annual rate, in closed form."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lgd_xl.models.arrays import Numbers, common_shape, plain
from lgd_xl.models.pricing import inputs

if TYPE_CHECKING:
    from pandas import DataFrame

KINDS = ("annuity", "linear", "bullet")
ANNUITY, LINEAR, BULLET = range(3)
_SYNONYMS = {"interest only": "bullet", "equal principal": "linear", "annuitás": "annuity"}
# An annuity at this rate repays in equal steps to the last bit, and nothing divides by zero.
_NO_GROWTH = 1e-30


def kind_codes(kind: ArrayLike) -> NDArray[np.intp]:
    return inputs.choice("kind", kind, KINDS, _SYNONYMS)


def _growth(rate: Numbers, kind: Numbers) -> Numbers:
    """The monthly log growth of the principal repaid."""
    return np.where(
        (kind == ANNUITY) & (np.abs(rate) > _NO_GROWTH), np.log1p(rate / 12), _NO_GROWTH
    )


def balance_share(rate: Numbers, months: Numbers, kind: Numbers, paid: Numbers) -> Numbers:
    """The share of the amount that is still owed after `paid` instalments."""
    growth = _growth(rate, kind)
    share = np.expm1(np.minimum(paid - months, 0) * growth) / np.expm1(-months * growth)
    return np.where(kind == BULLET, paid < months, np.abs(share))


def mean_balance_share(rate: Numbers, months: Numbers, kind: Numbers, paid: Numbers) -> Numbers:
    """The mean opening balance of the 12 months after `paid` instalments, or of those left.

    `paid` is a multiple of 12. The result is 0 once the loan is repaid.
    """
    growth, left = _growth(rate, kind), months - paid
    last_year = _log_mean_growth(growth, (months - 1) % 12 + 1)
    log_mean = np.where(left >= 12, _log_mean_growth(growth, 12), last_year)
    share = np.expm1(log_mean - left * growth) / np.expm1(-months * growth)
    return np.where(kind == BULLET, 1.0, share) * (left > 0)


def _log_mean_growth(growth: Numbers, count: Numbers) -> Numbers:
    """ln of the mean of exp(j growth) over j below `count`, with no cancellation near 0."""
    return (count - 1) * growth / 2 + _log_sinhc(count * growth / 2) - _log_sinhc(growth / 2)


def _log_sinhc(x: Numbers) -> Numbers:
    """ln(sinh(x) / x), to rounding error for |x| below 0.6, which is a rate of 125%."""
    square, total = x * x, 0.0
    for n in range(7, 0, -1):
        total = (1 + total) * square / (2 * n * (2 * n + 1))
    return np.log1p(total)


@dataclass(frozen=True)
class LoanSchedule:
    """`instalment` is the first month's. `table` has a row for each month of a single loan."""

    instalment: Numbers
    last_instalment: Numbers
    total_interest: Numbers
    total_paid: Numbers
    average_life: Numbers
    _terms: tuple[Numbers, ...] = field(repr=False)

    @property
    def table(self) -> "DataFrame":
        inputs.require_one_loan(np.size(self.instalment))
        amount, rate, months, kind = (np.ravel(term)[0] for term in self._terms)
        balances = amount * balance_share(rate, months, kind, np.arange(months + 1))
        interest, principal = balances[:-1] * rate / 12, balances[:-1] - balances[1:]
        return inputs.frame(
            {
                "month": np.arange(1, months + 1),
                "opening_balance": balances[:-1],
                "instalment": interest + principal,
                "interest": interest,
                "principal": principal,
                "closing_balance": balances[1:],
            }
        )


def loan_schedule(
    amount: ArrayLike, rate: ArrayLike, months: ArrayLike, kind: ArrayLike = "annuity"
) -> LoanSchedule:
    """A loan's instalments and totals; `.table` is the month-by-month schedule of one loan."""
    owed, annual = inputs.AMOUNT.check(amount), inputs.RATE.check(rate)
    term, code = inputs.checked_months(months), kind_codes(kind)
    shape = common_shape(amount=owed, rate=annual, months=term, kind=code)
    monthly, growth = annual / 12, _growth(annual, code)

    first_principal = np.where(
        code == BULLET, term == 1, np.expm1(growth) / np.expm1(term * growth)
    )
    last_principal = balance_share(annual, term, code, term - 1)
    balance_months = sum(
        mean_balance_share(annual, term, code, paid) * np.clip(term - paid, 0, 12)
        for paid in range(0, int(np.max(term, initial=1)), 12)
    )
    interest = owed * monthly * balance_months
    results = (
        owed * (monthly + first_principal),
        owed * (1 + monthly) * last_principal,
        interest,
        owed + interest,
        balance_months / 12,
    )
    first, last, interest, total, life = (plain(x + np.zeros(shape)) for x in results)
    return LoanSchedule(first, last, interest, total, life, (owed, annual, term, code))
