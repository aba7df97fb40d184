"""Synthetic look-alikes of publishers' files. Each holds the series A and B, as its names say."""

from tests.support import synthetic_index

A, B = ([round(float(v), 2) for v in synthetic_index(16, seed)] for seed in (1, 2))
GROWTH = [1.2, 2.5, 0.4, 3.1, 1.9, 0.8, 2.2, 4.0, 1.1, 0.3, 2.8, 1.5, 3.6, 0.9, 2.0, 1.4]
ROMAN = ["I", "II", "III", "IV"]
TIMES = [(2018 + n // 4, n % 4 + 1) for n in range(16)]
QUARTERS = [f"{year}-Q{quarter}" for year, quarter in TIMES]
BOTH = {"HU": A, "AT": B}


def first(year, quarter):
    return year if quarter == 1 else None


def sdmx():
    header = ["DATAFLOW", "REF_AREA", "UNIT_MEASURE", "TIME_PERIOD", "OBS_VALUE", "OBS_STATUS"]
    return [[*header, "UNIT_MULT", "BASE_PER"]] + [
        ["X:Y(1.0)", area, unit, quarter, value, "P" if quarter > "2021" else "A", 0, 2015]
        for area, unit, values in (("HU", "IX", A), ("AT", "IX", B), ("AT", "GY", B))
        for quarter, value in zip(QUARTERS, values, strict=True)
    ], {"HU, IX": A, "AT, IX": B}


def eurostat_tsv():
    rows = [["freq,unit,geo\\TIME_PERIOD", "2017-Q4 ", *(f"{q} " for q in QUARTERS)]]
    for key, values in (("I15_Q,HU", A), ("I15_Q,AT", B), ("RCH_Q,AT", GROWTH)):
        rows.append([f"Q,{key}", ": c", *(f"{v} " for v in values[:-1]), f"{values[-1]} p"])
    return rows, {"I15_Q, HU": A, "I15_Q, AT": B}


def eurostat_workbook():
    return [
        ["Dataset:", "House price index (2015 = 100)"],
        ["Unit of measure", None, "Quarterly index, 2015=100"],
        [],
        ["TIME", *(cell for quarter in QUARTERS for cell in (quarter, None))],
        ["GEO (Labels)"],
        *([geo, *(c for v in values for c in (v, "p"))] for geo, values in BOTH.items()),
        [],
        ["Special value"],
        [":", "not available"],
    ], BOTH


def ons():
    return [
        ["Title", "North", "South"],
        ["CDID", "AB1", "AB2"],
        ["Release date", "17-01-2024", "17-01-2024"],
        *([year, A[n * 4], B[n * 4]] for n, year in enumerate(range(2018, 2022))),
        *([f"{y} Q{q}", a, b] for (y, q), a, b in zip(TIMES, A, B, strict=True)),
    ], {"North, AB1, quarterly": A, "South, AB2, quarterly": B}


def fred():
    return [["observation_date", "USSTHPI", "CASTHPI", "USSTHPI_PCH"]] + [
        [f"{y}-{q * 3 - 2:02}-01", *row] for (y, q), *row in zip(TIMES, A, B, GROWTH, strict=True)
    ], {"USSTHPI": A, "CASTHPI": B}


def world_bank():
    return [
        ["Data Source", "Indicators"],
        ["Last Updated Date", "2024-06-28"],
        ["Country Name", "Indicator Name", *(f"{y} [YR{y}]" for y in range(2000, 2017))],
        ["Aruba", "Price index"],
        *([geo, "Price index", "..", *values] for geo, values in BOTH.items()),
    ], BOTH


def stadat():
    rows = [["Lakásárindexek és változásuk"], ["Év", "Negyedév", "Új", "Használt"]]
    chain = [100 + growth for growth in GROWTH]
    for section, new, used in (("2015 = 100", A, B), ("Előző negyedév = 100,0", chain, chain)):
        rows.append([section])
        for (y, q), a, b in zip(TIMES, new, used, strict=True):
            rows.append([f"{y}." if q == 1 else None, f"{ROMAN[q - 1]}. negyedév", a, b])
            rows += [[None, "I–IV. negyedév", a, b]] * (q == 4)
    return rows, {"2015 = 100, Új": A, "2015 = 100, Használt": B}


def central_bank():
    return [
        ["Lakásárindex"],
        [None, "Nominális", None, "Éves változás"],
        [None, "Városok", None, "Városok"],
        [None, "Észak", "Dél", "Észak"],
        *(
            [f"{first(y, q) or ''}{'. ' * (q == 1)}{ROMAN[q - 1]}.", *row]
            for (y, q), *row in zip(TIMES, A, B, GROWTH, strict=True)
        ),
        [],
        ["Megjegyzés: 2018 = 100."],
        ["Forrás: szintetikus"],
    ], {"Nominális, Észak": A, "Nominális, Dél": B}


def years_over_quarters():
    return [
        ["Region", *(first(*time) for time in TIMES)],
        [None, *(f"Q{quarter}" for _, quarter in TIMES)],
        ["Prices"],
        *([geo, *values] for geo, values in BOTH.items()),
        ["Number of sales"],
        ["HU", *A],
    ], {"Prices, HU": A, "Prices, AT": B}


def headless_with_codes():
    return [
        [name, code, year, quarter, value, f"({value / 50:.2f})"]
        for name, code, values in (("Akron", 10420, A), ("Boise", 14260, B))
        for (year, quarter), value in zip(TIMES, values, strict=True)
    ], {"Akron, 10420": A, "Boise, 14260": B}


def side_by_side():
    later = [f"Q{quarter} {year + 1}" for year, quarter in TIMES]
    rows = [[q, a, None, p, b] for q, a, p, b in zip(QUARTERS, A, later, B, strict=True)]
    return [["Date", "HU", None, "Date", "AT"], *rows], BOTH


def stacked():
    rows = []
    for geo, values in BOTH.items():
        rows += [[geo], ["Quarter", "Index"], *map(list, zip(QUARTERS, values, strict=True)), []]
    return rows, {"HU, Index": A, "AT, Index": B}


def long_by_date():
    return [["date", "country", "price"]] + [
        [f"{q * 3 - 2}/1/{y}", geo, values[n]]
        for n, (y, q) in reversed(list(enumerate(TIMES)))
        for geo, values in BOTH.items()
    ], BOTH


def nested_sections():
    rows = [["Area", *QUARTERS]]
    for measure in ("2015 = 100", "Annual change"):
        rows += [[measure], ["New"], ["Pest", *A], ["Used"], ["Pest", *B]]
    return rows, {"2015 = 100, New, Pest": A, "2015 = 100, Used, Pest": B}


def bis_long():
    return [["FREQ:Frequency", "REF_AREA:Reference area", "UNIT_MEASURE:Unit of measure",
             "TIME_PERIOD:Time period or range", "OBS_VALUE:Observation Value",
             "OBS_STATUS:Observation Status"]] + [
        ["Q: Quarterly", geo, "628: Index, 2010 = 100", quarter, value, "A: Normal value"]
        for geo, values in BOTH.items()
        for quarter, value in zip(QUARTERS, values, strict=True)
    ], BOTH  # fmt: skip


def roman_months():
    months = [*ROMAN, "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
    rows = [[2020 + n // 12, f"{months[n % 12]}.", A[n], B[n]] for n in range(16)]
    return [["Év", "Hónap", *BOTH], *rows], BOTH


LAYOUTS = [
    sdmx, eurostat_tsv, eurostat_workbook, ons, fred, world_bank, stadat, central_bank,
    years_over_quarters, headless_with_codes, side_by_side, stacked, long_by_date,
    nested_sections, bis_long, roman_months,
]  # fmt: skip
