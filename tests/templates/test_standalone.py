"""The macro-free workbook against the Python functions, by refresh, ironcalc and LibreOffice."""

import re
import shutil
import subprocess
import zipfile

import ironcalc
import openpyxl
import pytest

import lgd_xl
from lgd_xl.functions import CATALOGUE
from lgd_xl.hosts.lambdas import named_lambdas
from lgd_xl.hosts.refresh import refresh_workbook
from lgd_xl.templates.regional_lgd.places import PLACES
from tests.templates.books import WORKBOOKS, Values, edit, recalculated

BOOK = WORKBOOKS / "regional_lgd_standalone.xlsx"
CHANGED = {"sale_cost": 0.2, "discount_rate": 0.05, "years_to_sale": 6.5, "price_shock": -0.15}
STEPS = ("lgd", "mu", "sigma", "discount_factor", "cover", "d", "p_loss", "loss_given_loss")


def cells(book, sheet, place):
    return [cell.value for row in book[sheet][place] for cell in row]


def assert_table_8(values):
    for place, row in zip(PLACES, values["table_8_live"], strict=True):
        ltvs = [n / 10 for n in range(2, 11)]
        expected = lgd_xl.region_lgd(ltvs, *place, k=0.2, r=0.05, tl=6.5, shock=-0.15)
        assert row == pytest.approx(list(expected), abs=1e-12)


def test_only_the_functions_sheet_calls_a_function_of_ours():
    for sheet in openpyxl.load_workbook(BOOK):
        texts = (str(getattr(c.value, "text", c.value)) for row in sheet.iter_rows() for c in row)
        called = set(re.findall(r"(\w+)\(", " ".join(t for t in texts if t.startswith("="))))
        assert called & set(CATALOGUE) == set(named_lambdas() if sheet.title == "Functions" else ())


@pytest.mark.parametrize(
    "inputs",
    [CHANGED, {"loan_region": "Budapest", "loan_settlement": None}, {"loan_exposure": 0}],
    ids=["assumptions", "no settlement", "no exposure"],
)
def test_it_equals_the_workbook_that_calls_the_functions(inputs, tmp_path):
    ours = recalculated(BOOK, tmp_path / "ours.xlsx", **inputs)
    theirs = recalculated(WORKBOOKS / "regional_lgd.xlsx", tmp_path / "theirs.xlsx", **inputs)
    for sheet, place in (
        ("Curves", "E25:O28"), ("Curves", "E32:O35"), ("Loan", "G20:H24"), ("Table 6", "D8:L21"),
        ("Table 7", "D8:E25"), ("Table 8", "D8:L26"), ("Working", "F5:G25"),
    ):  # fmt: skip
        expected = cells(theirs.book, sheet, place)
        assert cells(ours.book, sheet, place) == pytest.approx(expected, abs=1e-11), sheet
    for name in (f"loan_{step}" for step in STEPS):
        if isinstance(theirs[name], str):
            assert ours[name].startswith("#")
        else:
            assert ours[name] == pytest.approx(theirs[name], abs=1e-12), name


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"sale_cost": 30}, "k must be a number from 0% to 100%"),
        ({"discount_rate": "high"}, "r must be a number"),
        ({"price_shock": True}, "shock must be a number"),
        ({"years_to_default": 5}, "comes before the default"),
        ({"years_to_sale": 100, "loan_region": "National", "loan_settlement": "all"}, "so late"),
        ({"loan_region": "North*"}, "no parameters"),
        ({"loan_region": None}, "no parameters"),
        ({"loan_settlement": None}, "no parameters"),
        ({"loan_home_value": 40}, "loan-to-value must be"),
        ({"loan_exposure": -1}, "loan-to-value must be"),
        ({"loan_exposure": None}, "Enter the exposure"),
    ],
)
def test_bad_input_gives_a_message_and_no_number(inputs, words, tmp_path):
    values = recalculated(BOOK, tmp_path / "bad.xlsx", **inputs)
    assert words in values["loan_status"]
    assert all(values[name].startswith("#") for name in ("loan_lgd", "loan_loss"))


def test_the_stored_values_are_what_the_lambdas_give_in_ironcalc():
    stored = Values(BOOK).book
    model = ironcalc.load_from_xlsx(str(BOOK), "en", "UTC")
    sheet = stored.sheetnames.index("Functions")
    places = ("E8:H11", "D23:D23", "L8:M21")
    results = [cell for place in places for row in stored["Functions"][place] for cell in row]
    model.evaluate()
    got = [model.get_cell_value(sheet, cell.row, cell.column) for cell in results]
    assert got == pytest.approx([cell.value for cell in results], abs=1e-8)


def test_the_names_carry_their_help():
    names = openpyxl.load_workbook(BOOK).defined_names
    for name, defined in named_lambdas().items():
        assert (names[name].value, names[name].comment) == (defined.formula, defined.comment)


def test_refresh_leaves_an_edited_lambda_alone(tmp_path):
    edited = tmp_path / "edited.xlsx"
    with zipfile.ZipFile(BOOK) as source, zipfile.ZipFile(edited, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"&lt;=1E-12*", b"&lt;=1E-11*"))
    (note,) = refresh_workbook(edited).not_calculated
    assert note.address == "Functions!L8"
    assert "LAMBDA" in note.reason


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_calculates_it_with_no_extension(tmp_path):
    source = edit(BOOK, tmp_path / "changed.xlsx", **CHANGED)  # This drops every stored value.
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out", source]
    subprocess.run(["soffice", profile, *convert], check=True, capture_output=True, timeout=180)
    values = Values(tmp_path / "out" / source.name)
    assert_table_8(values)
    assert values["loan_status"].startswith("OK")
    assert values["table_6_check"].startswith("OK")
    assert [place for place in values.errors() if not place.startswith("Functions!")] == []
    assert "no LAMBDA" in values.book["Functions"]["B4"].value
