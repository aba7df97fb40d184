"""ironcalc, which shares no code with this project, calculates the LAMBDAs. Python is the truth."""

import math
import random
import re
from itertools import pairwise

import ironcalc
import pytest
import xlsxwriter
from xlsxwriter.utility import xl_range

from lgd_xl.functions import CATALOGUE, call
from lgd_xl.hosts.lambdas import named_lambdas
from lgd_xl.models.collateral.places import REGION_SPELLINGS, SETTLEMENT_SPELLINGS
from lgd_xl.models.collateral.published import PUBLISHED
from lgd_xl.tables.cells import CellError, as_grid

BLANK = [[None]]  # An empty cell; None is a skipped argument.
ROOM = 20  # Columns kept for each argument and for the result.


def calculate(folder, name, cases):
    """Each case's whole spill. Lists are put in cells, and single values typed into the call."""
    path = str(folder / "cases.xlsx")
    book = xlsxwriter.Workbook(path)
    book.define_name(name, named_lambdas()[name].formula)
    sheet, top, tops = book.add_worksheet(), 0, []
    for case in cases:
        typed = []
        for position, value in enumerate(case, 1):
            if not isinstance(value, list):
                typed.append(
                    "" if value is None else f'"{value}"' if type(value) is str else repr(value)
                )
                continue
            left = position * ROOM
            for down, cells in enumerate(value):
                sheet.write_row(top + down, left, ["=1/0" if c == DIV else c for c in cells])
            typed.append(xl_range(top, left, top + len(value) - 1, left + len(value[0]) - 1))
        sheet.write_dynamic_array_formula(top, 0, top, 0, f"={name}({','.join(typed)})")
        tops.append(top)
        top += 2 + max([15, *(len(value) for value in case if isinstance(value, list))])
    book.close()
    model = ironcalc.load_from_xlsx(path, "en", "UTC")
    model.evaluate()

    def spill(row):
        cells = [model.get_cell_value(0, row, column) for column in range(1, ROOM)]
        cells = [cell for cell in cells if cell is not None]
        return [cells, *spill(row + 1)] if cells else []

    return [spill(top + 1) for top in tops]


DIV = CellError("#DIV/0!")


def near(cell):
    return cell if isinstance(cell, str) else pytest.approx(cell, rel=0, abs=1e-8)


def assert_same(folder, name, cases):
    for case, got in zip(cases, calculate(folder, name, cases), strict=True):
        expected = [
            [cell.code if isinstance(cell, CellError) else cell for cell in row]
            for row in as_grid(call(CATALOGUE[name], case))
        ]
        assert got == [list(map(near, row)) for row in expected], case


def column(*values):
    return [[value] for value in values]


def sale(chance):
    td = chance.uniform(0, 4)
    terms = [chance.random(), chance.uniform(-0.2, 0.4), td, td + chance.uniform(0, 12)]
    return [chance.choice([term, term, term, None, BLANK]) for term in terms]


def one_changed(name, base):
    """Each number in turn at its limits, just past them, blank, text, TRUE and an error."""
    for position, argument in enumerate(named_lambdas()[name].arguments):
        if argument.range:
            low, high = float(argument.range.low), float(argument.range.high)
            for value in (low, high, low - 1e-6, high + 1e-6, BLANK, "abc", [[True]], [[DIV]]):
                yield [*base[:position], value, *base[position + 1 :]]


def test_expected_lgd(tmp_path):
    chance = random.Random(1)
    cases = [
        [chance.uniform(0, 2), chance.uniform(-1, 1), 3 * chance.random() ** 3, *sale(chance)]
        for _ in range(300)
    ]
    cases += one_changed("EXPECTED_LGD", [0.8, 0.0, 0.25, 0.3, 0.1, 1.0, 4.0])
    cases += [
        [0.0, 0.0, 0.0, 1.0],
        [0.5, 0.0, 0.0, 0.5, 0.0],
        [1e-12, 2.0, 3.0, 0.0, -0.2, 0.0, 100.0],
        [10.0, -2.0, 3.0, 0.99, 1.0, 0.0, 100.0],
        [column(0.5, None, "x", 80.0, DIV, 0.9), 0.0, 0.25],
        [column(0.5, 0.7, 0.9), [[0.0, -0.1]], 0.25, column(0.2, None, 0.4)],
        [column(0.5, 0.7, 0.9), column(0.0, 0.1), 0.25],
    ]
    assert_same(tmp_path, "EXPECTED_LGD", cases)


def test_region_lgd(tmp_path):
    chance = random.Random(2)
    cases = [
        [chance.uniform(0, 2), *place, *sale(chance), chance.uniform(-1, 1)]
        for place in list(PUBLISHED) * 8
    ]
    cases += one_changed("REGION_LGD", [0.8, "Pest", "city", 0.3, 0.1, 1.0, 4.0, 0.0])
    cases += [
        [0.8, "National", None, None, None, None, 100.0],
        [column(0.5, 0.7, 0.9), column("Vas", None, "Budapest"), column("falu", "city", None)],
        [[[0.5, 0.9]], column("Zala", "Atlantis"), "town"],
    ]
    assert_same(tmp_path, "REGION_LGD", cases)


