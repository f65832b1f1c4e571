"""Opening hours, daylight and shows, by a clock that the tests set."""
import json

import numpy as np
import pytest

from support.desktop import Desktop
from support.programs import SAMPLES, SCENES, Process, holds, wait_for
from support.screen import screenshot
from support.wall_clock import WallClock

HOURS = {"op": "hours", "open": "Mo-Fr 09:00-18:00; Sa 10:00-16:00; Dec 25 off", "zone": "Europe/Paris"}
PLAIN = {"op": "look", "style": "heights"}
SMALL = "--grid", "64x36"


@pytest.fixture
def clock(tmp_path):
    return WallClock(tmp_path, "2026-12-21T12:00+01:00")  # a Monday


def expect(pond, is_open, changes_at):
    wait_for(lambda: holds(pond.status(), {"open": is_open, "changes_at": changes_at}), f"{is_open} until {changes_at}")


def test_it_follows_the_clock_and_the_hand_through_jumps_and_restarts(start, clock, tmp_path):
    flags = *SMALL, "--state", tmp_path / "state"
    pond = start(*flags, **clock.options)
    expect(pond, True, None)
    assert pond.do(HOURS, {"op": "status"})["changes_at"] == "2026-12-21T18:00+01:00"
    clock.set("2026-12-24T17:59:59+01:00")
    expect(pond, False, "2026-12-26T10:00+01:00")
    assert pond.ctl("hours", "now=open").returncode == 0
    expect(pond, True, "2026-12-26T16:00+01:00")
    pond.post({"version": 1, "commands": [{"op": "set", "grid": [32, 18]}, {"op": "hours", "open": "24/7"}]})
    pond.kill()
    pond = start(*flags, **clock.options)
    assert holds(pond.status(), {"open": True, "changes_at": "2026-12-26T16:00+01:00"})
    clock.set("2027-07-05T12:00+02:00")
    expect(pond, True, "2027-07-05T18:00+02:00")
    pond.do({"op": "hours", "now": "closed"})
    expect(pond, False, "2027-07-06T09:00+02:00")
    wait_for(lambda: pond.metric("open") == 0, "the metric")
    pond.do({"op": "hours", "open": ""})
    expect(pond, True, None)


@pytest.mark.parametrize("command, words", [
    ({"op": "hours", "open": "Mo-Fr 9-5"}, '"open": at "9-5"'), ({"op": "hours", "zone": "Mars/Olympus"}, "no time"),
    ({"op": "hours", "zone": "/etc/localtime"}, "Europe/Paris"), ({"op": "hours", "zone": "UTC+2"}, "Europe/Paris"),
    ({"op": "hours", "sunrise": 20}, "must come before"), ({"op": "show", "when": "17:00"}, 'give a "garden"'),
    ({"op": "show", "when": "Mo", "garden": "night"}, "24-hour time"),
    ({"op": "show", "when": "9:00", "script": [{"op": "undo"}]}, "cannot have undo")])
def test_mistakes_are_refused_by_name(pond, command, words):
    assert words in pond.post(command)[1]["error"]["message"] and len(pond.commands()) == 2


def test_closed_the_water_rests_and_the_screen_fades_to_black(start, view):
    pond = start(*SMALL)
    pond.do(PLAIN, {"op": "rain", "rate": 50}, {"op": "source", "x": 0.5, "y": 0.5}, {"op": "look", "brightness": 0.9})
    viewer = view(pond.url, (96, 54))
    wait_for(lambda: viewer.pixels().mean() > 50, "the water")
    scene = pond.commands()
    pond.do({"op": "hours", "now": "closed"})
    wait_for(lambda: 0 < viewer.pixels().mean() < 50, "the fade")
    wait_for(lambda: not viewer.pixels().any() and pond.status()["resting"], "the night")
    pond.do({"op": "drop", "x": 0.5, "y": 0.5})
    assert not pond.heights().any() and pond.commands()[:-1] == scene
    pond.do({"op": "hours", "now": "auto"})
    wait_for(lambda: viewer.pixels().mean() > 50 and pond.heights().any(), "the morning")


def test_a_phone_says_when_it_opens_in_the_ponds_own_time(start, clock, browser):
    pond = start("--paused", *SMALL, **clock.options)
    pond.do(PLAIN, {"op": "fish"}, {**HOURS, "open": "Tu 09:30-18:00"})
    browser.open(f"{pond.url}/?lang=de", (360, 640), phone=True)
    wait_for(lambda: browser.find("#closed").text.endswith("Dienstag, 22. Dezember um 9:30"), "the notice")
    assert not browser.find("#feed").is_displayed()
    pond.do({"op": "hours", "now": "open"})
    wait_for(lambda: browser.find("#feed").is_displayed() and not browser.find("#closed").text, "the pond")


