import contextlib

import pytest

from support.browser import Browser
from support.programs import OldServer, Server
from support.screen import Screen, Viewer


@pytest.fixture
def keep():
    """Stops what a test has started, last first, also when the test fails."""
    with contextlib.ExitStack() as stack:
        def add(thing):
            stack.callback(thing.stop)
            return thing
        yield add


@pytest.fixture
def start(keep):
    return lambda *arguments, **options: keep(Server(*arguments, **options))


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
def shot(pond, screen, tmp_path):
    def take(*commands, quality="medium", size=(480, 270), server=pond):
        server.do(*commands)
        return screen.screenshot(server, tmp_path / "shot.png", size, "--quality", quality)
    return take


@pytest.fixture(scope="session")
def chromium():
    with Browser() as shared:
        yield shared


@pytest.fixture
def browser(chromium):
    with chromium.fresh_tab():
        yield chromium
