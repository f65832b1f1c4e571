"""What lies over a screen's picture goes through its brightness, keystone, mirroring and mask."""
import math

import numpy as np
import pytest

from support.programs import wait_for
from support.qr import scan
from support.screen import difference, screenshot

URL = "http://pond.example:8642/"
SIZE = 960, 540
OVAL = [[0.5 + 0.4 * math.cos(turn * math.tau / 24), 0.5 + 0.48 * math.sin(turn * math.tau / 24)] for turn in range(24)]


@pytest.fixture
def lobby(start):
    pond = start("--paused", "--grid", "32x18", "--public-url", URL).become_operator()
    pond.do({"op": "look", "style": "heights"}, {"op": "wall", "columns": 1}, {"op": "visitors", "caption": "Scan me"})
    return pond


def take(pond, *arguments):
    return screenshot(pond, SIZE, "--quality", "lowest", *arguments)


@pytest.mark.parametrize("screen, upright", [
    ({"corners": [[0.1, 0.05], [0.9, 0], [0.8, 0.85], [0.05, 1]]}, np.asarray),
    ({"mask": OVAL, "mask_feather": 20}, np.asarray),
    ({"corners": [[1, 0], [0, 0], [0, 1], [1, 1]]}, np.fliplr), ({"rotate": 90, "brightness": 0.5}, np.asarray)])
def test_the_code_stays_within_the_picture_and_scans(lobby, screen, upright):
    lobby.do({"op": "screen", "name": "1-1", **screen})
    bare, coded = take(lobby, "--screen", "1-1"), take(lobby, "--screen", "1-1", "--qr")
    assert scan(upright(coded)) == URL and not coded[bare.max(axis=2) == 0].any()
    assert coded.max() <= 255 * screen.get("brightness", 1) + 1
    if upright is np.fliplr:
        assert np.nonzero(difference(coded, bare))[1].max() < SIZE[0] / 2


def test_it_keeps_out_of_a_blend_and_fades_with_the_pond(lobby):
    lobby.do({"op": "wall", "columns": 2, "overlap": 300})
    changed = difference(take(lobby, "--screen", "1-1"), take(lobby, "--screen", "1-1", "--qr"))
    assert 0.6 < np.nonzero(changed)[1].max() / SIZE[0] < 1 - 300 / 1210
    lobby.do({"op": "look", "brightness": 0.4})
    dim = take(lobby, "--qr")
    assert scan(dim) == URL and dim.max() == 102
    lobby.do({"op": "hours", "now": "closed"})
    assert not take(lobby, "--qr").any() and not take(lobby, "--qr", "--screen", "1-1").any()


def test_a_screens_name_and_the_marks_show_for_a_while_even_when_closed(lobby):
    lobby.do({"op": "wall", "columns": 2}, {"op": "hours", "now": "closed"})
    lobby.do({"op": "marks", "screen": "1-2", "duration": 0.5})
    assert (take(lobby, "--screen", "1-2") == 255).all(axis=2).mean() > 0.001
    assert not take(lobby, "--screen", "1-1").any()
    lobby.step(32)
    lobby.do({"op": "marks", "points": [[0.25, 0.5]], "duration": 0.1})
    assert take(lobby, "--screen", "1-1").any()
    lobby.step(8)
    assert not take(lobby, "--screen", "1-2").any() and lobby.post({"op": "marks", "screen": "9-9"})[0] == 404


def test_a_browsers_words_and_buttons_go_through_them_too(lobby, browser):
    lobby.do({"op": "fish"}, {"op": "screen", "name": "1-1", "corners": [[0.6, 0.1], [0.1, 0], [0, 0.7], [0.7, 0.6]]})
    browser.open(f"{lobby.url}/?screen=1-1&hints&quality=lowest", SIZE)
    outside = take(lobby, "--screen", "1-1").max(axis=2) == 0
    wait_for(lambda: browser.find("#feed").is_displayed() and (browser.pixels()[outside] > 9).mean() < 0.002,
             "the shape")
    assert browser.run("return document.getElementById('feed').getBoundingClientRect().bottom") < 0.7 * SIZE[1]
    lobby.do({"op": "look", "brightness": 0})
    wait_for(lambda: not browser.pixels().any(), "black")
