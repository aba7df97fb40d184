import pytest

from tools.record_interface import breaks, interface, recorded


def test_nothing_released_has_changed_and_every_addition_is_recorded():
    current = interface()
    assert list(breaks(recorded(), current)) == []
    assert current == recorded(), "run python tools/record_interface.py"


@pytest.mark.parametrize(
    ("new", "allowed"),
    [
        ({"f": ["a (required)", "b = 1.0", "c = None"], "g": ["x (required)"]}, True),
        ({"f": ["a (required)", "b = 2.0"]}, False),
        ({"f": ["b = 1.0", "a (required)"]}, False),
        ({"f": ["a (required)", "b = 1.0", "c (required)"]}, False),
        ({"f": ["a (required)"]}, False),
        ({}, False),
    ],
)
def test_only_growth_is_allowed(new, allowed):
    assert (not list(breaks({"f": ["a (required)", "b = 1.0"]}, new))) == allowed
