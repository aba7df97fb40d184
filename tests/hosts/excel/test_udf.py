"""Every function through xlwings' own conversion and wrapper generation."""

import subprocess
import sys
from datetime import datetime
from decimal import Decimal

import numpy as np
import pytest

from lgd_xl import expected_lgd, ou_fit, udfs
from lgd_xl.functions import CATALOGUE
from lgd_xl.hosts.excel.names import parameter_names
from tests.support import assert_example, synthetic_index

# What COM hands to Python for a skipped argument and for error cells.
SKIPPED, NA, DIV0, SPILL, CALC = -2147352572, -2146826246, -2146826281, -2146826243, -2146826238
every_function = pytest.mark.parametrize("function", CATALOGUE.values(), ids=CATALOGUE)
LGD = pytest.approx(expected_lgd(0.8, 0, 0.25), rel=1e-14)


@pytest.fixture
def excel(xlwings_server):
    def call(name, *values):
        padded = [*values, *[SKIPPED] * (len(CATALOGUE[name].arguments) - len(values))]
        com = [tuple(map(tuple, v)) if isinstance(v, list) else v for v in padded]
        result = xlwings_server("call", name, tuple(com))
        # xlwings sends a single row flat.
        return [result] if isinstance(result, list) and not isinstance(result[0], list) else result

    return call


@every_function
def test_the_example_survives_conversion(excel, function):
    arguments = [SKIPPED if value is None else value for value in function.example.arguments]
    assert_example(function, excel(function.name, *arguments))


@every_function
def test_xlwings_generates_the_wrapper_and_help(xlwings_server, function):
    pairs = zip(function.arguments, parameter_names(function), strict=True)
    names = [("" if a.required else "Optional ") + name for a, name in pairs]
    assert f"Function {function.name}({', '.join(names)})\n" in xlwings_server("wrappers")
    described = xlwings_server("describe", function.name)
    assert described["ret"]["doc"] == function.summary
    assert [a["doc"] for a in described["args"]] == [a.full_help for a in function.arguments]


def test_errors_stay_apart_from_blanks(excel):
    ks = [[None], [DIV0], [NA], [SPILL], [CALC], [Decimal("0.3")]]
    results = [row[0] for row in excel("EXPECTED_LGD", 0.8, 0.0, 0.25, ks)]
    assert results == [LGD, "#DIV/0!", "#N/A", "#SPILL!", "#CALC!", LGD]
    assert excel("EXPECTED_LGD", 0.8, 0.0, 0.25, DIV0) == "#DIV/0!"
    assert excel("EXPECTED_LGD", None, 0.0, 0.25) == "#N/A"


def test_a_row_stays_apart_from_a_column(excel):
    assert excel("EXPECTED_LGD", [[0.8], [0.8]], [[0.0] * 3], 0.25) == [[LGD] * 3] * 2


@pytest.mark.parametrize(
    ("cell", "result"), [(0.8, LGD), (80.0, "#NUM!"), (None, "#N/A"), (True, "#VALUE!")]
)
def test_a_long_column_keeps_the_contract(excel, cell, result):
    ltvs = [[0.8]] * 100 + [[cell]] + [[0.8]] * 100
    assert excel("EXPECTED_LGD", ltvs, 0.0, 0.25) == [[LGD]] * 100 + [[result]] + [[LGD]] * 100


def test_dates_arrive_as_dates(excel):
    levels = synthetic_index(24)
    rows = [[datetime(2020 + t // 12, t % 12 + 1, 1), x] for t, x in enumerate(levels)]
    assert excel("OU_FIT", rows[::-1], SKIPPED, "kappa") == ou_fit(levels, 12).kappa


def test_python_callers_may_pass_lists_arrays_and_names():
    assert udfs.EXPECTED_LGD([0.8, 80], 0, sigma=0.25) == [[LGD], ["#NUM!"]]
    assert udfs.EXPECTED_LGD(np.array([[0.8, np.nan, 0.8]]), 0, 0.25) == [[LGD, "#N/A", LGD]]
    assert udfs.REGION_PARAMS("Budapest", field="mu") == 0.0397  # Table 7.


def test_importing_the_package_leaves_heavy_libraries_alone():
    heavy = "pandas", "statsmodels", "sklearn", "scipy.stats", "scipy.optimize", "formualizer"
    script = f"import sys, lgd_xl.cli, lgd_xl.functions; print(set({heavy}) & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
