import inspect

import pytest

import lgd_xl
from lgd_xl.functions import CATALOGUE
from lgd_xl.functions.declaration import Kind


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_function_is_in_python_under_its_lower_case_name(name):
    assert getattr(lgd_xl, name.lower()).__doc__


@pytest.mark.parametrize("name", [name for name in CATALOGUE if name != "LGD_WHY"])
def test_a_twin_has_the_same_arguments_in_the_same_order(name):
    """Python reads a field from the result, and may add options of its own, by keyword only."""
    declared = [a for a in CATALOGUE[name].arguments if a.kind is not Kind.FIELD]
    parameters = list(inspect.signature(getattr(lgd_xl, name.lower())).parameters.values())
    shared, extra = parameters[: len(declared)], parameters[len(declared) :]
    assert [p.name for p in shared] == [a.name for a in declared]
    assert [p.default is p.empty for p in shared] == [a.required for a in declared]
    assert all(p.kind is p.KEYWORD_ONLY for p in extra)
    for parameter, argument in zip(shared, declared, strict=True):
        if argument.default is not None:
            assert parameter.default == argument.default, argument.name


@pytest.mark.parametrize("name", CATALOGUE)
def test_arguments_keep_the_order_of_the_vocabulary(name):
    names = [argument.name for argument in CATALOGUE[name].arguments]
    assert not {"field", "output"} <= set(names)
    for first, second in ("region", "settlement"), ("k", "r"), ("td", "tl"), ("draws", "seed"):
        if first in names:
            assert names[names.index(first) + 1] == second
    assert "seed" not in names[:-1]
