"""Default cases from loans' monthly states (Tajti 2011, section 2.3)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats
from lgd_xl.models.defaults.arrears import money
from lgd_xl.models.errors import RangeError
from lgd_xl.models.ranges import UNBOUNDED, Range
from lgd_xl.models.runs import Flags, Positions, ever, first_rows, last_rows, latest, previous

MINIMUM_WAGE = Range("minimum_wage", 0, UNBOUNDED)
THRESHOLD = Range("threshold", 0, UNBOUNDED)
SHARE = Range("share", 0, 1, fraction=True)
DEFAULT_DAYS = Range("default_days", 0, 100_000)
IRREVERSIBLE_DAYS = Range("irreversible_days", 0, 100_000)
PROBATION = Range("probation", 0, 120)


@dataclass(frozen=True)
class Rules:
    """A fixed `threshold` replaces the least of the minimum wage, `share` and an instalment."""

    minimum_wage: float | None = None
    threshold: float | None = None
    share: float = 0.02
    default_days: float = 90.0
    irreversible_days: float = 180.0
    probation: float = 0.0
    cross_default: bool = True

    def __post_init__(self) -> None:
        for limits in (MINIMUM_WAGE, THRESHOLD):
            if (amount := getattr(self, limits.name)) is not None:
                limits.check_one(amount)
        for limits in (SHARE, DEFAULT_DAYS, IRREVERSIBLE_DAYS, PROBATION):
            limits.check_one(getattr(self, limits.name))
        if self.irreversible_days < self.default_days:
            raise RangeError(
                f"irreversible_days is {self.irreversible_days:g} but default_days is "
                f"{self.default_days:g}; make irreversible_days at least as large."
            )


class History(NamedTuple):
    """Rows in order of loan and month. Loans and clients are whole numbers from 0.

    `limit` is the part of the materiality threshold that does not depend on other loans.
    `closed` is None where the history does not record closings.
    """

    loan: Positions
    client: Positions
    month: Positions
    balance: Floats
    dpd: Floats
    arrears: Floats
    limit: Floats
    death: Flags
    fraud: Flags
    closed: Flags | None


class Cases(NamedTuple):
    """`row` and `end_row` are the history's latest rows at the case's first and last months."""

    row: Positions
    month: Positions
    end_row: Positions
    end_month: Positions
    ead: Floats
    outcome: NDArray[np.str_]
    trigger: NDArray[np.str_]
    irreversible: Flags
    stops_early: Flags


def default_cases(history: History, rules: Rules) -> Cases:
    """Every spell in default, in order of loan and month. An open case has no meaningful end."""
    h = history
    calendar = np.flatnonzero(np.bincount(h.month - h.month.min())) + h.month.min()
    rows = _rows_that_matter(h, rules)
    exposure, closing, live = _lives(h, rows)
    rows, exposure, closing = rows[live], exposure[live], closing[live]

    # Spread the rows over the calendar, so that a missing month keeps the state before it.
    tick = np.searchsorted(calendar, h.month[rows])
    final = last_rows(first_rows(h.loan[rows]))
    spans = np.where(final, 1, np.roll(tick, -1) - tick)
    source = np.repeat(np.arange(len(rows)), spans)
    seen = first_rows(source)
    tick = tick[source] + np.arange(len(source)) - latest(seen)
    rows, exposure, closing = rows[source], exposure[source], closing[source]

    limit = h.limit[rows]
    if rules.threshold is None:
        _, together = np.unique(h.client[rows] * len(calendar) + tick, return_inverse=True)
        obligations = np.bincount(together, h.balance[rows])[together]
        limit = np.minimum(limit, rules.share * obligations)
    material = money(h.arrears[rows]) > money(limit)
    late = seen & material & (h.dpd[rows] > rules.default_days)
    first = first_rows(h.loan[rows])
    lost = ever(seen & h.fraud[rows] | late & (h.dpd[rows] > rules.irreversible_days), first)
    late = late[latest(seen)]
    own = late | lost | h.death[rows]

    party = (h.client if rules.cross_default else h.loan)[rows]
    # Where closings are recorded, a loan that drops out in default is still in default.
    unresolved = last_rows(first) & own & ~closing & (h.closed is not None)
    shared, informed = _party_state(party, tick, calendar, own, seen, unresolved, rules.probation)
    bad = (own | shared & (exposure > 0))[latest(informed | first)]
    bad &= ~closing | own | previous(bad, first)

    last = last_rows(first)
    start = np.flatnonzero(bad & ~previous(bad, first))
    stop = np.flatnonzero(bad & (last | ~np.roll(bad, -1)))
    goes_on = ~last[stop]
    end = stop + goes_on
    stops_early = ~goes_on & ~closing[end] & (tick[end] < len(calendar) - 1)
    left = stops_early & (h.closed is None)
    at = rows[start]
    causes = [h.fraud[at], h.death[at], own[start]]
    return Cases(
        at,
        calendar[tick[start]],
        rows[end],
        calendar[tick[end] + left],
        exposure[start],
        np.select([closing[end] | left, goes_on], ["closed", "cured"], "open"),
        np.select(causes, ["fraud", "death", "past_due"], "cross_default"),
        lost[stop],
        stops_early,
    )


def _rows_that_matter(h: History, rules: Rules) -> Positions:
    """Most of a book never comes near default: keep the loans of the clients who do."""
    troubled = np.zeros(h.client.max() + 1, dtype=bool)
    troubled[h.client[(h.dpd > rules.default_days) | h.death | h.fraud]] = True
    # Twice, as a loan can take its default to a new client, whose other loans then matter.
    loans = np.zeros(h.loan.max() + 1, dtype=bool)
    loans[h.loan[troubled[h.client]]] = True
    troubled[h.client[loans[h.loan]]] = True
    loans[h.loan[troubled[h.client]]] = True
    return np.flatnonzero(loans[h.loan])


def _lives(h: History, rows: Positions) -> tuple[Floats, Flags, Flags]:
    """The latest balance above zero, each loan's closing row, and the rows up to that one."""
    first, balance = first_rows(h.loan[rows]), h.balance[rows]
    owing = balance > 0
    exposure = balance[latest(owing | first)]
    owes_again = ever(owing[::-1], last_rows(first)[::-1])[::-1]
    ended = (exposure > 0) & ~owes_again
    if h.closed is not None:
        ended = ever(ended | h.closed[rows], first)
    return exposure, ended, ~previous(ended, first)


def _party_state(
    party: Positions,
    tick: Positions,
    calendar: Positions,
    own: Flags,
    seen: Flags,
    unresolved: Flags,
    probation: float,
) -> tuple[Flags, Flags]:
    """For each row: whether its client is in default, and has any real row that month."""
    keys, together = np.unique(party * len(calendar) + tick, return_inverse=True)
    first, month = first_rows(keys // len(calendar)), calendar[keys % len(calendar)]

    def any_loan(marked: Flags) -> Flags:
        return np.bincount(together[marked], minlength=len(keys)) > 0

    bad = any_loan(own) | ever(any_loan(unresolved), first)
    recent = latest(bad | first)
    in_default = bad[recent] & (month - month[recent] <= probation)
    return in_default[together], any_loan(seen)[together]
