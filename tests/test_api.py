import pytest

import lgd_xl
from lgd_xl.functions import CATALOGUE


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_function_is_in_python_under_its_lower_case_name(name):
    assert getattr(lgd_xl, name.lower()).__doc__
