"""The terms of the sale, as inputs that take the paper's value while they are empty."""

from collections.abc import Sequence
from dataclasses import replace

from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R, DEFAULT_TD, DEFAULT_TL
from lgd_xl.templates.kit import style
from lgd_xl.templates.kit.inputs import Input, add_input, between
from lgd_xl.templates.kit.sheet import Sheet
from lgd_xl.templates.kit.tables import Column, add_table

SALE = "k_used,r_used,td_used,tl_used"
SALE_INPUTS = (
    Input("Forced-sale discount and costs (k)", "k", DEFAULT_K, style.PERCENT,
          between(0, 1, percent=True), "Share of the price that the lender does not receive."),
    Input("Discount rate (r)", "r", DEFAULT_R, style.PERCENT,
          between(-0.2, 1, percent=True), "Annual, continuous; from the sale back to the default."),
    Input("Years to default (td)", "td", DEFAULT_TD, style.DECIMAL,
          between(0, 30), "Counted from today."),
    Input("Years to sale (tl)", "tl", DEFAULT_TL, style.DECIMAL,
          between(0, 30), "Counted from today, not from the default."),
)  # fmt: skip


def add_defaulted_inputs(sheet: Sheet, corner: str, entries: Sequence[Input]) -> None:
    """Four columns. Type in `NAME_input`; formulas read `NAME_used`, which is never empty."""
    columns = [
        Column("Assumption"),
        Column("Input", style.RIGHT),
        Column("In use", style.RIGHT),
        Column("Meaning", style.NOTE | style.INDENTED),
    ]
    table = add_table(sheet, corner, columns, [(e.label, None, None, e.note) for e in entries])
    for position, entry in enumerate(entries):
        typed = f"{entry.name}_input"
        add_input(sheet, table.cell(position, 1), replace(entry, name=typed))
        default = f'"{entry.value}"' if isinstance(entry.value, str) else entry.value
        used = f'=IF({typed}="",{default},{typed})'
        sheet.put(table.cell(position, 2), used, style.BODY | entry.look, f"{entry.name}_used")
