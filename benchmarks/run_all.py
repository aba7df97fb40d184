"""Run the benchmarks, each in a process of its own, and sum up the targets met and missed.

The exit status is 1 if a benchmark fails to run. A missed target is only listed, since load on the
machine can cause one.
"""

import argparse
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from timing import verdicts

SCRIPTS = {
    script.stem.removeprefix("bench_"): script
    for script in sorted(Path(__file__).parent.glob("bench_*.py"))
}


@dataclass(frozen=True)
class Run:
    name: str
    seconds: float
    status: int
    met: list[str]
    missed: list[str]


def run(name: str) -> Run:
    print(f"\n== {name}", flush=True)
    start, lines = time.perf_counter(), []
    command = [sys.executable, "-X", "utf8", str(SCRIPTS[name])]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        for line in process.stdout or ():
            print(line, end="", flush=True)
            lines.append(line.rstrip())
    return Run(name, time.perf_counter() - start, process.returncode, *verdicts(lines))


def summarise(runs: list[Run]) -> None:
    print(f"\n== Summary\n{'benchmark':<16}{'seconds':>8}{'met':>5}{'missed':>8}")
    for done in runs:
        print(f"{done.name:<16}{done.seconds:>8.0f}{len(done.met):>5}{len(done.missed):>8}")
    met, missed = sum(len(done.met) for done in runs), sum(len(done.missed) for done in runs)
    print(f"{'all':<16}{sum(done.seconds for done in runs):>8.0f}{met:>5}{missed:>8}")
    for done in runs:
        for target in done.missed:
            print(f"MISSED in {done.name}: {target}")
        if done.status:
            print(f"FAILED: {done.name} stopped with exit status {done.status}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    known = ", ".join(SCRIPTS)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"run only these: {known}")
    names = [Path(name).stem.removeprefix("bench_") for name in parser.parse_args().names]
    if unknown := [name for name in names if name not in SCRIPTS]:
        parser.error(f"there is no benchmark {unknown[0]}; choose from {known}")
    runs = [run(name) for name in names or SCRIPTS]
    summarise(runs)
    return int(any(done.status for done in runs))


if __name__ == "__main__":
    sys.exit(main())
