import pytest
from browsing import chromium, find_chromium, jupyterlab


@pytest.fixture(scope="module")
def browser():
    if find_chromium() is None:
        pytest.skip("Chromium is not on PATH, and the variable CHROMIUM does not name it")
    with chromium() as opened:
        yield opened


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("jupyter")


@pytest.fixture(scope="module")
def address(browser, home):
    with jupyterlab(home) as locate:
        yield locate
