import pytest

from tests.policy.course import Desk


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
