"""Mean cumulative recovery by months since default."""

from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.workout.book import Book, Whole
from lgd_xl.models.workout.discounting import discount_factors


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

    flows, factors = book.flows, book.flow_factors
    net = flows.recovery - flows.cost
    points, shares = (group * width)[flows.case] + flows.month, scale[flows.case]
    balances = book.cure_balances(book.total(flows.recovery * factors))
    weight = observed(weights)
    weight = np.where(weight > 0, weight, np.nan)

    def curve(amounts: Floats, balance: Floats, rate: Floats) -> tuple[Floats, Floats]:
        monthly = grid(book.months, balance * scale)
        monthly += np.bincount(points, amounts * shares, monthly.size).reshape(monthly.shape)
        totals = book.total(amounts) + balance
        for month, cases, costs in book.indirect_costs():
            present = costs * discount_factors(rate[cases], month)
            monthly[:, month] -= np.bincount(group[cases], present * scale[cases], groups)
            totals[cases] -= present
        # A case takes all that it has recovered with it when it leaves the sample.
        leaving = grid(book.age, totals * scale)
        return ((monthly - leaving).cumsum(axis=1) + leaving) / weight, monthly / weight

    discounted, marginal = curve(net * factors, balances[1], book.rate)
    nominal, _ = curve(net, balances[0], np.zeros_like(book.rate))
    counts = observed(np.ones(len(group)))
    return Curves(counts, observed(book.ead), discounted, nominal, marginal)
