"""Fish, floaters and invitations on a real server. tests/unit has their behaviour over long runs."""
import json

import numpy as np
import pytest
from PIL import Image

from support import workloads
from support.decoder import Decoder, split_frames
from support.pictures import data_url
from support.programs import RELEASE_SERVER, SAMPLES, run, wait_for
from support.workloads import LIFE

WATER = {"op": "set", "model": "water"}
LOGO = data_url(Image.new("RGBA", (4, 4), "red"))


def step(ticks):
    return {"op": "step", "ticks": ticks}


def places(bodies):
    return np.array([(4 * body["x"], 2.25 * body["y"]) for body in bodies])


def deeds(connection):
    connection.do({"op": "ping"})
    events, connection.events = connection.events, []
    return [deed for event in events for deed in event["life"]]


def test_a_recording_gives_the_same_life_and_water_however_its_commands_are_split(start):
    rock = {"op": "obstacle", "name": "rock", "radius": 0.4}
    first = start("--paused", "--grid", "96x54")
    recorder, hand = first.connect(), first.connect()
    recorder.do({"op": "subscribe", "frames": False, "commands": True})
    first.connect().subscribe(format=2)
    for command in [*LIFE, {"op": "invite", "after": 0.2, "rate": 20}, {**rock, "radius": 0.9}, rock, step(60),
                    {"op": "touch", "phase": "down", "x": 0.2, "y": 0.5}, step(5),
                    {"op": "touch", "phase": "up", "x": 0.4, "y": 0.9}, {"op": "lure", "x": 0.9, "y": 0.5}, step(60),
                    {**rock, "x": 0.8}, {"op": "fish", "count": 15, "merge": True}, step(120)]:
        hand.do(command)
        first.bodies()
    recorder.do({"op": "ping"})
    script = [{"at": event["tick"] / 60, **command} for event in recorder.events for command in event["commands"]]
    second = start("--paused", "--grid", "96x54")
    second.do({**LIFE[0], "seed": 7}, step(33), {"op": "clear"})
    second.do(*script)
    second.step(245)
    assert second.bodies() == first.bodies() and len(first.bodies()) == 55
    assert np.array_equal(second.heights(), first.heights())
    second.do({**LIFE[0], "seed": 2})
    assert second.bodies()[0] != first.bodies()[0]


def test_every_feed_shows_the_same_bodies_and_format_1_none(pond):
    pond.do(*LIFE, step(20))
    whole, region, old = pond.connect(), pond.connect(), pond.connect()
    whole.subscribe(format=2)
    old.subscribe()
    workloads.play(whole, workloads.busy_touches(), 90)
    region.subscribe(format=2, region=[[0, 0], [0.3, 0.3]])
    pond.step(90)
    for connection in whole, region, old:
        connection.do({"op": "ping"})
    shown = Decoder().apply_all(whole.frames).bodies()
    assert shown == Decoder().apply_all(region.frames).bodies()
    assert np.abs(np.array(shown)[:, 1:3] * (4, 2.25) - places(pond.bodies())).max() < 0.006
    assert Decoder().apply_all(old.frames).bodies() == []
    pond.do({"op": "clear", "what": "scene"})
    whole.do({"op": "ping"})
    assert Decoder().apply_all(whole.frames).bodies() == [] == pond.bodies()
    whole.take_frames()
    whole.do(step(60))
    assert whole.frames == [] and pond.status()["resting"]


def test_the_sample_stream_and_scene_still_read(start):
    shown = Decoder().apply_all(split_frames((SAMPLES / "life-v1.bin").read_bytes())).bodies()
    assert np.allclose(shown, json.loads((SAMPLES / "life-v1.places").read_text()))
    stored = json.loads((SAMPLES / "life-v1.json").read_text())["commands"]
    assert start("--paused", "--scene", SAMPLES / "life-v1.json").commands()[2:] == stored[1:]


@pytest.mark.solvers("gpu")
@pytest.mark.parametrize("workload", [workloads.nothing, workloads.busy_touches])
def test_twelve_koi_and_forty_floaters_add_few_bytes(start, workload):
    rates = []
    for life in [], LIFE:
        pond = start("--paused", "--grid", "192x108", program=RELEASE_SERVER)
        pond.do(WATER, *life)
        rates.append(workloads.megabits(pond.connect(), workload(), 600, format=2))
    assert 0 < rates[1] - rates[0] <= 0.05


def test_fish_are_startled_and_nibble_and_ripple_the_water(pond):
    pond.do(WATER, {"op": "fish", "name": "koi", "count": 3}, step(1))
    listener = pond.connect()
    listener.do({"op": "subscribe", "frames": False, "life": True})
    fish = pond.bodies()[0]
    assert set(fish) == {"kind", "name", "index", "x", "y", "angle", "speed", "size", "depth", "state"}
    pond.do({"op": "drop", "x": fish["x"], "y": fish["y"]}, step(1))
    assert {"kind": "fish", "name": "koi", "index": 0, "what": "startled"}.items() <= deeds(listener)[0].items()
    pond.do({"op": "clear"}, {"op": "lure", "x": 0.5, "y": 0.5, "duration": 60}, step(900))
    bites = [deed for deed in deeds(listener) if deed["what"] == "nibbles"]
    assert bites and np.hypot(*(places(bites) - (2, 1.125)).T).max() < 0.6
    assert np.abs(pond.heights()).max() > 1e-4


