"""OSC, TUIO and a touch screen."""
import struct
import subprocess

import numpy as np
import pytest

from support import touchscreen
from support.osc import bundle, message
from support.programs import wait_for
from support.screen import Viewer
from support.udp import Sender


@pytest.fixture
def pond(start):
    return start("--paused", "--grid", "192x108", "--osc-port", 0, "--tuio-port", 0)


def brief(touches):
    return [(touch["phase"], round(touch["x"], 4), round(touch["y"], 4)) for touch in touches]


def test_oscsend_gives_the_same_as_json(pond, start, keep):
    port = keep(Sender(pond, "OSC")).port
    for words in ["drop ff 0.25 0.5", "drop iiff 1 0 0.3 0.01", "set/speed f 0.01", "touch iiff 1 0 0.1 0.1",
                  "touch isff 1 up 0.3 0.1", "look sssi style ocean facet_cells 3", "wave ssfsT a amplitude 0.01 bump",
                  "stroke ffffsi 0.5 0.5 0.7 0.9 duration 0", "STEP i 2"]:
        subprocess.run(["oscsend", "127.0.0.1", str(port), *("/pond/" + words).split()], check=True)
    twin = start("--paused", "--grid", "192x108")
    twin.do({"op": "drop", "x": 0.25, "y": 0.5}, {"op": "drop", "x": 1, "y": 0, "radius": 0.3, "depth": 0.01},
            {"op": "set", "speed": 0.01}, {"op": "touch", "phase": "down", "x": 0.1, "y": 0.1},
            {"op": "touch", "phase": "up", "x": 0.3, "y": 0.1}, {"op": "look", "style": "ocean", "facet_cells": 3},
            {"op": "wave", "name": "a", "amplitude": 0.01, "bump": True},
            {"op": "stroke", "points": [[0.5, 0.5], [0.7, 0.9]], "duration": 0}, {"op": "step", "ticks": 2})
    wait_for(lambda: pond.status()["tick"] == 2, "the step")
    assert pond.state() == twin.state() and np.array_equal(pond.heights(), twin.heights())


def test_bundles_are_whole_and_bad_datagrams_are_counted(pond, keep):
    osc, tuio = keep(Sender(pond, "OSC")), keep(Sender(pond, "TUIO"))
    good = message("/pond/drop", 0.5, 0.5)
    deep = good
    for _ in range(9):
        deep = bundle(deep)
    bad = [b"", b"junk", good[:-2], good[:-4], bundle(good)[:-4], bundle(good) + b"\xff\xff\xff\xff", deep,
           message("/other", 1), message("/pond/drp", 0.5, 0.5), message("/pond/drop", 0.5, float("nan")),
           message("/pond/drop", *[0.5] * 5), message("/pond/wave", "a").replace(b"a\0", b"\xff\0"),
           bundle(good, message("/pond/drop", 640, 0)), bundle(good, message("/pond/remove", "nothing"))]
    for datagram in bad:
        osc.send(datagram)
    for datagram in good, message("/tuio/2Dcur", "set", 1, 0.5), message("/tuio/2Dcur", "alive", "x"):
        tuio.send(datagram)
    wait_for(lambda: pond.status()["bad_datagrams"] == len(bad) + 3, "the count")
    assert not pond.heights().any() and pond.log().count("dropped") == 2
    osc.send(bundle(bundle(good), message("/pond/probe", 0.5, 0.5)))
    answer = osc.socket.recv(100)
    assert answer.startswith(b"/pond/probe\0,f") and struct.unpack(">f", answer[-4:])[0] < -0.005


def test_tuio_cursors_follow_alive_and_fseq(pond, keep):
    listener, tracker = pond.connect().listen(), keep(Sender(pond, "TUIO"))
    tracker.frame(500, [1, 2], (1, 0.1, 0.2))
    tracker.frame(500, [1, 2], (2, 0.8, 0.2))  # the same frame's second bundle
    tracker.frame(502, [1, 2], (1, 0.4, 0.2))
    tracker.frame(501, [], (1, 0.9, 0.9))  # late
    tracker.frame(-1, [1, 2])
    tracker.frame(503, [2])
    tracker.frame(1, [3], (3, 0.5, 0.5))  # restarted
    assert brief(listener.take_touches(6)) == [("down", 0.1, 0.2), ("down", 0.8, 0.2), ("move", 0.4, 0.2),
                                               ("up", 0.4, 0.2), ("up", 0.8, 0.2), ("down", 0.5, 0.5)]
    assert pond.heights()[21, 48] < -0.004
    assert brief(listener.take_touches(1)) == [("up", 0.5, 0.5)]  # for it has fallen silent


def test_several_trackers_are_calibrated_and_bodies_have_their_size(pond, keep):
    keystone = [[0.6, 0], [0.9, 0], [1, 1], [0.5, 1]]
    pond.do({"op": "tracker", "name": "left", "flip_x": True, "rotate": 90,
             "corners": [[0, 0], [0.5, 0], [0.5, 1], [0, 1]]},
            {"op": "tracker", "corners": keystone, "object_radius": 0.2}, {"op": "clear", "what": "scene"})
    listener, left, right = pond.connect().listen(), keep(Sender(pond, "TUIO")), keep(Sender(pond, "TUIO"))
    left.frame(900, [1], (1, 0.1, 0.2, 0.0, 0.2, 0.1, 0.0157), profile="2Dblb", source="left@10.0.0.2")
    right.frame(850, [1], (1, 44, 0.5, 0.5, 0.0), profile="2Dobj")
    right.frame(851, [2], (2, 1.0, 0.0))
    touches = listener.take_touches(3)
    # The middle of a keystone is where its diagonals cross.
    assert brief(touches) == [("down", 0.4, 0.9), ("down", 0.75, 0.375), ("down", 0.9, 0)]
    assert [each["radius"] for each in touches] == pytest.approx([(0.0157 * 4.5 / np.pi) ** 0.5, 0.2, 0.04])
    crossed = {"op": "tracker", "corners": [keystone[i] for i in (0, 2, 1, 3)]}
    assert "cross" in pond.post(crossed)[1]["error"]["message"]


def test_two_fingers_on_a_touch_screen_are_two_touches_and_no_mouse(pond, keep):
    screen = keep(touchscreen.TouchScreen())
    listener = pond.connect().listen()
    viewer = keep(Viewer(screen, pond.url, (320, 180)))
    wait_for(lambda: pond.status()["viewers"] and viewer.pixels().std() > 1, "the viewer")
    for number, phase, x, y in [(1, touchscreen.BEGIN, 80, 45), (2, touchscreen.BEGIN, 240, 135),
                                (1, touchscreen.UPDATE, 160, 45), (1, touchscreen.END, 160, 45),
                                (2, touchscreen.END, 240, 135)]:
        screen.finger(number, phase, x, y)
    touches = listener.take_touches(5)
    assert [(each["phase"], round(each["x"], 2), round(each["y"], 2)) for each in touches] == [
        ("down", 0.25, 0.25), ("down", 0.75, 0.75), ("move", 0.5, 0.25), ("up", 0.5, 0.25), ("up", 0.75, 0.75)]
    viewer.drag((32, 90))
    assert [(each["phase"], round(each["x"], 2)) for each in listener.take_touches(2)] == [("down", 0.1), ("up", 0.1)]
