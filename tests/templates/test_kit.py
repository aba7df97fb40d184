import pytest

from lgd_xl.templates.kit import Book, add_check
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
