"""People in the water, however they arrive, and quick fingers. tests/unit/wading.c has their strides, and the koi."""
import itertools
import json
import math
import random

import numpy as np
import pytest

from support import walkers, workloads
from support.decoder import Decoder
from support.osc import message, tuio
from support.programs import RELEASE_SERVER, SCENES, wait_for
from support.udp import Sender, packets, problems

GARDEN = next(each for each in json.loads((SCENES / "garden-pond.json").read_text())["commands"] if each["op"] == "set")
SWIPE = {"op": "stroke", "points": [[0.2, 0.5], [0.8, 0.5]], "duration": 0.6}


@pytest.fixture
def floor(start):
    """With the garden's water, and nothing in it."""
    def make(*arguments, grid="250x140", **options):
        pond = start("--paused", "--size", "5x2.8", "--grid", grid, "--tuio-port", 0, *arguments, **options)
        (pond.become_operator() if "--public" in arguments else pond).do(GARDEN)
        return pond
    return make


def short_wave_share(heights):
    """Of the slopes' power, in waves shorter than 20 cm."""
    down, across = np.meshgrid(*(np.fft.fftfreq(n, 5 / heights.shape[1]) for n in heights.shape), indexing="ij")
    per_metre = np.hypot(across, down)
    power = np.abs(np.fft.fft2(heights) * per_metre) ** 2
    return power[per_metre > 5].sum() / power.sum()


def test_a_person_makes_crisp_rings_only_where_the_scene_has_wading(floor):
    shares = {}
    for wading in False, True:
        pond = floor()
        pond.do({"op": "set", "wading": wading})
        workloads.play(pond.connect(), walkers.touches(walkers.line((1, 1.4), (4, 1.4), 1.2)), 100)
        shares[wading] = short_wave_share(pond.heights())
    assert shares[True] > 0.5 and shares[False] < 0.1


def test_whoever_has_a_persons_area_is_one_and_gets_a_ring_at_once(floor, keep):
    pond = floor()
    listener, tracker, connection = pond.connect().listen(), keep(Sender(pond, "TUIO")), pond.connect()
    wide, high = 0.1, 0.16
    tracker.deliver(tuio(1, [1, 2], (1, 0.1, 0.5, 0.0, wide, high, walkers.AREA), (2, 0.2, 0.5, 0.0, 0.01, 0.01, 5e-5),
                         profile="2Dblb", source="blobs"),
                    tuio(1, [1], (1, 0.3, 0.5), source="cursors"),
                    message("/au/personEntered", 7, 0, 9, 0.4, 0.5, 0.0, 0.0, 0.0, 0.2, 0.55, wide, high,
                            0.0, 0.0, 1.7))
    kinds = [{"area": walkers.AREA}, {"body": "person"}, {"area": walkers.AREA, "body": "finger"}, {}]
    for n, keys in enumerate(kinds):
        connection.do({"op": "touch", "id": n, "phase": "down", "x": 0.5 + n / 10, "y": 0.5, **keys})
    assert [each.get("body") for each in listener.take_touches(8)] == [
        "person", None, None, "person", "person", "person", "finger", None]
    assert (pond.heights()[70, [25, 100, 125, 150]] < -0.012).all()


