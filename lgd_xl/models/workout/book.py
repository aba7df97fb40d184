"""A book of default cases at a reporting date: discounted recoveries, LGD and status.

Months are calendar months. The month of the default is month 0, and is not discounted.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats
from lgd_xl.models.ranges import Range
from lgd_xl.models.workout.discounting import discount_factors

Whole = NDArray[np.int64]
Mask = NDArray[np.bool_]

WORKOUT_END, NO_FURTHER_REC, NOT_CLOSED = "WorkoutEnd", "NoFurtherRec", "NotClosed"
EXCLUDED = "Excluded"
STATUSES = (WORKOUT_END, NO_FURTHER_REC, NOT_CLOSED, EXCLUDED)

WORKOUT_MONTHS = Range("workout_months", 0, 1200)
MIN_RECOVERED = Range("min_recovered", 0, 1, fraction=True)
DEFAULT_WORKOUT_MONTHS, DEFAULT_MIN_RECOVERED = 36.0, 0.9
_ROUNDING = 1e-12  # Payments that add up to exactly 90% must count as 90%.


class Flows(NamedTuple):
    """`case` is a position in the book, and `month` counts from that case's default."""

    case: Whole
    month: Whole
    recovery: Floats
    cost: Floats


@dataclass(frozen=True)
class Book:
    """`age` is the months from default to the reporting date, `months` to the end if sooner.

    `start` is the month of default as a position in `overhead`, the indirect cost that each case
    in default bears in each calendar month. `end_balance` is NaN where it is not known.
    """

    ead: Floats
    rate: Floats
    start: Whole
    age: Whole
    months: Whole
    closed: Mask
    cured: Mask
    end_balance: Floats
    flows: Flows
    overhead: Floats

    def total(self, amounts: Floats) -> Floats:
        """Each case's sum of a value that is given for each flow."""
        return np.bincount(self.flows.case, amounts, len(self.ead)).astype(np.float64)

    @cached_property
    def flow_factors(self) -> Floats:
        exponents = (np.log1p(self.rate) / -12)[self.flows.case]
        exponents *= self.flows.month
        return np.exp(exponents, out=exponents)

    @cached_property
    def discounted_recoveries(self) -> Floats:
        return self.total(self.flows.recovery * self.flow_factors)

    def indirect_costs(self) -> Iterator[tuple[int, Whole | slice, Floats, Floats]]:
        """For each month since default: the cases still in default, their costs, and discounted."""
        if not self.overhead.any():
            return
        growth, shortest = np.log1p(self.rate), self.months.min(initial=1 << 30)
        running = np.arange(len(self.ead))
        for month in range(self.months.max(initial=-1) + 1):
            if month > shortest:
                running = running[self.months[running] >= month]
            cases = running if month > shortest else slice(None)  # A slice spares the copies.
            costs = self.overhead[month:][self.start[cases]]
            yield month, cases, costs, costs * np.exp(growth[cases] * month / -12)

    def cure_balances(self, discounted_recoveries: Floats) -> tuple[Floats, Floats]:
        """What returns to performing, and its present value.

        An unknown balance is the unpaid exposure with interest at the discount rate.
        """
        factors = discount_factors(self.rate, self.months)
        unpaid = np.maximum(self.ead - discounted_recoveries, 0)
        unknown = np.isnan(self.end_balance)
        balance = np.where(unknown, unpaid / factors, self.end_balance)
        present = np.where(unknown, unpaid, self.end_balance * factors)
        return balance * self.cured, present * self.cured


class Measured(NamedTuple):
    """The first four amounts are nominal. A NotClosed case has no LGD yet."""

    status: NDArray[np.object_]
    months: Whole
    recoveries: Floats
    direct_costs: Floats
    indirect_costs: Floats
    cure_balance: Floats
    nominal_recovery_rate: Floats
    discounted_recovery: Floats
    recovery_rate: Floats
    lgd_uncut: Floats
    lgd: Floats


def cases_in_default(start: Whole, months: Whole, length: int) -> Whole:
    """How many cases are in default in each calendar month, their first and last included."""
    entries = np.bincount(start, minlength=length + 1)
    exits = np.bincount(start + months + 1, minlength=length + 1)
    return np.cumsum(entries - exits)[:length]


def measure(
    book: Book,
    workout_months: float = DEFAULT_WORKOUT_MONTHS,
    min_recovered: float = DEFAULT_MIN_RECOVERED,
) -> Measured:
    """Tajti's equations 1 to 3, and the three statuses."""
    longest, least = (
        WORKOUT_MONTHS.check_one(workout_months),
        MIN_RECOVERED.check_one(min_recovered),
    )
    flows, factors = book.flows, book.flow_factors
    recoveries, direct = book.total(flows.recovery), book.total(flows.cost)
    balance, present_balance = book.cure_balances(book.discounted_recoveries)
    present = book.discounted_recoveries + (present_balance - book.total(flows.cost * factors))
    indirect = np.zeros(len(book.ead))
    for _, cases, costs, discounted in book.indirect_costs():
        indirect[cases] += costs
        present[cases] -= discounted

    nominal = (recoveries + balance - direct - indirect) / book.ead
    # A limit of 0 drops the condition, also for a case whose costs exceed its recoveries.
    exhausted = (book.age > longest) & (np.maximum(nominal, 0) >= least - _ROUNDING)
    status = np.array(STATUSES, dtype=object)[np.select([book.closed, exhausted], [0, 1], 2)]
    rate = present / book.ead
    uncut = np.where(book.closed | exhausted, 1 - rate, np.nan)
    amounts = recoveries, direct, indirect, balance
    return Measured(status, book.months, *amounts, nominal, present, rate, uncut, uncut.clip(0, 1))
