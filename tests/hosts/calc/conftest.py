import pytest

from lgd_xl.hosts.calc import install_extension
from tests.hosts.calc.session import Session, uno_python


@pytest.fixture(scope="session")
def calc(tmp_path_factory):
    """One LibreOffice for all the tests of a process."""
    python, profile = uno_python(), tmp_path_factory.mktemp("profile")
    install_extension(profile)
    session = Session(python, profile)
    yield session
    session.close()
