"""The Assumptions sheet, and the names by which the other sheets use it."""

from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R, DEFAULT_TD, DEFAULT_TL
from lgd_xl.models.collateral.published import DRIFT, IDIO_VOL
from lgd_xl.templates.kit import (
    Book,
    Column,
    Input,
    Sheet,
    add_input,
    add_status,
    add_table,
    between,
    style,
)
from lgd_xl.templates.regional_lgd.edition import Edition, Terms

SALE = Terms().sale
# A price shock multiplies the sale price, so it adds its logarithm to mu.
PLUS_SHOCK = "+LN(1+shock_used)"

_SALE = {
    "k": Input(
        "Forced-sale discount and costs (k)", "sale_cost", DEFAULT_K, style.PERCENT,
        between(0, 1, percent=True), "Share of the home's price that the lender does not receive.",
    ),
    "r": Input(
        "Discount rate (r)", "discount_rate", DEFAULT_R, style.PERCENT,
        between(-0.2, 1, percent=True), "Annual, continuous; from the sale back to the default.",
    ),
    "td": Input(
        "Years to default (td)", "years_to_default", DEFAULT_TD, style.DECIMAL,
        between(0, 30), "Counted from today.",
    ),
    "tl": Input(
        "Years to sale (tl)", "years_to_sale", DEFAULT_TL, style.DECIMAL,
        between(0, 30), "Counted from today, not from the default. mu and sigma follow it.",
    ),
    "shock": Input(
        "House price shock", "price_shock", 0.0, style.PERCENT,
        between(-0.8, 1, percent=True), "-20% makes every sale price a fifth lower.",
    ),
}  # fmt: skip
_CALIBRATION = {
    "drift": Input(
        "Return on defaulted collateral", "collateral_drift", DRIFT, style.FINE_PERCENT,
        between(-0.2, 0.2, percent=True), "Annual log return, weighted by default rates.",
    ),
    "idio_vol": Input(
        "Volatility of a single home", "home_volatility", IDIO_VOL, style.PERCENT,
        between(0, 0.5, percent=True), "Annual, around its index.",
    ),
}  # fmt: skip


def as_published(*symbols: str) -> str:
    """A condition that holds while these assumptions have the paper's values."""
    return f"AND({','.join(f'{symbol}_used={symbol}_paper' for symbol in symbols)})"


def add_reminder(sheet: Sheet, place: str) -> None:
    """The assumptions in a line, so that a printed page can be read alone."""
    sheet.put(
        place,
        '="Assumptions: sale discount "&ROUND(100*k_used,2)&"%, discount rate "'
        '&ROUND(100*r_used,2)&"%, default in year "&ROUND(td_used,2)&", sale in year "'
        '&ROUND(tl_used,2)&", price shock "&ROUND(100*shock_used,2)&"%."',
        style.NOTE,
    )


def add(book: Book, edition: Edition) -> None:
    sheet = book.sheet(
        "Assumptions",
        "Assumptions",
        "The terms of the sale and of the calibration. An empty input takes the paper's value.",
        [34, 11, 11, 11, 60],
        takes_input=True,
    )
    _add_group(sheet, 6, "The sale: for every LGD in this workbook", _SALE, edition)
    calibrated = f"The calibration: for {edition.calibrated_sheets} only"
    _add_group(sheet, 14, calibrated, _CALIBRATION, edition)
    sheet.paragraph(
        "B19:F19",
        "The built-in regions carry the paper's calibration, so these two do not move the "
        "other sheets, or the live columns of Tables 6, 7 and 8.",
    )
    why = edition.why_assumptions()
    add_status(
        sheet,
        "B4:F4",
        f'=IF({why}<>"OK",{why},IF(COUNT(drift_used,idio_vol_used)<2,'
        '"The calibration has an input that is not a number; type it again.",'
        f'IF({as_published(*_SALE, *_CALIBRATION)},"OK: these are the paper\'s assumptions.",'
        '"Note: these assumptions differ from the paper\'s. Empty an input to restore it.")))',
        "assumptions_status",
        "Assumptions",
    )


def _add_group(
    sheet: Sheet, row: int, title: str, entries: dict[str, Input], edition: Edition
) -> None:
    sheet.heading(f"B{row}:F{row}", title)
    columns = [
        Column("Assumption"),
        *(Column(header, style.RIGHT) for header in ("Input", "Paper", "In use")),
        Column("Meaning", style.NOTE | style.INDENTED),
    ]
    rows = [(entry.label, None, None, None, entry.note) for entry in entries.values()]
    table = add_table(sheet, f"B{row + 1}", columns, rows)
    for position, (symbol, entry) in enumerate(entries.items()):
        look, paper = style.BODY | entry.look, f"{symbol}_paper"
        add_input(sheet, table.cell(position, 1), entry)
        sheet.put(table.cell(position, 2), entry.value, look | style.PUBLISHED, paper)
        # Hosts disagree on what an empty cell means to a function, so none is passed on.
        in_use = f'=IF({entry.name}="",{paper},{edition.accepted(symbol, entry.name)})'
        sheet.put(table.cell(position, 3), in_use, look, f"{symbol}_used")