def test_region_params(tmp_path):
    chance = random.Random(3)
    fields = [field.name for field in CATALOGUE["REGION_PARAMS"].fields]
    cases = [[*place, [fields], chance.uniform(0, 30)] for place in list(PUBLISHED) * 3]
    regions = [*REGION_SPELLINGS, "PEST MEGYE", "Vas vármegye", "del alfold region", "N*", "?as"]
    cases += [[column(*regions), kind] for kind in (None, "all", "capital", "city", "village")]
    cases += [["National", column(*SETTLEMENT_SPELLINGS, "hamlet"), "sigma"]]
    cases += one_changed("REGION_PARAMS", ["Heves", "city", "sigma", 4.0])
    cases += [
        ["Budapest"],
        ["Budapest", BLANK, BLANK, [[1.0, 2.0, 3.0]]],
        ["Budapest", None, "Index vol"],
        ["Budapest", None, "nothing"],
        [column("Vas", "Zala"), [["city", "village"]]],
        [[[DIV]], "city", "mu"],
    ]
    assert_same(tmp_path, "REGION_PARAMS", cases)


EDGES, WEIGHTS = column(0.0, 0.4, 0.6, 0.8, 1.0), column(20.0, 30.0, 25.0, 5.0)


def test_risk_index(tmp_path):
    chance, cases = random.Random(4), []
    for _ in range(40):
        edges = [n / 20 for n in sorted(chance.sample(range(30), chance.randint(2, 9)))]
        weights = [chance.uniform(0, 100) for _ in edges[1:]]
        curve = [chance.choice([None, chance.uniform(low, 1)]) for low in (-1, 0)]
        bounds = [list(pair) for pair in pairwise(edges)]
        for bins in (column(*edges), column(*edges[::-1]), column(*edges[1:]), bounds):
            cases.append([bins, column(*weights), *curve, *sale(chance)])
        cases.append([[edges], [weights], *curve])
    cases += one_changed("LGD_RISK_INDEX", [EDGES, WEIGHTS, 0.0, 0.25, 0.3, 0.1, 1.0, 4.0])
    cases += [
        [0.8, 1.0],
        [EDGES, column(0.0, 0.0, 0.0, 0.0)],
        [EDGES, column(1.0, -1.0, 1.0, 1.0)],
        [EDGES, column(1.0, None, 1.0, 1.0)],
        [EDGES, column(1.0, DIV, 1.0, 1.0)],
        [EDGES, column(1.0, 1.0)],
        [EDGES, [*WEIGHTS, [80.0]]],
        [column(0.0, 0.6, 0.4, 0.8, 1.0), WEIGHTS],
        [column(0.0, 40.0, 60.0, 80.0, 100.0), WEIGHTS],
        [EDGES, WEIGHTS, column(0.0, 0.1)],
    ]
    assert_same(tmp_path, "LGD_RISK_INDEX", cases)


def levels(seed, count):
    chance, gap, found = random.Random(seed), 0.0, []
    beta = chance.uniform(0.6, 1.03)
    for step in range(count):
        gap = beta * gap + chance.gauss(0, 0.02)
        found.append(100 * math.exp(0.01 * step + gap))
    return found


def test_ou_fit(tmp_path):
    series = levels(0, 30)
    cases = [
        [column(*levels(seed, 20 + 3 * seed)), [None, 1.0, 12.0][seed % 3]] for seed in range(40)
    ]
    cases += one_changed("OU_FIT", [column(*series), 4.0, "trend"])
    cases += [
        [[series[:15]]],
        [column(*series), None, column("Half life", "r2", "nothing")],
        [column(*(100 * math.exp(0.01 * 1.4**n / 50) for n in range(24)))],
        [column(*series[:7])],
        [column(*series, sum(series))],
        [column(*series, 0.0)],
        [column(*series[:9], DIV, *series[9:])],
        [column(*[100.0] * 12)],
        [column(*[100.0, 104.0] * 6)],
    ]
    assert_same(tmp_path, "OU_FIT", cases)


@pytest.mark.parametrize(
    ("name", "case", "error"),
    [
        ("EXPECTED_LGD", ["80%", 0.0, 0.25], "#VALUE!"),
        ("OU_FIT", [[[40000.0 + 91 * n, x] for n, x in enumerate(levels(0, 20))]], "#VALUE!"),
        ("OU_FIT", [column(*(40000.0 + int(91.3 * n) for n in range(20)))], "#VALUE!"),
        ("OU_FIT", [column("Index", *levels(0, 20))], "#VALUE!"),
        ("OU_FIT", [column(*levels(0, 10), None, *levels(0, 10))], "#N/A"),
        ("LGD_RISK_INDEX", [column("<=40%", "40-80%"), column(1.0, 2.0)], "#VALUE!"),
        ("LGD_RISK_INDEX", [[[0.0, 0.6], [0.61, 0.8]], column(1.0, 2.0)], "#VALUE!"),
        ("LGD_RISK_INDEX", [[[0.0, 0.6], [0.5, 0.8]], column(1.0, 2.0)], "#VALUE!"),
        ("LGD_RISK_INDEX", [EDGES, [[1.0, 2.0], [3.0, 4.0]]], "#VALUE!"),
    ],
)
def test_what_is_not_supported_is_refused(name, case, error, tmp_path):
    assert calculate(tmp_path, name, [case]) == [[[error]]]


@pytest.mark.parametrize("name", named_lambdas())
def test_excels_limits(name):
    defined = named_lambdas()[name]
    assert len(defined.formula) <= 8192
    assert 0 < len(defined.comment) <= 255
    assert max(map(len, re.findall(r'"([^"]*)"', defined.formula)), default=0) <= 255
    for variable in re.findall(r"_xl(?:pm|op)\.(\w+)", defined.formula):
        assert not re.fullmatch(r"[a-z]{1,3}\d+|r\d*(c\d*)?|c\d*|true|false", variable)
    assert "!" not in re.sub(r"#(NUM|VALUE)!", "", defined.formula), "it must use no cell"
