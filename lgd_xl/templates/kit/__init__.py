"""What every template is made of, so that they look and behave alike. See docs/templates.md."""

from lgd_xl.templates.kit import style
from lgd_xl.templates.kit.about import write_about
from lgd_xl.templates.kit.book import Book
from lgd_xl.templates.kit.charts import Axis, Series, add_chart
from lgd_xl.templates.kit.checks import add_check, add_status
from lgd_xl.templates.kit.inputs import Input, add_input, add_inputs, between, one_of
from lgd_xl.templates.kit.sheet import Area, Sheet, Value
from lgd_xl.templates.kit.tables import Column, Result, add_results, add_table

__all__ = [
    "Area", "Axis", "Book", "Column", "Input", "Result", "Series", "Sheet", "Value", "add_chart",
    "add_check", "add_input", "add_inputs", "add_results", "add_status", "add_table", "between",
    "one_of", "style", "write_about",
]  # fmt: skip
