"""Timing two things side by side, and reporting their ratio against a target."""

import time
from collections.abc import Callable


def best_times(*jobs: Callable[[], object], rounds: int = 7) -> list[float]:
    """Each job's best time in seconds. They take turns, so that all meet the same load."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for number, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[number] = min(best[number], time.perf_counter() - start)
    return best


def report(title: str, ours: float, baseline: float, *, at_most: float, unit: str = "s") -> None:
    """Print our cost as a multiple of the baseline's; `at_most` is the target for it."""
    ratio = ours / baseline
    verdict = "met" if ratio <= at_most else "MISSED"
    print(
        f"{title}\n  ours {ours:.3g} {unit}, baseline {baseline:.3g} {unit}: "
        f"ratio {ratio:.3g}, target at most {at_most:.3g}, {verdict}",
        flush=True,
    )
