"""Stepwise selection by Wald tests, in which a category enters or leaves whole."""

from collections.abc import Collection
from functools import cache

from lgd_xl.models.regression.estimation import Problem, solve


def select(
    problem: Problem, threshold: float, kept: Collection[int]
) -> tuple[list[int], dict[int, float]]:
    """The chosen terms, and the p that each other term would have if it joined them."""
    columns = problem.design.columns

    @cache
    def tests(terms: frozenset[int]) -> dict[int, tuple[float, float]]:
        solution = solve(problem, sorted(terms))
        return {term: solution.test(columns[term]) for term in sorted(terms)}

    def outside(terms: frozenset[int]) -> dict[int, tuple[float, float]]:
        return {t: tests(terms | {t})[t] for t in range(len(columns)) if t not in terms}

    chosen = frozenset(kept)
    visited = set()
    while chosen not in visited:  # A model met twice ends the search.
        visited.add(chosen)
        candidates = outside(chosen)
        if not candidates or min(candidates.values())[0] >= threshold:
            break
        chosen |= {min(candidates, key=candidates.__getitem__)}
        while free := {t: test for t, test in tests(chosen).items() if t not in kept}:
            if max(free.values())[0] < threshold:
                break
            chosen -= {max(free, key=free.__getitem__)}
    return sorted(chosen), {term: p for term, (p, _) in outside(chosen).items()}
