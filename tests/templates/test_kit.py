import io

import openpyxl
import pytest

from lgd_xl.templates.kit import Book, Column, add_check, add_table
from lgd_xl.templates.template import Template, TemplateError
from tests.templates.books import Values


@pytest.mark.parametrize(
    ("differences", "applies", "verdict"),
    [
        ((0.1, -0.1), "TRUE", "OK: close."),
        ((0.0, -0.11), "TRUE", "Failed: 1 of 2 cells are too far"),
        ((0.0, "=1/0"), "TRUE", "Failed: some cells are not calculated"),
        ((0.0, None), "TRUE", "Failed: some cells are not calculated"),
        ((0.0, 5.0), "FALSE", "Does not apply: changed."),
    ],
)
def test_a_check_says_what_it_found(differences, applies, verdict, tmp_path):
    def build(book):
        sheet = book.sheet("Sheet", "Title", "Summary", [10, 10])
        sheet.put("B6", differences[0])
        sheet.put("C6", differences[1])
        limits = [(sheet.area("B6:C6"), 0.1)]
        add_check(
            sheet, "B4:C4", "verdict", "Check", limits, "close.",
            applies=applies, otherwise="changed.",
        )  # fmt: skip

    path = tmp_path / "book.xlsx"
    path.write_bytes(Template("book", "Book", build).calculated())
    assert Values(path)["verdict"].startswith(verdict)


def test_a_template_that_cannot_be_calculated_is_refused():
    template = Template("book", "Book", lambda book: book.about.put("B4", "=NO_SUCH(1)"))
    with pytest.raises(TemplateError, match=r"About!B4.*NO_SUCH"):
        template.calculated()


def test_an_array_formula_is_refused_in_merged_cells():
    with pytest.raises(ValueError, match="merged"):
        Book("Book").about.put("B4:C4", "{=SUM(1)}")


def _reopened(book):
    return openpyxl.load_workbook(io.BytesIO(book.close()))["About"]


def test_spare_rows_are_ruled_only_while_they_show_something():
    book = Book("Book")
    add_table(book.about, "B4", [Column("A"), Column("B")], [("x", 1), ("", "")], spare_rows=True)
    page = _reopened(book)
    (shaded,) = page.conditional_formatting
    assert page["C6"].border.bottom.style is None
    assert (str(shaded.sqref), shaded.rules[0].formula) == ("B5:C6", ['$B5<>""'])
    assert shaded.rules[0].dxf.border.bottom.style == "thin"


def test_a_page_that_prints_only_the_top_says_so():
    book = Book("Book")
    book.about.print_top("A1:C36")
    page = _reopened(book)
    assert page.print_area.endswith("$A$1:$C$36")
    assert "ends at row 36" in page.oddHeader.right.text