def test_a_kiosk_puts_its_monitors_on_standby_and_wakes_them_early(start, clock, keep, tmp_path):
    pond = start("--paused", *SMALL, **clock.options)
    pond.do(PLAIN, {**HOURS, "standby": True})
    desktop, switch, said = keep(Desktop(has_dpms=True)), tmp_path / "switch", tmp_path / "said"
    switch.write_text(f'#!/bin/sh\necho "$1" >>{said}\n')
    switch.chmod(0o700)
    said.touch()
    keep(Process("pond-viewer", pond.url, "--kiosk", "--fullscreen", "--power-switch", switch,
                 env={"DISPLAY": desktop.display}))
    wait_for(lambda: said.read_text() == "on\n", "the start")
    clock.set("2026-12-21T18:00+01:00")
    wait_for(lambda: "Monitor is Off" in desktop.x("xset", "q") and said.read_text() == "on\noff\n", "the standby")
    clock.set("2026-12-22T08:58+01:00")
    wait_for(lambda: "Monitor is On" in desktop.x("xset", "q") and said.read_text() == "on\noff\non\n", "waking")
    assert not pond.status()["open"]


def test_the_light_follows_the_day_with_no_step_to_undo(start, clock):
    pond = start("--paused", "--scene", SCENES / "garden-pond.json", *SMALL, **clock.options)
    pond.do({"op": "hours", "zone": "Europe/Paris", "daylight": True})
    noon = screenshot(pond, (96, 54), "--quality", "lowest")
    clock.set("2026-12-21T23:00+01:00")
    wait_for(lambda: pond.commands()[1]["ambient"] == 0, "the night")
    assert screenshot(pond, (96, 54), "--quality", "lowest").mean() < 0.6 * noon.mean() and pond.status()["undo"] == 1


def test_shows_start_on_time_once_and_a_garden_is_caught_up_with(start, clock, tmp_path):
    flags = "--scene", SCENES / "garden-pond.json", *SMALL, "--state", tmp_path / "state"
    clock.set("2027-10-31T02:58+02:00")  # in the hour that comes twice
    pond = start(*flags, **clock.options)
    drop = {"op": "drop", "x": 0.25, "y": 0.75}
    listener = pond.connect()
    listener.do({"op": "subscribe", "frames": False, "commands": True})
    pond.do({"op": "hours", "zone": "Europe/Paris"}, {"op": "set", "touch_size": 2},
            {"op": "show", "when": "Su 02:00,02:59", "script": [{**drop, "at": 0.1}]},
            {"op": "show", "when": "02:59", "garden": "night"}, {"op": "show", "when": "08:00", "garden": "autumn"})

    def drops_by(moment):
        clock.set(moment)
        tick = pond.status()["tick"]
        wait_for(lambda: listener.do({"op": "status"})["tick"] > tick + 90, "a while")
        return sum(holds(each, drop) for event in listener.events for each in event["commands"])
    assert [drops_by(f"2027-10-31T{time}") for time in ("02:58+02:00", "02:59:30+02:00", "02:00:30+01:00")] == [0, 1, 1]
    settings, look = pond.commands()[:2]
    assert (look["ambient"], settings["touch_size"], pond.status()["undo"]) == (0, 2, 1)
    pond.stop()
    clock.set("2027-11-07T11:00+01:00")
    pond = start(*flags, **clock.options)
    wait_for(lambda: pond.commands()[1]["maples"] > 0.5, "the morning's garden")
    assert pond.status()["scheduled"] == 0


def test_the_stored_sample_opens_whole(start, clock):
    pond = start("--paused", "--scene", SAMPLES / "hours-v1.json", **clock.options)
    assert holds(pond.commands()[2:], json.loads((SAMPLES / "hours-v1.json").read_text())["commands"][1:])
    assert holds(pond.status(), {"open": False, "changes_at": "2026-12-22T09:00+01:00"})
    pond.do({"op": "hours", "now": "auto"})
    pond.do({"op": "drop", "x": 0.5, "y": 0.5, "radius": 10})
    assert np.count_nonzero(pond.heights()) == 11870, "the bank must keep its shore"
