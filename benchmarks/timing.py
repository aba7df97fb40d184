"""Timing two things side by side, and reporting their ratio against a target."""

import time
from collections.abc import Callable
from itertools import pairwise


def best_times(*jobs: Callable[[], object], rounds: int = 7) -> list[float]:
    """Each job's best time in seconds. They take turns, so that all meet the same load."""
    return best_wall_and_cpu_times(*jobs, rounds=rounds)[0]


def best_wall_and_cpu_times(
    *jobs: Callable[[], object], rounds: int = 7
) -> tuple[list[float], list[float]]:
    """`best_times`, and the least processor time of each job, summed over its threads."""
    wall, cpu = [float("inf")] * len(jobs), [float("inf")] * len(jobs)
    for _ in range(rounds):
        for number, job in enumerate(jobs):
            start, used = time.perf_counter(), time.process_time()
            job()
            wall[number] = min(wall[number], time.perf_counter() - start)
            cpu[number] = min(cpu[number], time.process_time() - used)
    return wall, cpu


def report(
    title: str, ours: float, baseline: float, *, at_most: float | None = None, unit: str = "s"
) -> None:
    """Print our cost as a multiple of the baseline's; `at_most` is the target, if it has one."""
    ratio = ours / baseline
    verdict = ""
    if at_most is not None:
        verdict = f", target at most {at_most:.3g}, {'met' if ratio <= at_most else 'MISSED'}"
    print(
        f"{title}\n  ours {ours:.3g} {unit}, baseline {baseline:.3g} {unit}: "
        f"ratio {ratio:.3g}{verdict}",
        flush=True,
    )


def verdicts(lines: list[str]) -> tuple[list[str], list[str]]:
    """The targets met and those missed, in lines that `report` printed."""
    met: list[str] = []
    missed: list[str] = []
    for title, figures in pairwise(lines):
        ratio, _, verdict = figures.rpartition(": ")[2].rpartition(", ")
        if verdict in ("met", "MISSED"):
            (met if verdict == "met" else missed).append(f"{title} ({ratio})")
    return met, missed
