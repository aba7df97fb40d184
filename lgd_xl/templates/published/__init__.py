"""Published tables that the workbooks show. The `vargedo_` files are from `VARGEDO`."""

import csv
from importlib.resources import files

VARGEDO = (
    "Várgedő, B. (2024): A stochastic loss given default model of Hungarian residential "
    "mortgages. Acta Oeconomica 74(3), 299–327. DOI 10.1556/032.2024.00015."
)
FRONTCZAK_ROSTEK = (
    "Frontczak, R. and Rostek, S. (2015): Modeling loss given default with stochastic "
    "collateral. Economic Modelling 44, 162–170."
)


def read_table(name: str) -> list[dict[str, str]]:
    text = files(__name__).joinpath(f"{name}.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


def fraction(percent: str) -> float:
    """A printed percentage as the fraction that typing it into a cell would give."""
    return float(f"{percent}e-2")