def test_ripples_carry_leaves_outward_and_a_dragged_ball_makes_a_wake(start):
    pond = start("--paused", "--grid", "384x216", program=RELEASE_SERVER)
    ring = [(0.5 + 0.08 * np.cos(angle), 0.5 + 0.14 * np.sin(angle)) for angle in np.arange(6)]
    pond.do(WATER, *({"op": "floaters", "x": x, "y": y, "drift": 0} for x, y in ring))
    before = np.hypot(*(places(pond.bodies()) - (2, 1.125)).T)
    pond.do({"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.06, "depth": 0.02}, step(200))
    carried = np.hypot(*(places(pond.bodies()) - (2, 1.125)).T) - before
    assert 0.01 < carried.min() and carried.max() < 0.4
    pond.do({"op": "clear", "what": "scene"}, WATER, {"op": "floaters", "kind": "ball", "x": 0.2, "y": 0.5},
            {"op": "stroke", "points": [[0.2, 0.5], [0.6, 0.5]], "duration": 2, "depth": 0}, step(120))
    assert abs(pond.bodies()[0]["x"] - 0.6) < 0.01
    behind, ahead = (np.abs(pond.heights()[:, part]).max() for part in (np.s_[150:220], np.s_[320:]))
    assert behind > 0.001 and ahead < behind / 10


def test_an_invitation_starts_when_idle_and_stops_at_the_first_touch(pond):
    pond.do({"op": "invite", "after": 1, "rate": 30}, step(59))
    assert not pond.status()["inviting"] and not pond.heights().any()
    pond.step(30)
    assert pond.status()["inviting"] and pond.heights().any()
    hand = pond.connect()
    hand.do({"op": "touch", "phase": "down", "x": 0, "y": 0}, {"op": "clear"}, step(200))
    assert not pond.status()["inviting"] and not pond.heights().any()
    hand.do({"op": "touch", "phase": "up"}, step(90))
    assert pond.heights().any()

    script = [{"at": 0.5, "op": "stroke", "points": [[0.1, 0.5], [0.9, 0.5]], "duration": 1}]
    pond.do({"op": "invite", "after": 1, "script": script}, {"op": "clear"}, step(89))
    assert not pond.heights().any()
    pond.do(step(5), {"op": "clear"}, step(80))
    assert not pond.heights().any()
    pond.step(20)
    assert pond.heights()[:, :60].any(), "it repeats"
    pond.do({"op": "drop", "x": 0, "y": 0, "depth": 0}, step(55))
    assert not pond.heights()[:, 150:].any(), "its stroke has stopped"


def test_mistakes_and_limits_are_refused_by_name(pond):
    pond.do({"op": "fish", "count": 200}, {"op": "floaters", "count": 1000}, *[{"op": "floaters", "picture": LOGO}] * 4,
            step(10))
    before = pond.bodies()
    for message, words in [
            ({"op": "fish", "count": 57}, "257 fish in all, and the limit is 256"),
            ({"op": "floaters", "count": 21}, "limit is 1024"),
            ({"op": "floaters", "picture": LOGO}, "limit of 4 floating pictures"),
            ({"op": "floaters", "kind": "picture"}, 'needs a "picture"'),
            ({"op": "floaters", "kind": "ball", "picture": LOGO}, "only for"),
            ({"op": "floaters", "x": 0.5}, '"y" is missing'),
            ({"op": "lure", "x": 0, "y": 0, "name": "floaters-1"}, "no fish"),
            ({"op": "invite", "script": [{"op": "rain"}]}, "but not rain"),
            ({"op": "invite", "script": [{"op": "drop", "x": 2, "y": 0}]}, '"x" must be'),
            ({"op": "invite", "script": [{"op": "wait", "tick": 5}]}, '"at"'),
            ({"op": "invite", "script": "drop"}, "a list of at most 1000 commands"),
            ([{"op": "bodies"}, {"op": "viewers"}], "two messages")]:
        assert words in pond.post(message)[1]["error"]["message"]
    assert pond.bodies() == before and len(before) == 1204


def test_visitors_may_list_bodies_only_so_often(start):
    pond = start("--paused", "--grid", "96x54", "--public", "touch", program=RELEASE_SERVER)
    visitor = pond.connect()
    assert visitor.ask({"op": "fish"})["error"]["code"] == "unauthorized"
    pond.become_operator().do({"op": "floaters", "count": 1000})
    assert len(visitor.do({"op": "bodies"})["list"]) == 1000

    def refusal():
        for _ in range(30):
            visitor.send({"op": "bodies"})
        return [reply["error"]["message"] for reply in (visitor.reply() for _ in range(30)) if not reply["ok"]]
    assert "20000 bodies a second" in wait_for(refusal, "a refusal")[0]


def test_life_is_saved_with_its_pictures_and_its_script(start, tmp_path):
    first = start("--paused", "--grid", "96x54", "--state", tmp_path)
    first.do(*LIFE, {"op": "floaters", "picture": LOGO, "merge": True, "name": "logo"},
             {"op": "invite", "script": [{"at": 0.1 + 0.2, "op": "drop", "x": 1 / 3, "y": 0}]})
    commands, bodies = first.commands(), first.bodies()
    first.stop()
    second = start("--paused", "--state", tmp_path)
    assert second.commands() == commands and second.bodies() == bodies
    assert run("pondctl", "check", tmp_path / "scene.json").returncode == 0
