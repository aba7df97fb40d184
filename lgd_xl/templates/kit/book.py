"""A workbook under construction."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import xlsxwriter

from lgd_xl.templates.kit import style
from lgd_xl.templates.kit.sheet import Canvas, Sheet

# Fixed, so that the same source always gives the same file.
_CREATED = datetime(2026, 1, 1, tzinfo=UTC)


class _Workbook(xlsxwriter.Workbook):  # type: ignore[misc]
    """XlsxWriter has no option for a name's comment, which Excel shows as a LAMBDA's help."""

    name_comments: dict[str, str]

    def _write_defined_name(self, defined_name: list[Any]) -> None:
        name, _, formula, _ = defined_name
        if comment := self.name_comments.get(name):
            self._xml_data_element("definedName", formula, [("name", name), ("comment", comment)])
        else:
            super()._write_defined_name(defined_name)


class Book:
    """Starts with an About sheet, which `write_about` fills once the other sheets exist."""

    def __init__(self, title: str) -> None:
        self._file = io.BytesIO()
        workbook = _Workbook(self._file, {"in_memory": True})
        workbook.name_comments = {}
        workbook.set_properties({"title": title, "author": "lgd-xl", "created": _CREATED})
        workbook.set_size(2400, 1400)
        self.title = title
        self.canvas = Canvas(workbook)
        self.sheets: list[Sheet] = []
        self.about = self.sheet("About", title, "", [24, 108], landscape=False)

    def sheet(
        self,
        name: str,
        title: str,
        summary: str,
        widths: Sequence[float],
        *,
        landscape: bool = True,
        one_page: bool = True,
        takes_input: bool = False,
    ) -> Sheet:
        """Add a sheet. Column A is a margin, `widths` start at B, and rows 1 and 2 are taken."""
        sheet = Sheet(self.canvas, name, summary, widths)
        sheet.put("B1", title, style.TITLE)
        sheet.put("B2", summary, style.NOTE)
        sheet.height(1, 32)
        page = sheet.worksheet
        page.hide_gridlines(2)
        page.set_tab_color(style.GOLD if takes_input else style.NAVY)
        page.set_paper(9)  # A4
        if landscape:
            page.set_landscape()
        page.fit_to_pages(1, 1 if one_page else 0)
        page.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.7)
        page.center_horizontally()
        page.set_footer(f"&L&8{self.title.replace('&', '&&')}&C&8&A&R&8Page &P of &N")
        self.sheets.append(sheet)
        return sheet

    def move_last(self, sheet: Sheet) -> None:
        """For a working sheet that had to exist before the sheets that write to it."""
        self.sheets.sort(key=lambda other: other is sheet)
        self.canvas.workbook.worksheets_objs[:] = [each.worksheet for each in self.sheets]
        for index, each in enumerate(self.sheets):
            each.worksheet.index = index

    def define_function(self, name: str, formula: str, comment: str) -> None:
        self.canvas.workbook.define_name(name, f"={formula}")
        self.canvas.workbook.name_comments[name] = comment

    def close(self) -> bytes:
        """The file, with formulas that are not calculated yet."""
        self.canvas.workbook.close()
        return self._file.getvalue()
