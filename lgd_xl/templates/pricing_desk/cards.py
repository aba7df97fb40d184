"""The sheets with a row for each place: the rate card and the LTV limits."""

from collections.abc import Sequence

from lgd_xl.models import ranges
from lgd_xl.templates import kit
from lgd_xl.templates.kit import Input, style
from lgd_xl.templates.pricing_desk import places
from lgd_xl.templates.pricing_desk.assumptions import ARE_EXAMPLES
from lgd_xl.templates.pricing_desk.calls import OK, call, percent, why
from lgd_xl.templates.pricing_desk.places import CAPACITY, EVERY_PLACE, READY, listed

_LTVS = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
_TARGETS = (0.05, 0.1, 0.2, 0.3, 0.4)
_PRINTED = 20  # Places that fill one page.
_SALE = {"td": "limit_td", "tl": "limit_tl"}


def add_axis(sheet: kit.Sheet, place: str, name: str, values: Sequence[float],
             look: style.Style, high: float) -> None:  # fmt: skip
    """A row or column of a table's headings that people may change."""
    area = sheet.area(place)
    for index, value in enumerate(values):
        cell = area.column(index) if area.top == area.bottom else area.row(index)
        sheet.put(cell, value, style.INPUT | look | {"bold": True})
    sheet.worksheet.data_validation(*area.corners, kit.between(0, high, percent=True))
    sheet.define(name, area)


def add_reason(sheet: kit.Sheet, place: str, name: str, formula: str) -> None:
    """Out of sight, so that a status can use one call twice."""
    sheet.put(place, f"={formula}", style.number(";;;"), name)


def _lay_out_rows(sheet: kit.Sheet, place: str) -> None:
    """Rule the rows that hold a place and print a page of them, saying so if there are more."""
    area = sheet.area(place)
    sheet.worksheet.print_area(0, 0, area.top + _PRINTED - 1, area.right)
    more = f"The first {_PRINTED} rows print; clear the print area to print every place."
    beyond = f'SUMPRODUCT(--(B{area.top + _PRINTED + 1}:B{area.bottom + 1}<>""))>0'
    sheet.put("F3:K3", f'=IF({beyond},"{more}","")', style.NOTE | style.RIGHT)
    sheet.shade(area, f'$B{area.top + 1}<>""', style.BODY)


def add_rate_card(book: kit.Book) -> None:
    sheet = book.sheet(
        "Rate card", "Rate card", "Break-even rates by LTV and place, on the other terms of the "
        "quote. Amber is above the LTV cap.", [28, 13, *[11] * len(_LTVS)], one_page=False,
        takes_input=True,
    )  # fmt: skip
    grid = {**EVERY_PLACE, "amount": "1", "ltv": "card_ltvs", "rate": '""'}
    grid["field"] = '"break_even_rate"'
    reason = f"IF({READY},{why('LOAN_PRICE', **grid)},calibration_reason)"
    add_reason(sheet, "B3", "card_reason", reason)
    terms = (
        'months_used&" months, "&IF(kind_used="","annuity",kind_used)&", PD "&'
        f'{percent("pd_used")}&", funding "&{percent("funding_used")}&", hurdle "&'
        f'{percent("hurdle_used", 1)}&"."'
    )
    start = f'IF({ARE_EXAMPLES},"Note: funding and hurdle are examples. ","OK: ")'
    status = f'=IF(card_reason={OK},{start}&IFERROR({terms},""),card_reason)'
    kit.add_status(sheet, "B4:K4", status, "card_status", "Rate card")
    sheet.put("D5:K5", "Loan-to-value", style.NOTE | {"align": "center"})
    add_axis(sheet, "D6:K6", "card_ltvs", _LTVS, style.WHOLE_PERCENT, 2)
    places.add_labels(sheet, 6)
    rates = kit.add_array(
        sheet, "D7", listed(call("LOAN_PRICE", **grid)), CAPACITY,
        [style.FINE_PERCENT] * len(_LTVS), when=READY,
    )  # fmt: skip
    sheet.define("rate_card", rates)
    sheet.shade(rates, "AND(ISNUMBER(D7),D$6>cap_used)", style.CAUTION | style.BODY)
    _lay_out_rows(sheet, f"B7:K{6 + CAPACITY}")
    sheet.freeze("A7")


