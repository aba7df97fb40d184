"""Run every benchmark, each in a process of its own: python benchmarks/run_all.py"""

import subprocess
import sys
from pathlib import Path

if __name__ == "__main__":
    scripts = sorted(Path(__file__).parent.glob("bench_*.py"))
    sys.exit(max(abs(subprocess.call([sys.executable, str(script)])) for script in scripts))
