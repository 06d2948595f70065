import os

import pytest
from hypothesis import settings

from tests.support import SHARED, require

os.environ["PORTANTE_CACHE"] = "off"
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    require(SHARED.is_dir(), "the public models and reference data are not beside the checkout, in ../shared")
    return SHARED
