"""Run every command of an installed lgd-xl on synthetic files, in a folder outside the checkout.

Use the Python that it was installed into: python tools/try_installed.py
"""

import shutil
import subprocess
import sys
import sysconfig
import tempfile
from contextlib import chdir
from pathlib import Path

import pandas as pd
import typer.main

import lgd_xl
from lgd_xl import udfs
from lgd_xl.cli import app
from lgd_xl.templates import TEMPLATES
from lgd_xl.templates.synthetic_panel import synthetic_panel

FILES = {
    "tape.csv": "loan_id,ltv,region,ead,pd\n007,0.8,Budapest,100,0.02\n008,0.6,National,50,0.01\n",
    "cases.csv": "case_id,default_date,ead,end_date,outcome\nA,2020-01-31,100,2021-01-31,closed\n",
    "flows.csv": "case_id,date,recovery,direct_cost\nA,2021-01-31,77,0\n",
}
# Each command with text that it must print. 31.1% is Table 8's; 30% is 1 - 77 / 1.1 / 100.
RUNS = [
    ("--version", "lgd-xl"),
    ("templates books", "self_check.xlsx"),
    ("templates filled --index index.csv", "calibration.xlsx"),
    *((f"refresh books/{template.file_name}", "alculated") for template in TEMPLATES),
    ("refresh books/regional_lgd.xlsx --values -o values.xlsx", "values.xlsx"),
    ("fit index.csv --json", '"kappa"'),
    ("score tape.csv -o scored.xlsx", "31.1"),
    ("loss tape.csv --rho 15%", "stress"),
    ("workout cases.csv flows.csv --as-of 2024-12-31 --rate 10% -o workout", "30.0"),
    ("stress panel.parquet --macro macro.csv --scenario scenarios.csv -o report.xlsx", "adverse"),
    ("install --to addin", "lgd_xl.xlam"),
    ("install --libreoffice --to addin", ".oxt"),
    ("doctor", "xlwings"),
    ("uninstall --help", "uninstall"),  # The real one would remove the user's own add-in.
]


def write_inputs() -> None:
    for name, text in FILES.items():
        Path(name).write_text(text)
    book = synthetic_panel(5000)
    macro = pd.DataFrame(book.macro)
    pd.DataFrame(book.panel).to_parquet("panel.parquet")
    pd.DataFrame(book.scenarios).to_csv("scenarios.csv", index=False)
    macro.to_csv("macro.csv", index=False)
    macro[["period", "house_prices"]].to_csv("index.csv", index=False)


def main() -> None:
    if Path(__file__).resolve().parents[1] in Path(lgd_xl.__file__).parents:
        sys.exit("This Python uses the checkout; run the script with one that has the wheel.")
    untried = set(typer.main.get_command(app).commands) - {line.split()[0] for line, _ in RUNS}
    if untried:
        sys.exit(f"Add {', '.join(sorted(untried))} to RUNS.")
    if round(udfs.REGION_LGD(0.8, "Budapest"), 3) != 0.311:
        sys.exit("lgd_xl.udfs does not give Table 8's value for Budapest.")
    program = shutil.which("lgd-xl", path=sysconfig.get_path("scripts"))
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        write_inputs()
        for line, expected in RUNS:
            done = subprocess.run([program, *line.split()], capture_output=True, text=True)
            output = done.stdout + done.stderr
            if done.returncode or expected.lower() not in output.lower():
                sys.exit(f"lgd-xl {line}: exit {done.returncode}, expected {expected!r}\n{output}")
            print(f"ok  lgd-xl {line}", flush=True)


if __name__ == "__main__":
    main()