def add_limits(book: kit.Book) -> None:
    sheet = book.sheet(
        "LTV limits", "Highest LTV for a target LGD", "The highest LTV in each place that keeps "
        "the expected LGD within each target. Amber is tighter than the LTV cap.",
        [28, 13, *[11] * len(_TARGETS), 2, 15, 15], one_page=False, takes_input=True,
    )  # fmt: skip
    years = Input("Years to default", "limit_td_input", 1, style.DECIMAL, kit.between(0, 30),
                  "On today's balance; Assumptions sets the sale. Empty is 1.")  # fmt: skip
    kit.add_inputs(sheet, "B6:K6", [years])
    add_reason(sheet, "C3", "limit_td", 'IF(limit_td_input="",1,limit_td_input)')
    add_reason(sheet, "D3", "limit_tl", 'IFERROR(limit_td+sale_lag_used,"not a number")')
    curve = {"target_lgd": "target_lgds", "mu": "place_mus", "sigma": "place_sigmas", **_SALE}
    at_cap = {**EVERY_PLACE, **_SALE, "ltv": "cap_used", "shock": "0"}
    add_reason(sheet, "E3", "at_cap_reason", why("LGD_DOWNTURN", **at_cap))
    cases = [(f"NOT({READY})", "calibration_reason"), (f"at_cap_reason<>{OK}", "at_cap_reason")]
    add_reason(sheet, "B3", "limits_reason", kit.first_of(cases, why("LGD_MAX_LTV", **curve)))
    sale = '"OK: default in year "&ROUND(limit_td,2)&", sale in year "&ROUND(limit_tl,2)&"."'
    status = f"=IF(limits_reason={OK},{sale},limits_reason)"
    kit.add_status(sheet, "B4:K4", status, "limits_status", "LTV limits")

    caption = style.NOTE | {"align": "center"}
    sheet.put("D8:H8", "Target LGD", caption)
    sheet.put("J8:K8", "LGD at the LTV cap", caption)
    add_axis(sheet, "D9:H9", "target_lgds", _TARGETS, style.PERCENT, 1)
    places.add_labels(sheet, 9)
    look = style.number(f'[>={ranges.LTV.high:g}]"no limit";0.0%')
    ready = f"AND({READY},at_cap_reason={OK})"
    highest = listed(call("LGD_MAX_LTV", **curve))
    limits = kit.add_array(sheet, "D10", highest, CAPACITY, [look] * len(_TARGETS), when=ready)
    sheet.define("ltv_limits", limits)
    sheet.shade(limits, "AND(ISNUMBER(D10),D10<cap_used)", style.CAUTION | style.BODY)
    for column, title, function in (
        ("J", "Expected", "REGION_LGD"),
        ("K", "Downturn", "LGD_DOWNTURN"),
    ):
        sheet.put(f"{column}9", title, style.HEADER | style.RIGHT)
        lgds = listed(call(function, **at_cap))
        area = kit.add_array(sheet, f"{column}10", lgds, CAPACITY, [style.PERCENT], when=ready)
        sheet.define(f"{title.lower()}_at_cap", area)
    _lay_out_rows(sheet, f"B10:K{9 + CAPACITY}")
    sheet.freeze("A10")


def add_curves(list_sheet: kit.Sheet) -> None:
    """Each place's mu and sigma at the sale, beside the list of places."""
    for column, field in (("K", "mu"), ("L", "sigma")):
        list_sheet.put(f"{column}9", field, style.HEADER | style.RIGHT)
        values = call("REGION_PARAMS", **EVERY_PLACE, field=f'"{field}"', tl="limit_tl")
        looks = [style.BODY | style.FINE_PERCENT]
        area = kit.add_array(list_sheet, f"{column}10", values, CAPACITY, looks, when=READY)
        list_sheet.define(f"place_{field}s", area)