def test_a_calibration_says_what_the_contacts_are_and_what_to_ignore(start, keep):
    pond = start("--paused", "--grid", "96x54", "--tuio-port", 0)
    listener, tracker = pond.connect().listen(), keep(Sender(pond, "TUIO"))
    blob = 0.0, 0.1, 0.16, walkers.AREA
    for name, keys, wading, expected in [
            ("a", {"contacts": "people"}, False, [(0.2, "person"), (0.25, "person"), (0.8, "person")]),
            ("b", {"contacts": "fingers"}, True, [(0.2, None), (0.25, None), (0.8, None)]),
            ("c", {"contacts": "feet"}, False, [(0.2, "person"), (0.225, "person"), (0.8, "person")]),
            ("d", {"ignore_cursors": True}, True, [(0.25, None), (0.8, "person")]),
            ("e", {"ignore_objects": True, "ignore_blobs": True}, True, [(0.2, None)]),
            ("f", {"mask": [[0.3, 1], [0.1, 0]]}, True, [(0.8, "person")])]:
        pond.do({"op": "set", "wading": wading}, {"op": "tracker", "name": name, **keys})
        tracker.deliver(tuio(1, [1], (1, 0.2, 0.5), source=name),
                        tuio(1, [2], (2, 9, 0.25, 0.5, 0.0), profile="2Dobj", source=name),
                        tuio(1, [3], (3, 0.8, 0.5, *blob), profile="2Dblb", source=name))
        listener.do({"op": "ping"})
        touches = [each for each in listener.take_touches(0) if each["phase"] != "up"]
        assert [(round(each["x"], 4), each.get("body")) for each in touches] == expected, keys
    assert "two opposite corners" in pond.post({"op": "tracker", "mask": [[0, 0]]})[1]["error"]["message"]


def test_feet_that_get_new_ids_in_every_frame_stay_one_person_each(floor, keep):
    pond = floor(grid="100x56")
    listener, tracker = pond.connect().listen(), keep(Sender(pond, "TUIO"))
    ids, chance = itertools.count(100), random.Random(1)
    for frame in range(1, 91):
        stride = 0.35 / 5 * math.sin(frame / 5)
        people = [(0.3, 0.3, 0), (0.42, 0.3, 0), (0.1 + frame * 0.008, 0.7, stride)]  # the first two are 0.6 m apart
        feet = [(next(ids), n, x + side * swing + chance.gauss(0, 0.002), y + side * 0.04, 0.0)
                for n, (x, y, swing) in enumerate(people) for side in (-1, 1)]
        alive = [foot[0] for foot in feet]
        tracker.deliver(tuio(frame, range(3), *((n, x, y) for n, (x, y, _) in enumerate(people))),
                        *(tuio(frame, alive, *part, profile="2Dobj") for part in (feet[:4], feet[4:])))
    listener.do({"op": "ping"})
    touches = listener.take_touches(0)
    persons = {}
    for touch in touches:
        persons.setdefault(touch["id"] if "body" in touch else None, []).append(touch)
    assert sum(each["phase"] == "down" for each in persons.pop(None)) == 9  # in the first frame, before it can tell
    assert sorted((each[-1]["x"], each[-1]["y"]) for each in persons.values()) == [
        pytest.approx(place[:2], abs=0.01) for place in people]
    tracker.deliver(tuio(91, []), tuio(91, [], profile="2Dobj"))
    pond.do({"op": "resume"})
    assert [each["phase"] for each in listener.take_touches(3)] == ["up"] * 3


def test_a_recording_of_people_and_spray_plays_back_bit_for_bit(floor):
    live, again = floor(grid="100x56"), floor(grid="100x56")
    recorder, connection = live.connect(), live.connect()
    recorder.do({"op": "subscribe", "frames": False, "commands": True})
    connection.do(SWIPE, {**SWIPE, "body": "person"})
    workloads.play(connection, walkers.touches(walkers.crowd(20, speeds=(0.5, 3)), jitter=0.02), 120)
    recorder.do({"op": "ping"})
    again.do({"op": "set", "wading": False})
    player = again.connect()
    player.do(*({**command, "tick": event["tick"]} for event in recorder.events for command in event["commands"]))
    again.step(120)
    assert live.heights().any() and np.array_equal(live.heights(), again.heights())


def test_twenty_visitors_lose_no_frame_and_each_has_rings_that_stand_out(floor):
    pond = floor("--public", "touch", grid="500x280", program=RELEASE_SERVER)
    camera, viewer = pond.connect(), pond.connect()
    viewer.subscribe(format=2)
    places = list(itertools.islice(walkers.crowd(20), 300))
    steepest = np.zeros(20)
    for tick, commands in enumerate(walkers.touches(places, jitter=0.015)):
        camera.do(*commands)
        pond.step(1)
        if tick >= 240 and tick % 6 == 0:
            slopes = np.hypot(*np.gradient(pond.heights()))
            near = [slopes[max(round(100 * y) - 25, 0):round(100 * y) + 25,
                           max(round(100 * x) - 25, 0):round(100 * x) + 25]
                    for x, y in places[tick]]
            steepest = np.maximum(steepest, [each.max() / np.median(slopes) for each in near])
    assert steepest.min() > 8
    viewer.do({"op": "ping"})
    assert sum(map(workloads.wire_size, viewer.frames[1:])) * 8 / 5 < 0.2e6


