"""What every template is made of. See docs/templates/authoring.md."""

from lgd_xl.templates.kit import style
from lgd_xl.templates.kit.about import write_about
from lgd_xl.templates.kit.arrays import add_array
from lgd_xl.templates.kit.book import Book
from lgd_xl.templates.kit.charts import Axis, Series, add_chart
from lgd_xl.templates.kit.checks import add_check, add_status
from lgd_xl.templates.kit.formulas import first_of, percent, quoted, shown, why
from lgd_xl.templates.kit.histograms import band_labels, band_totals
from lgd_xl.templates.kit.inputs import Input, add_input, add_inputs, between, one_of
from lgd_xl.templates.kit.paste import add_paste_area, overflows
from lgd_xl.templates.kit.sheet import Area, Sheet, Value
from lgd_xl.templates.kit.tables import Column, Result, add_results, add_table, rule_filled_rows
from lgd_xl.templates.kit.tiles import Tile, add_tiles

__all__ = [
    "Area", "Axis", "Book", "Column", "Input", "Result", "Series", "Sheet", "Tile", "Value",
    "add_array", "add_chart", "add_check", "add_input", "add_inputs", "add_paste_area",
    "add_results", "add_status", "add_table", "add_tiles", "band_labels", "band_totals", "between",
    "first_of", "one_of", "overflows", "percent", "quoted", "rule_filled_rows", "shown", "style",
    "why", "write_about",
]  # fmt: skip
