import os
import signal

import pytest

from blockpost.cache import image_path
from blockpost.problems import UserError


def pytest_configure():
    # A background job ignores Ctrl-C, and so would the commands that the tests stop with it.
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(items):
    try:
        image_path()
    except UserError as error:
        for item in items:
            if item.get_closest_marker("chip"):
                item.add_marker(pytest.mark.skip(reason=str(error)))


@pytest.fixture
def in_folder(tmp_path):
    """Works in an empty folder, as a user would."""
    before = os.getcwd()
    os.chdir(tmp_path)
    yield tmp_path
    os.chdir(before)
