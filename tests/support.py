"""Helpers that several test files share."""

import csv
from itertools import chain
from pathlib import Path

import numpy as np
import pytest

from lgd_xl.functions import CATALOGUE, call
from lgd_xl.tables.cells import CellError, as_grid

ROOT = Path(__file__).resolve().parents[1]
PUBLIC_DATA = ROOT.parent / "shared" / "data"


def public_file(name):
    """A real public file; these may not be redistributed, so the test skips without it."""
    path = PUBLIC_DATA / name
    if not path.exists():
        pytest.skip(f"the public data file {name} is not in ../shared/data")
    return path


def bis_hungary():
    """(date text, level) rows for Hungary, 2001 Q1 to 2021 Q3."""
    with public_file("bis_nominal_index.csv").open(encoding="utf-8") as file:
        return [
            [row["date"], float(row["price"])]
            for row in csv.DictReader(file)
            if row["country_code"] == "HU" and "2001" < row["date"] < "2021-10"
        ]


def synthetic_index(n=40, seed=1, beta=0.9):
    """Levels with a trend and an autoregressive distance from it."""
    shocks = np.random.default_rng(seed).normal(0, 0.02, n)
    gaps = np.zeros(n)
    for t in range(1, n):
        gaps[t] = beta * gaps[t - 1] + shocks[t]
    return (100 * np.exp(0.01 * np.arange(n) + gaps)).tolist()


def sheet(name, *arguments):
    """A catalogue function's result, as any host would get it."""
    return call(CATALOGUE[name], arguments)


def column(*cells):
    return [[cell] for cell in cells]


def flat(value):
    return list(chain.from_iterable(as_grid(value)))


def assert_error(value, code, *words):
    assert isinstance(value, CellError), value
    assert value.code == code, value
    for word in words:
        assert word in value.reason


def assert_example(function, result):
    expected = function.example.result
    assert np.shape(as_grid(result)) == np.shape(as_grid(expected))
    assert flat(result) == near(expected, abs=function.example.tolerance)


def near(value, abs=0.0, rel=0.0):
    """Flat cells to compare with: numbers within the tolerance, and the rest exactly."""
    return [
        pytest.approx(cell, rel=rel, abs=abs) if isinstance(cell, float) else cell
        for cell in flat(value)
    ]
