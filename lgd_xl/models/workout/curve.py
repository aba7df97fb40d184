"""Mean cumulative recovery by months since default."""

from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.workout.book import Book, Whole


class Curves(NamedTuple):
    """A row for each group and a column for each month; NaN where no case is old enough."""

    cases: Floats
    ead: Floats
    recovery_rate: Floats
    nominal_recovery_rate: Floats
    marginal_recovery_rate: Floats


def recovery_curves(book: Book, group: Whole, groups: int, weights: Floats) -> Curves:
    """A case counts in a month if it defaulted at least that long before the reporting date.

    A closed case stays in at its final value, but no longer than an open one would: keeping it
    for ever would fill the tail with the cases that closed quickly.
    """
    width = int(book.age.max(initial=0)) + 1
    scale = weights / book.ead

    def grid(months: Whole, values: Floats) -> Floats:
        sums = np.bincount(group * width + months, values, groups * width)
        return sums.astype(np.float64).reshape(groups, width)

    def observed(values: Floats) -> Floats:
        return grid(book.age, values)[:, ::-1].cumsum(axis=1)[:, ::-1]

    flows = book.flows
    points, shares = (group * width)[flows.case], scale[flows.case]
    points += flows.month
    weight = observed(weights)
    weight = np.where(weight > 0, weight, np.nan)

    def sums(amounts: Floats, balance: Floats) -> tuple[Floats, Floats]:
        """By group and month, and by case."""
        monthly = grid(book.months, balance * scale)
        monthly += np.bincount(points, amounts * shares, monthly.size).reshape(monthly.shape)
        return monthly, book.total(amounts) + balance

    def cumulative(monthly: Floats, totals: Floats) -> Floats:
        # A case takes all that it has recovered with it when it leaves the sample.
        leaving = grid(book.age, totals * scale)
        return np.asarray(((monthly - leaving).cumsum(axis=1) + leaving) / weight)

    balance, present_balance = book.cure_balances(book.discounted_recoveries)
    net = flows.recovery - flows.cost
    nominal = sums(net, balance)
    net *= book.flow_factors
    present = sums(net, present_balance)
    for month, cases, *both in book.indirect_costs():
        for (monthly, totals), costs in zip((nominal, present), both, strict=True):
            monthly[:, month] -= np.bincount(group[cases], costs * scale[cases], groups)
            totals[cases] -= costs
    rates = cumulative(*present), cumulative(*nominal), present[0] / weight
    counts = observed(np.ones(len(group)))
    return Curves(counts, observed(book.ead), *rates)
