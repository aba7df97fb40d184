"""The sheets that people fill: Tape, Settings and Calibration."""

from lgd_xl.tables import vocabulary
from lgd_xl.templates import kit
from lgd_xl.templates.kit import Column, Input, style
from lgd_xl.templates.kit.terms import SALE, SALE_INPUTS, add_defaulted_inputs
from lgd_xl.templates.portfolio.sample import ID_PREFIX, synthetic_tape

CAPACITY, WIDTH, FIRST_ROW = 2000, 26, 7
_PLACES, _PARAMETERS = 100, 12
_UNITS = kit.one_of(["automatic", "fraction", "percent"])
_ROLES = (
    (vocabulary.LOAN_ID, "Optional."),
    (vocabulary.LTV, "Without it: balance, or else ead, over property_value."),
    (vocabulary.BALANCE, "Stands in for a missing ead column."),
    (vocabulary.PROPERTY_VALUE, "Needed only without ltv."),
    (vocabulary.REGION, "Without it, every loan takes the region above."),
    (vocabulary.SETTLEMENT, "capital, city or village."),
    (vocabulary.EAD, "The exposure. Without it or balance, each loan counts as 1."),
    (vocabulary.PD, "Needed for the expected loss."),
)


def region_lgd(opening: str, loan: str, shock: str, closing: str = "") -> str:
    """A call of REGION_LGD, or of LGD_WHY on it, with the pasted calibration if there is one."""
    call = f"{opening}{loan},{SALE},{shock}"
    return f"IF(own_calibration=1,{call},calibration){closing},{call}){closing})"


def add_tape(book: kit.Book) -> None:
    sheet = book.sheet(
        "Tape", "Your loans",
        f"Clear the yellow cells (do not delete rows), then paste up to {CAPACITY:,} loans as "
        "values, with their header in B6. Columns may be in any order.",
        [16, 23, *[12] * (WIDTH - 2)], takes_input=True,
    )  # fmt: skip
    kit.add_status(sheet, "B4:K4", "=portfolio_status")
    looks = [style.TEXT] * WIDTH
    kit.add_paste_area(sheet, f"B{FIRST_ROW - 1}", "tape", CAPACITY, looks, synthetic_tape())
    sheet.freeze(f"A{FIRST_ROW}")
    sheet.print_top("A1:K36")


def add_settings(book: kit.Book) -> None:
    sheet = book.sheet(
        "Settings", "Settings", "The terms of the sale, and how the tape is read.",
        [34, 18, 18, 62], takes_input=True,
    )  # fmt: skip
    entries = [
        *SALE_INPUTS,
        Input("House price shock", "shock", 0.0, style.PERCENT, kit.between(-0.8, 1, percent=True),
              "For every loan; -20% makes each sale price a fifth lower."),
        Input("Region, if the tape has none", "region", "Aggregate", style.RIGHT,
              {"validate": "any"}, "A built-in region, or one from Calibration."),
        Input("LTVs are written as", "ltv_unit", "automatic", style.RIGHT, _UNITS,
              "0.8 is a fraction, 80 percent. Automatic: percent if most are over 3."),
        Input("PDs are written as", "pd_unit", "automatic", style.RIGHT, _UNITS,
              "Automatic: percent if more than a tenth are over 1."),
    ]  # fmt: skip
    add_defaulted_inputs(sheet, "B4", entries)

    sheet.heading("B14:E14", "Columns: type your header where it is not recognised")
    columns = [
        Column("Column"),
        Column("Your header", style.INPUT | style.RIGHT),
        Column("Position in the tape", style.number('0;;"not found"')),
        Column("Meaning", style.NOTE | style.INDENTED),
    ]
    rows = [(role.name, None, _position(role), note) for role, note in _ROLES]
    table = kit.add_table(sheet, "B15", columns, rows)
    for position, (role, _) in enumerate(_ROLES):
        sheet.define(f"{role.name}_heading", table.cell(position, 1))
        sheet.define(f"{role.name}_column", table.cell(position, 2))
    unfound = f'SUMPRODUCT(({table.column(1).local}<>"")*({table.column(2).local}=0))'

    sheet.heading("B25:E25", "What follows from these")
    steps = (
        ("Column of the exposure", "exposure_column", "IF(ead_column>0,ead_column,balance_column)"),
        ("Column of the debt", "debt_column", "IF(balance_column>0,balance_column,ead_column)"),
        ("LTVs are divided by", "ltv_scale", _scale("ltv", 3, 0.5)),
        ("PDs are divided by", "pd_scale", _scale("pd", 1, 0.1)),
        ("1 with a pasted calibration", "own_calibration", "IF(COUNTA(calibration)>0,1,0)"),
        ("Sample loans in the tape", "sample_loans", f'COUNTIF(tape_rows,"{ID_PREFIX}*")'),
        ("Rows in the tape", "tape_count", "SUM(loan_filled)"),
    )
    results = [kit.Result(label, f"={f}", style.INTEGER, name=name) for label, name, f in steps]
    kit.add_results(sheet, "B26:C26", results)
    sheet.put("B33", "What stops the scoring", style.BODY)
    sheet.put("C33:E33", f"={_obstacle(unfound)}", style.BODY | style.WRAPPED, "obstacle")
    sheet.height(33, 30)


