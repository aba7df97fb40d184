"""The Parameters sheet: the calibration table that the other functions and workbooks take."""

from dataclasses import replace

from lgd_xl.templates import kit
from lgd_xl.templates.calibration.data import MAX_PLACES
from lgd_xl.templates.kit import style

_COLUMNS = ("region", "settlement", "drift", "kappa", "index_vol", "idio_vol", "trend", "n",
            "first", "last", "note")  # fmt: skip


def parameter(name: str, place: int | str) -> str:
    """One value of a place, counted from 1."""
    return f"INDEX(place_rows,{place},{_COLUMNS.index(name) + 1})"


def add(book: kit.Book) -> None:
    sheet = book.sheet(
        "Parameters", "Parameters",
        "Copy this table as values, with its header, to portfolio.xlsx, or give it to REGION_LGD "
        "as its calibration.", [30, 11, *[10] * 5, 7, 11, 11, 52],
    )  # fmt: skip
    kit.add_status(sheet, "B4:L4", _status(), "parameters_status", "Calibration")
    percent, note = style.FINE_PERCENT, style.INDENTED | {"indent": 2}
    looks = [style.TEXT, style.TEXT, percent, style.FINE_DECIMAL, percent, percent, percent,
             style.INTEGER, style.RIGHT, style.RIGHT, note]  # fmt: skip
    call = "REGION_CALIBRATE(indices,drift_used,idio_vol_used,national_used)"
    ready = 'calibration_reason="OK"'
    table = kit.add_array(sheet, "B6", call, MAX_PLACES + 1, looks, when=ready, header=True)
    sheet.define("calibration", table)
    rows = replace(table, top=table.top + 1)
    sheet.define("place_rows", rows)
    kit.rule_filled_rows(sheet, rows)


def _status() -> str:
    terms = 'LGD_WHY("EXPECTED_LGD",0.8,0,0.2,k_used,r_used,td_used,tl_used)'
    cut = 'SUMPRODUCT(--ISNUMBER(SEARCH("cut from",INDEX(place_rows,0,11))))>0'
    period = f'{parameter("first", 1)}&" to "&{parameter("last", 1)}'
    cases = [
        ('obstacle<>"nothing"', "obstacle"),
        ('fit_reason<>"OK"', '"Nothing is calibrated until every series fits. "&fit_reason'),
        ('AND(has_national=0,last_period<>"")',
         '"Pick the national series on Settings: each trend is measured against it."'),
        ("has_national=0", '"Over the periods that all series share: "&'
         'LGD_WHY("REGION_CALIBRATE",indices,0,0,national_or_first)'),
        ("NOT(ISNUMBER(drift_used))", '"There is no drift; see the Default rates sheet."'),
        ('calibration_reason<>"OK"', "calibration_reason"),
        (f'{terms}<>"OK"', f'"On Settings, "&{terms}'),
        ('AND(LEFT(drift_status,2)<>"OK",LEFT(drift_status,4)<>"Note")', "drift_status"),
        ("is_sample=1", '"Note: these parameters come from a synthetic sample."'),
        (cut, f'"Note: the parameters use the shared periods, "&{period}&", while Tables 2 to 5 '
         'use the whole of each series."'),
        ('LEFT(drift_status,2)<>"OK"', "drift_status"),
    ]  # fmt: skip
    return "=" + kit.first_of(cases, '"OK: "&place_count&" places calibrated."')
