"""Excel's and VBA's limits. A failure says what to change in the function's declaration."""

import re

import pytest
from pyopenvba.formula._calc.catalog import EXCEL_FUNCTIONS
from pyvbaanalysis.lexer.keyword_table import is_reserved_identifier

from lgd_xl.functions import CATALOGUE, TOPICS
from lgd_xl.hosts.excel.modules import category, vba_modules
from lgd_xl.hosts.excel.names import parameter_names
from tests.hosts.excel.vba import awkward_topics

every_function = pytest.mark.parametrize("function", CATALOGUE.values(), ids=CATALOGUE)


def length(text):
    """As Excel counts: in UTF-16 units."""
    return len(text.encode("utf-16-le")) // 2


@every_function
def test_the_name_is_one_that_excel_and_vba_accept(function):
    name = function.name
    assert re.fullmatch(r"[A-Z][A-Z0-9_]{0,99}", name), "use capitals, digits and underscores"
    assert not re.fullmatch(r"[A-Z]{1,3}\d+|R\d*(C\d*)?|C\d*", name), "it looks like a cell"
    assert not is_reserved_identifier(name), "it is a VBA keyword"
    assert name not in EXCEL_FUNCTIONS, "Excel has a function of this name, which would win"


@every_function
def test_the_arguments_fit(function):
    names = parameter_names(function)
    advice = "; LGD_WHY follows the longest function" * (function.name == "LGD_WHY")
    assert len(names) <= 60, f"VBA allows 60 arguments{advice}"
    size = sum(map(len, names)) + len(names)
    assert size <= 254, f"names and commas take {size} characters of 254: shorten them{advice}"
    assert len({name.lower() for name in names}) == len(names), "VBA ignores case in names"
    for name in names:
        assert re.fullmatch(r"[a-z][a-z0-9_]*", name), f"{name}: use a-z, digits and underscores"
        assert not is_reserved_identifier(name), f"add {name} to hosts/excel/names.py"
    required = [argument.required for argument in function.arguments]
    assert required == sorted(required, reverse=True), "put the optional arguments last"


@every_function
def test_the_help_fits_the_function_wizard(function):
    texts = {"summary": function.summary} | {a.name: a.full_help for a in function.arguments}
    for name, text in texts.items():
        assert 0 < length(text) <= 255, f"{name}: {length(text)} characters of 255; use `notes`"


@pytest.mark.parametrize("topic", TOPICS)
def test_the_category_fits(topic):
    assert length(category(topic)) <= 255


@pytest.mark.parametrize("topics", [TOPICS, awkward_topics()], ids=["ours", "awkward"])
def test_the_source_fits_vba(topics):
    for name, source in vba_modules(topics, "0.0").items():
        assert source.isascii(), f"{name} would depend on the code page"
        assert len(name) <= 31
        assert max(map(len, source.splitlines())) <= 1023, f"{name} has too long a line"
        assert not re.search(r"(?m)^(.* _\n){25}", source), f"{name} has over 24 continuations"
        # The limit is 64 KB once compiled, where a character of text takes two bytes.
        for procedure in re.split(r"\nEnd (?:Sub|Function)", source):
            assert len(procedure) < 30_000, f"{name}: {procedure.strip()[:60]} is too long"
