"""The Default rates sheet: each year's rate beside the national return, and the drift."""

from lgd_xl.templates import kit
from lgd_xl.templates.calibration.data import MAX_YEARS, Data, synthetic_data
from lgd_xl.templates.calibration.history import level
from lgd_xl.templates.calibration.working import result
from lgd_xl.templates.kit import Column, Result, style

_OUTSIDE = "The index does not cover this year and the end of the one before."
_START = "INDEX(start_times,national_position)"


def add(book: kit.Book, data: Data) -> None:
    sheet = book.sheet(
        "Default rates", "Default rates",
        f"Optional. Clear the yellow cells, then paste up to {MAX_YEARS} years with their default "
        "rates under the header.", [10, 12], takes_input=True,
    )  # fmt: skip
    sheet.worksheet.set_column("D:K", 12)
    kit.add_status(sheet, "B4:K4", "=drift_status")
    looks = [style.PERIOD | style.TEXT, style.number("[<=1]0.00%;General")]
    kit.add_paste_area(sheet, "B6", "rates", MAX_YEARS, looks, data.rates)
    sheet.print_top("A1:K36")
    _add_drift(book)


def _add_drift(book: kit.Book) -> None:
    sheet = book.sheet(
        "Drift", "The drift of defaulted collateral",
        "The national index's return from one year's last period to the next, weighted by the "
        "default rate.", [20, 11, 10, 55, 9, 11], landscape=False,
    )  # fmt: skip
    kit.add_status(sheet, "B4:G4", _status(), "drift_status", "Default rates")
    step = f"ROUND((B{{row}}+1-{_START})*per_year-1,0)"
    inside = f"AND({step}>=per_year,{step}<{result('OU_FIT', 'n', 'national_position')})"
    growth = "/".join(level("national_position", s) for s in (step, f"{step}-per_year"))
    problem = kit.first_of(
        [
            ('B{row}&C{row}=""', '""'),
            ("NOT(ISNUMBER(B{row}))", '"The year must be a number, such as 2020, or a date."'),
            ("COUNTIF(rate_years,B{row})>1", '"The year is repeated; give one rate a year."'),
            ("NOT(ISNUMBER(C{row}))", '"The rate is empty or text; enter a number."'),
            ("OR(C{row}<0,C{row}>1)", '"The rate must be from 0 to 100%."'),
            ('D{row}=""', kit.quoted(_OUTSIDE)),
        ],
        '""',
    )
    rows = []
    for position in range(1, MAX_YEARS + 1):
        year, rate = (f"INDEX(rates_rows,{position},{column})" for column in (1, 2))
        rows.append((
            f'=IFERROR(IF(ISNUMBER({year}),IF({year}>9999,YEAR({year}),{year}),{year}&""),"error")',
            f'=IFERROR(IF(ISNUMBER({rate}),{rate}/rate_scale,{rate}&""),"error")',
            f'=IFERROR(IF(AND(has_national=1,B{{row}}=INT(B{{row}}),{inside}),LN({growth}),""),"")',
            f"={problem}",
            '=IF(AND(E{row}="",ISNUMBER(C{row})),C{row},0)',
            "=IF(F{row}>0,D{row},0)",
        ))  # fmt: skip
    hidden_zero = style.number("0.00%;-0.00%;")
    columns = [
        Column("Year"),
        Column("Default rate", style.FINE_PERCENT),
        Column("Log return", style.FINE_PERCENT),
        Column("Why it is left out", style.INDENTED),
        Column("Rate used", hidden_zero),
        Column("Return used", hidden_zero),
    ]
    table = kit.add_table(sheet, "B14", columns, rows, spare_rows=True)
    for index, name in ((0, "years"), (3, "problems"), (4, "weights"), (5, "returns")):
        sheet.define(f"rate_{name}", table.column(index))
    for row in range(table.top, table.bottom + 1):
        sheet.worksheet.set_row(row, 14)  # Low rows let the page print larger.
    sheet.print_top("A1:G60")
    _add_results(sheet)


def _add_results(sheet: kit.Sheet) -> None:
    sample = synthetic_data().rates[1:]
    pasted = "INDEX(rates_rows,0,2)"
    left = "+".join(f"COUNTIF(INDEX(rates_rows,{n},2),{r})" for n, (_, r) in enumerate(sample, 1))
    drift = kit.first_of(
        [
            ('drift_input<>""', "drift_input"),
            (f"OR({kit.overflows('rates')},COUNT(rates_header)=2)", '"none"'),
            ("OR(COUNTA(rates_rows)=0,AND(sample_rates>0,is_sample=0))", "paper_drift"),
            ("SUM(rate_weights)=0", 'IF(has_national=1,"none",paper_drift)'),
        ],
        "COLLATERAL_DRIFT(rate_returns,rate_weights)",
    )
    outside = f"SUMPRODUCT(--(rate_problems={kit.quoted(_OUTSIDE)}))"
    results = [
        Result("Drift in use", f"={drift}", style.FINE_PERCENT, "Annual.", "drift_used", key=True),
        Result("Years used", '=COUNTIF(rate_weights,">0")', style.INTEGER, name="years_used"),
        Result("Years outside the index", f"={outside}", style.INTEGER, name="years_outside"),
        Result("Faulty rows", '=SUMPRODUCT(--(rate_problems<>""))-years_outside', style.INTEGER,
               name="years_faulty"),
        Result("Rates are divided by", f'=IF(COUNTIF({pasted},">1")>1,100,1)', style.INTEGER,
               "100 if several are over 1. A common scale does not move the drift.", "rate_scale"),
        Result("Sample rates in place", f"={left}", style.INTEGER, name="sample_rates"),
    ]  # fmt: skip
    kit.add_results(sheet, "B6:G6", results)


def _status() -> str:
    paper = "the paper's drift for Hungary, -0.16% a year, is used"
    cases = [
        ('drift_input<>""', '"Note: the drift typed on Settings is used, not the default rates."'),
        (kit.overflows("rates"), f'"There are more than {MAX_YEARS} rows or two columns of default '
         'rates; paste one rate a year."'),
        ("COUNT(rates_header)=2", '"A year and its rate are in the header row; paste them lower."'),
        ("COUNTA(rates_rows)=0",
         f'"Note: with no default rates, {paper}. Paste yours, or type a drift on Settings."'),
        ("AND(sample_rates>0,is_sample=0)", '"Synthetic default rates are still there, so none is '
         f'read and {paper}. Clear them, then paste yours."'),
        ("has_national=0", '"The rates cannot be used until the indices are calibrated."'),
        ("years_used=0", '"No default rate is matched with a return. See Drift and Figures, or '
         'type a drift on Settings."'),
        ("years_faulty>0",
         '"The drift leaves out "&years_faulty&" faulty rows; the Drift sheet says why."'),
        ("sample_rates>0", '"Note: the default rates are a synthetic sample."'),
        ("years_outside>0", '"Note: the drift uses "&years_used&" years, and leaves out "'
         '&years_outside&" that the index does not cover."'),
    ]  # fmt: skip
    return "=" + kit.first_of(cases, '"OK: the drift uses "&years_used&" years."')