def _position(role: vocabulary.ColumnName) -> str:
    words = [word.strip().replace("_", " ") for word in (role.name, *role.synonyms.split(","))]
    # As header_key does: a unit in brackets or after a comma is no part of the name.
    spaced = 'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE(tape_header,"_"," "),"-"," "),"%","")'
    bare = f'TRIM(LEFT({spaced},FIND("(",SUBSTITUTE({spaced},",","(")&"(")-1))'
    own, known = kit.quoted(words[0]), "{" + ",".join(map(kit.quoted, words)) + "}"
    back = f"({WIDTH + 2}-COLUMN(tape_header))"
    by_name = f"SUMPRODUCT(MAX(({bare}={own})*{back}))"
    by_synonym = f"SUMPRODUCT(MAX(ISNUMBER(MATCH({bare},{known},0))*{back}))"
    return (
        f'=IF(C{{row}}<>"",IFERROR(MATCH(C{{row}},tape_header,0),0),'
        f"MOD({WIDTH + 1}-IF({by_name}>0,{by_name},{by_synonym}),{WIDTH + 1}))"
    )


def _scale(role: str, limit: float, share: float) -> str:
    cells = f"INDEX(tape_rows,0,{role}_column)"
    cases = [
        (f'OR({role}_column=0,{role}_unit_used="fraction")', "1"),
        (f'{role}_unit_used="percent"', "100"),
        (f'COUNTIF({cells},">{limit}")>MAX(1,{share}*COUNT({cells}))', "100"),
    ]
    return kit.first_of(cases, "1")


def _obstacle(unfound: str) -> str:
    terms = f'LGD_WHY("REGION_LGD",0.8,"National","all",{SALE},shock_used)'
    cases = [
        (kit.overflows("tape"), f"The tape has more than {CAPACITY:,} rows or {WIDTH} columns, "
         "so no total is shown. Paste fewer, or run lgd-xl score on the file."),
        (kit.overflows("calibration"), f"The calibration has more than {_PLACES} rows or "
         f"{_PARAMETERS} columns; paste only the regions that the tape uses."),
        ("COUNTA(tape_rows)=0", "The tape is empty; paste your loans with their header in B6."),
        (f"{unfound}>0", "A header typed on Settings is not in the tape; correct it or empty it."),
        ("ltv_column+debt_column*property_value_column=0", "The tape needs an ltv column, or "
         "balance and property_value. Put its header in row 6, or name the columns on Settings."),
        ("AND(sample_loans>0,sample_loans<tape_count)",
         "Synthetic sample loans are mixed with yours; clear the tape and paste again."),
    ]  # fmt: skip
    worded = [(condition, kit.quoted(text)) for condition, text in cases]
    return kit.first_of([*worded, (f'{terms}<>"OK"', f'"On Settings, "&{terms}')], '"nothing"')


def add_calibration(book: kit.Book) -> None:
    sheet = book.sheet(
        "Calibration", "Your own parameters",
        "Optional. Paste the Parameters table of calibration.xlsx, or a result of "
        "REGION_CALIBRATE, as values with its header in B6.",
        [28, *[11] * (_PARAMETERS - 1)], takes_input=True,
    )  # fmt: skip
    status = (
        '=IF(own_calibration=1,"Note: the pasted calibration replaces the built-in regions.",'
        '"OK: the built-in Hungarian parameters are in use.")'
    )
    kit.add_status(sheet, "B4:M4", status, "calibration_status", "Parameters")
    kit.add_paste_area(sheet, "B6", "calibration", _PLACES, [style.TEXT] * _PARAMETERS)
    sheet.print_top("A1:M30")
