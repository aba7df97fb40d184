"""The Summary sheet: totals, price shocks, and the book by LTV band and by region."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Axis, Column, Result, Series, style
from lgd_xl.templates.portfolio.inputs import CAPACITY, FIRST_ROW, region_lgd

_SHOCKS = (-0.4, -0.3, -0.2, -0.1, 0.0, 0.1, 0.2)
_EDGES = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
_REGIONS = 22
_MEASURES = [
    Column("Loans", style.AMOUNT),
    Column("Exposure", style.AMOUNT),
    Column("Mean LGD", style.PERCENT),
    Column("Expected loss", style.AMOUNT),
]
_EXPOSURE = "loan_scored,loan_exposures"
_ANY_PD = "COUNT(loan_losses)>0"


def _shown(formula: str, condition: str = "TRUE") -> str:
    """No total is shown while part of the tape is unread."""
    return f'=IF(AND(obstacle="nothing",{condition}),{formula},"")'


def add(book: kit.Book) -> None:
    sheet = book.sheet(
        "Summary", "The portfolio", "Totals, price shocks, and the loans by LTV band and region.",
        [23, 16, 16, 14, 16, 2, 32, 32], landscape=False, takes_input=True,
    )  # fmt: skip
    kit.add_status(sheet, "B4:I4", _status(), "portfolio_status", "Tape")
    sheet.height(4, 44)
    _add_totals(sheet)
    _add_shocks(sheet)
    _add_bands(sheet)
    _add_regions(sheet)


def _status() -> str:
    notes = (
        ("sample_loans>0", '" The loans are a synthetic sample."'),
        ("ltv_scale=100", '" LTVs are read as whole percent."'),
        ("pd_scale=100", '" PDs are read as whole percent."'),
        ("exposure_column=0", '" With no exposure column, each loan counts as 1."'),
        ("region_column=0", '" With no region column, all take "&region_used&"."'),
        ("loans_without_pd>0", '" The expected loss leaves out "&loans_without_pd&" with no PD."'),
        ("shock_used<>0", '" Prices are shocked by "&ROUND(100*shock_used,2)&"%."'),
    )
    remarks = "&".join(f'IF({condition},{text},"")' for condition, text in notes)
    first = "MATCH(1,INDEX(loan_filled-loan_scored,0),0)"
    left_out = (
        '"The totals leave out "&loans_left_out&" of "&tape_count&" rows; see Loans. Row "'
        f'&({first}+{FIRST_ROW - 1})&": "&INDEX(loan_problems,{first})&{remarks}'
    )
    scored = f'IF({remarks}="","OK","Note")&": all "&loans_scored&" rows are scored."&{remarks}'
    cases = [('obstacle<>"nothing"', "obstacle"), ("loans_left_out>0", left_out)]
    return "=" + kit.first_of(cases, scored)


def _add_totals(sheet: kit.Sheet) -> None:
    sheet.heading("B6:F6", "Totals")
    exposure = f"SUMPRODUCT({_EXPOSURE})"
    results = [
        Result("Loans scored", _shown("SUM(loan_scored)"), style.AMOUNT, name="loans_scored"),
        Result("Exposure", _shown(exposure), style.AMOUNT, name="total_exposure"),
        Result("Mean LTV", _shown(f"SUMPRODUCT({_EXPOSURE},loan_ltvs)/{exposure}", f"{exposure}>0"),
               style.PERCENT, "Weighted by exposure.", "mean_ltv"),
        Result("Mean LGD", _shown(f"SUMPRODUCT({_EXPOSURE},loan_lgds)/{exposure}", f"{exposure}>0"),
               style.PERCENT, "Weighted by exposure.", "mean_lgd", key=True),
        Result("Expected loss", _shown("SUM(loan_losses)", _ANY_PD), style.AMOUNT,
               "Exposure × PD × LGD.", "total_loss", key=True),
        Result("Scored, but with no PD", _shown("loans_scored-COUNT(loan_losses)"), style.AMOUNT,
               "Not in the expected loss.", "loans_without_pd"),
        Result("Rows left out", _shown("tape_count-loans_scored"), style.AMOUNT,
               "Not in any total; Loans says why.", "loans_left_out"),
        Result("Their exposure", _shown('SUMIFS(loan_exposures,loan_scored,0,loan_exposures,">0")'),
               style.AMOUNT, "Where it can be read.", "exposure_left_out"),
    ]  # fmt: skip
    kit.add_results(sheet, "B7:F7", results)


def _add_shocks(sheet: kit.Sheet) -> None:
    sheet.heading("B16:F16", "If house prices change (in place of the shock on Settings)")
    loans = "loan_ltv_used,loan_region_used,loan_settlement_used"

    def total(weights: str) -> str:
        return region_lgd(f"SUMPRODUCT({weights},REGION_LGD(", loans, "B{row}", ")")

    ready = "ISNUMBER(B{row}),ISNUMBER(mean_lgd)"
    formulas = (
        _shown(f"{total(_EXPOSURE)}/total_exposure", ready),
        _shown("C{row}*total_exposure", ready),
        _shown(total(f"{_EXPOSURE},loan_pds"), f"{ready},{_ANY_PD}"),
        _shown("E{row}/total_loss-1", "ISNUMBER(E{row}),SUM(loan_losses)>0"),
    )
    change = style.number("+0%;-0%;0%")
    columns = [
        Column("Price change", style.INPUT | change | style.TEXT),
        Column("Mean LGD", style.PERCENT),
        Column("Loss if all default", style.AMOUNT),
        Column("Expected loss", style.AMOUNT),
        Column("Against the total", change),
    ]
    table = kit.add_table(sheet, "B17", columns, [(shock, *formulas) for shock in _SHOCKS])
    sheet.worksheet.data_validation(*table.column(0).corners, kit.between(-1, 1, percent=True))
    sheet.define("shock_table", table)
    kit.add_chart(
        sheet, "H6:I24", "lines", "LGD under a price shock", Axis("Change in house prices", "0%"),
        Axis("Mean LGD", "0%", 0), [Series("Mean LGD", table.column(0), table.column(1))],
    )  # fmt: skip


def _add_bands(sheet: kit.Sheet) -> None:
    sheet.heading("B26:F26", "By LTV band")
    weights = ("loan_scored", _EXPOSURE, f"{_EXPOSURE},loan_lgds", "loan_losses")
    totals = [kit.band_totals("loan_ltv_used", _EDGES, weight) for weight in weights]
    rows = [
        (label, _shown(count), _shown(exposure), _shown(f"{lost}/D{{row}}", "N(D{row})>0"),
         _shown(loss, _ANY_PD))
        for label, count, exposure, lost, loss in zip(kit.band_labels(_EDGES), *totals, strict=True)
    ]  # fmt: skip
    table = kit.add_table(sheet, "B27", [Column("LTV"), *_MEASURES], rows)
    sheet.define("band_table", table)
    for place, index, what in (("H26:I42", 2, "Exposure"), ("H44:I61", 4, "Expected loss")):
        series = [Series(what, table.column(0), table.column(index), style.TEAL)]
        axes = Axis("Loan-to-value"), Axis(what, "#,##0", 0)
        kit.add_chart(sheet, place, "columns", f"{what} by LTV band", *axes, series)


def _add_regions(sheet: kit.Sheet) -> None:
    sheet.heading("B37:F37", "By region, as the tape spells it")

    def measures(among: str) -> list[kit.Value]:
        named = 'B{row}<>""'
        return [
            _shown(f"SUMPRODUCT({among},loan_scored)", named),
            _shown(f"SUMPRODUCT({among},{_EXPOSURE})", named),
            _shown(f"SUMPRODUCT({among},{_EXPOSURE},loan_lgds)/D{{row}}", "N(D{row})>0"),
            _shown(f"SUMPRODUCT({among},loan_losses)", f"{named},{_ANY_PD}"),
        ]

    rows = []
    for last in range(38, 39 + _REGIONS):
        unlisted = f"ISNA(MATCH(loan_region_used,B$38:B{last},0))"
        if last < 38 + _REGIONS:
            back = f"SUMPRODUCT(MAX({unlisted}*({CAPACITY + FIRST_ROW}-ROW(loan_scored))))"
            name = f'IF({back}=0,"",INDEX(loan_region_used,{CAPACITY + 1}-{back}))'
            label = _shown(name, f'B{last}<>""')
            rows.append([label, *measures("--(loan_region_used=B{row})")])
        else:
            label = _shown('"All others"', f"SUM(C39:C{last})<SUM(loan_scored)")
            rows.append([label, *measures(f"--{unlisted}")])
    table = kit.add_table(sheet, "B38", [Column("Regions"), *_MEASURES], rows, spare_rows=True)
    sheet.define("region_table", table)
