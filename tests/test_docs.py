import doctest
import re

import pytest

from tests.support import ROOT
from tools.write_reference import TARGET, reference

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def test_the_function_reference_is_current():
    assert text_of(TARGET) == reference(), "run python tools/write_reference.py"


@pytest.mark.parametrize("page", [p for p in PAGES if ">>>" in text_of(p)], ids=lambda p: p.name)
def test_python_examples_give_what_they_show(page):
    # A closing fence would otherwise count as expected output.
    source = text_of(page).replace("```", "")
    examples = doctest.DocTestParser().get_doctest(source, {}, page.name, str(page), 0)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.DocTestRunner(optionflags=flags).run(examples).failed == 0


def test_links_lead_to_files():
    links = [
        page.parent / link
        for page in PAGES
        for link in re.findall(r"\]\((?!https?:)([^)#]+)", text_of(page))
    ]
    assert [link for link in links if not link.exists()] == []
