import pytest

from desktop_session import Session


@pytest.fixture(scope="session")
def desktop(tmp_path_factory):
    session = Session(tmp_path_factory.mktemp("desktop"))
    yield session
    session.close()
