"""The Working sheet: each function that reads all the indices is called once, here."""

from lgd_xl.functions import CATALOGUE
from lgd_xl.models.collateral.published import DRIFT
from lgd_xl.templates import kit
from lgd_xl.templates.calibration.data import MAX_PERIODS, MAX_SERIES, synthetic_data
from lgd_xl.templates.kit import style

READY = 'obstacle="nothing"'
BACKTEST_ARGUMENTS = "indices,horizon_used,0.9,min_years_used,MAX(25,min_years_used)"
_CALLS = {
    "OU_FIT": "indices",
    "HPI_STATS": "indices",
    "OU_KAPPA": "indices",
    "HPI_BACKTEST": BACKTEST_ARGUMENTS,
}


def result(function: str, field: str, series: int | str) -> str:
    """A field of one series, counted from 1. New fields come last, so its position is fixed."""
    names = ["series", *(each.name for each in CATALOGUE[function].fields)]
    return f"INDEX({function.lower()}_results,{names.index(field) + 1},{series}+1)"


def add(book: kit.Book) -> kit.Sheet:
    sheet = book.sheet(
        "Working", "Working", "Results as the functions return them. Nothing here needs editing.",
        [30, *[16] * MAX_SERIES], one_page=False,
    )  # fmt: skip
    row = 26
    for function, arguments in _CALLS.items():
        height = len(CATALOGUE[function].fields) + 1
        looks = [style.TEXT, *[style.FINE_DECIMAL] * MAX_SERIES]
        call = f"{function}({arguments})"
        area = kit.add_array(sheet, f"B{row}", call, height, looks, when=READY, header=True)
        sheet.define(f"{function.lower()}_results", area)
        row += height + 1
    # The drift needs the national series and its dates, so they come from a call without it.
    call = "REGION_CALIBRATE(indices,0,0,national_or_first)"
    looks = [style.TEXT, *[style.FINE_DECIMAL] * 10]
    area = kit.add_array(sheet, f"B{row}", call, MAX_SERIES + 1, looks, when=READY, header=True)
    sheet.define("first_pass", area)
    sheet.define("first_pass_notes", area.column(10))
    _add_steps(sheet)
    return sheet


def _matches(row: int) -> str:
    """How many of the sample's levels in that row are still in their cells."""
    levels = synthetic_data().indices[row][1:]
    return "+".join(
        f"COUNTIF(INDEX(indices,{row + 1},{column}),{level})"
        for column, level in enumerate(levels, 2)
    )


def _add_steps(sheet: kit.Sheet) -> None:
    last = len(synthetic_data().indices) - 1
    obstacles = [
        (kit.overflows("indices"), f"There are more than {MAX_SERIES} series or {MAX_PERIODS:,} "
         "periods, so nothing is fitted. Paste fewer, or run lgd-xl fit on the file."),
        ("COUNTA(indices_rows)=0", "There are no indices; paste them with their header in B6."),
        ("AND(sample_ends>0,is_sample=0)", "Part of the synthetic sample is mixed with your "
         "indices; clear the yellow cells and paste again."),
    ]  # fmt: skip
    obstacle = kit.first_of([(test, kit.quoted(text)) for test, text in obstacles], '"nothing"')
    is_sample = f"AND(sample_ends=COUNTA(indices_header)-1,sample_ends={_matches(1)},sample_ends>0)"
    is_known = 'LGD_WHY("REGION_CALIBRATE",indices,0,0,national_used)="OK"'
    # REGION_CALIBRATE writes 2020Q3, 2020M07, 2020H2, 2020 or 2020-07-01.
    parts = 'IF(MID(last_period,5,1)="Q",4,IF(MID(last_period,5,1)="H",2,12))'
    within = f"IF(LEN(last_period)=4,0,(VALUE(MID(last_period,6,2))-1)/{parts})"
    means = (result("HPI_STATS", field, 1) for field in ("annual_sd", "sd"))
    steps = (
        ("Sample series in place", "sample_ends", _matches(last)),
        ("1 for the sample", "is_sample", f"IF({is_sample},1,0)"),
        ("What stops the fit", "obstacle", obstacle),
        ("First fault in a series", "fit_reason", 'LGD_WHY("OU_FIT",indices,"","n")'),
        ("Series", "series_count", 'SUMPRODUCT(--(series_names<>""))'),
        ("National series, as typed", "national_used", 'national_input&""'),
        ("1 if it is known", "has_national", f"IF({is_known},1,0)"),
        ("Otherwise the first, for dates", "national_or_first",
         "IF(has_national=1,national_used,INDEX(series_names,1))"),
        ("Its position", "national_position",
         'SUMPRODUCT((LEFT(first_pass_notes,8)="national")*(ROW(first_pass_notes)-'
         "MIN(ROW(first_pass_notes))))"),
        ("Levels per year", "per_year", 'IFERROR(ROUND(({}/{})^2,4),"")'.format(*means)),
        ("Last shared period", "last_period", 'INDEX(first_pass,2,10)&""'),
        ("The same, in years", "last_time", f'IFERROR(VALUE(LEFT(last_period,4))+{within},"")'),
        ("The paper's drift", "paper_drift", str(DRIFT)),
        ("Fault in the calibration", "calibration_reason",
         f'IF({READY},LGD_WHY("REGION_CALIBRATE",indices,drift_used,idio_vol_used,national_used),'
         "obstacle)"),
        ("Places", "place_count", 'SUMPRODUCT(--(place_names<>""))'),
    )  # fmt: skip
    results = [kit.Result(label, f"={f}", style.TEXT, name=name) for label, name, f in steps]
    kit.add_results(sheet, "B4:C4", results)
