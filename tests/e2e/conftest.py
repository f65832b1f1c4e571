import contextlib

import pytest

from support.browser import Browser
from support.programs import OldServer, Server
from support.screen import Screen, Viewer, screenshot

QUICK_FILES = ("commands", "feeding", "feeds", "fingers", "garden", "hardware", "layout", "life", "masks", "osc",
               "painted_koi", "physics", "pondctl", "scripts", "stream", "trackers", "undo", "usage",
               "visitors", "wading", "water")
LONG_FILES = "test_drivers", "test_machines", "test_other_browsers", "test_package"


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="only the tests that tools/test --quick runs")


def is_quick(item):
    on_gpu = hasattr(item, "callspec") and item.callspec.params.get("solver") == "gpu"
    is_slow = on_gpu or {"screen", "shot", "chromium", "start_old"} & set(item.fixturenames)
    return item.path.stem.removeprefix("test_") in QUICK_FILES and not is_slow


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """One process has all the tests in Chromium, which then compiles each shader once. Long work starts first."""
    if config.getoption("--quick"):
        items[:] = filter(is_quick, items)
    for item in items:
        if "chromium" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("chromium"))
    items.sort(key=lambda item: "chromium" not in item.fixturenames and item.path.stem not in LONG_FILES)


@pytest.fixture
def keep():
    """Stops what a test has started, last first, also when the test fails."""
    with contextlib.ExitStack() as stack:
        def add(thing):
            stack.callback(thing.stop)
            return thing
        yield add


@pytest.fixture
def solver():
    return "cpu"


def pytest_generate_tests(metafunc):
    marker = metafunc.definition.get_closest_marker("solvers")
    if marker and "solver" in metafunc.fixturenames:
        metafunc.parametrize("solver", marker.args)


@pytest.fixture
def start(keep, solver):
    return lambda *arguments, **options: keep(Server(*arguments, **{"solver": solver, **options}))


@pytest.fixture
def start_old(keep):
    return lambda *arguments, **options: keep(OldServer(*arguments, **options))


@pytest.fixture
def pond(start):
    """Small and paused."""
    return start("--paused", "--grid", "192x108")


@pytest.fixture
def screen(keep):
    return keep(Screen())


@pytest.fixture
def view(keep, screen):
    return lambda *arguments, **options: keep(Viewer(screen, *arguments, **options))


@pytest.fixture
def shot(pond):
    def take(*commands, quality="medium", size=(480, 270), server=pond):
        server.do(*commands)
        return screenshot(server, size, "--quality", quality)
    return take


@pytest.fixture(scope="session")
def chromium():
    with Browser() as shared:
        yield shared


@pytest.fixture
def browser(chromium):
    with chromium.fresh_tab():
        yield chromium