def test_viewers_follow_the_damping_that_a_crowd_adds_and_it_ends_with_them(floor):
    pond = floor(grid="100x56")

    def fading():
        pond.do({"op": "clear"}, {"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.3}, {"op": "step", "ticks": 60})
        return pond.heights()
    before, connection = fading(), pond.connect()
    connection.subscribe(format=2)
    workloads.play(connection, walkers.touches(walkers.crowd(20)), 90)
    assert np.abs(Decoder().apply_all(connection.frames).ripple() - pond.heights()).max() <= 2e-5
    connection.do(*({"op": "touch", "id": n, "phase": "up"} for n in range(20)))
    assert np.abs(fading()).max() < 0.85 * np.abs(before).max()
    pond.step(240)
    assert np.array_equal(fading(), before)


def test_a_crowd_over_udp_loses_no_frame(floor, keep):
    pond = floor("--udp-role", "touch", grid="100x56")
    tracker = keep(Sender(pond, "TUIO"))
    for frame, people in enumerate(itertools.islice(walkers.crowd(20), 0, 240, 2), 1):
        tracker.deliver(tuio(frame, range(20), *((n, x / 5, y / 2.8, 0.0, 0.1, 0.16, walkers.AREA)
                                                 for n, (x, y) in enumerate(people)), profile="2Dblb"))
    wait_for(lambda: packets(pond) == 120, "the frames")
    assert not problems(pond)


def test_only_a_second_down_is_a_stamp_which_startles_the_koi(floor):
    pond = floor(grid="100x56")
    connection = pond.connect()
    pond.do({"op": "fish", "count": 1})
    (fish,) = pond.bodies()
    states = []
    for _ in range(2):
        connection.do({"op": "touch", "phase": "down", "body": "person", "x": fish["x"], "y": fish["y"]},
                      workloads.STEP)
        states.append(pond.bodies()[0]["state"] == "darting")
    assert states == [False, True]


def test_with_spray_a_quick_swipe_breaks_up_and_throws_drops_and_a_slow_one_is_as_it_was(floor):
    def swipe(spray, duration):
        pond.do({"op": "set", "spray": spray}, {"op": "clear"}, {**SWIPE, "duration": duration},
                {"op": "step", "ticks": 45})
        return pond.heights()
    pond = floor(grid="500x280", program=RELEASE_SERVER)
    assert np.array_equal(swipe(False, 5), swipe(True, 5))
    smooth, ragged = (np.hypot(*np.gradient(swipe(spray, 0.6)[:, 150:350])) for spray in (False, True))

    def straightness(slopes):
        return np.corrcoef(slopes[:, :-8].ravel(), slopes[:, 8:].ravel())[0, 1]
    assert straightness(smooth) > 0.85 and straightness(ragged) < 0.7
    aside = np.r_[:110, 170:280]
    assert ragged[aside].max() > 4 * smooth[aside].max()


def test_feet_that_are_lifted_without_their_trackers_name_take_their_person_with_them(start):
    pond = start("--grid", "96x54")
    pond.do({"op": "tracker", "name": "mat", "contacts": "feet"})
    listener, mat = pond.connect().listen(), pond.connect()
    mat.do(*({"op": "touch", "tracker": "mat", "id": n, "phase": "down", "x": 0.5 + n / 20, "y": 0.5} for n in (0, 1)))
    mat.do(*({"op": "touch", "id": n, "phase": "up"} for n in (0, 1)))
    assert [(each["phase"], each["x"]) for each in listener.take_touches(2)] == [("down", 0.525), ("up", 0.525)]
