"""OSC, as controllers send it."""
import socket
import struct
import subprocess

import numpy as np
import pytest

from support import osc
from support.osc import bundle, message
from support.programs import PATIENCE, run, wait_for
from support.signals import STALL_THE_TICK
from support.udp import Sender, problems

SMALL = ("--paused", "--grid", "192x108")


@pytest.fixture
def pond(start):
    return start(*SMALL, "--osc-port", 0, "--tuio-port", 0)


@pytest.fixture
def desk(pond, keep):
    return keep(Sender(pond, "OSC"))


def items(pond, op):
    return [each for each in pond.commands() if each["op"] == op]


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
    desk, tuio = keep(Sender(pond, "OSC")), keep(Sender(pond, "TUIO"))
    good = message("/pond/drop", 0.5, 0.5)
    deep = good
    for _ in range(9):
        deep = bundle(deep)
    bad = [b"", b"junk", good[:-2], good[:-4], bundle(good)[:-4], bundle(good) + b"\xff\xff\xff\xff", deep,
           message("/other", 1), message("/pond/drp", 0.5, 0.5), message("/pond/drop", 0.5, float("nan")),
           message("/pond/drop", *[0.5] * 5), message("/pond/wave", "a").replace(b"a\0", b"\xff\0"),
           bundle(good, message("/pond/drop", 640, 0)), bundle(good, message("/pond/remove", "nothing"))]
    for datagram in bad:
        desk.send(datagram)
    for datagram in good, message("/tuio/2Dcur", "set", 1, 0.5), message("/tuio/2Dcur", "alive", "x"):
        tuio.send(datagram)
    wait_for(lambda: pond.status()["bad_datagrams"] == len(bad) + 3, "the count")
    assert not pond.heights().any() and "/other does not start with /pond/" in pond.log()
    desk.send(bundle(bundle(good), message("/pond/probe", 0.5, 0.5)))
    answer = desk.socket.recv(100)
    assert answer.startswith(b"/pond/probe\0,f") and struct.unpack(">f", answer[-4:])[0] < -0.005


def test_a_lone_float_is_a_button_and_an_int_is_a_choice(pond, desk):
    pond.do({"op": "rain", "rate": 7}, {"op": "drop", "x": 0.5, "y": 0.5})
    desk.deliver(message("/pond/clear", 0.0), message("/pond/clear", False), message("/pond/step", 0.0))
    assert pond.heights().any() and pond.status()["tick"] == 0
    desk.deliver(message("/pond/clear", 1.0), message("/pond/clear", 0.0))
    assert not pond.heights().any() and items(pond, "rain")[0]["rate"] == 7
    desk.deliver(message("/pond/clear", 1))
    assert not items(pond, "rain")
    desk.deliver(message("/pond/resume", 0.0))
    assert pond.status()["paused"]
    for paused in 0.0, 1.0, False, True:
        desk.deliver(message("/pond/paused", paused))
        assert pond.status()["paused"] == bool(paused)
    assert not problems(pond)


def test_a_key_in_the_address_changes_that_key_of_one_item(pond, desk):
    desk.deliver(message("/pond/rain/rate", 40.0), message("/pond/rain/depth", 0.01),
                 *(message("/pond/wave/amplitude", n / 4000) for n in range(1, 41)))
    assert [(each["rate"], each["depth"]) for each in items(pond, "rain")] == [(40, 0.01)]
    assert [each["amplitude"] for each in items(pond, "wave")] == [0.01]
    changes = [({"op": "wave", "angle": 30}, "amplitude", 0.004), ({"op": "fish", "count": 2}, "size", 0.2),
               ({"op": "floaters", "count": 2}, "size", 0.1), ({"op": "source", "x": 0.3, "y": 0.3}, "x", 0.6),
               ({"op": "tracker", "flip_x": True}, "object_radius", 0.3),
               ({"op": "obstacle", "shape": "circle", "x": 0.2, "y": 0.2, "radius": 0.1}, "radius", 0.2)]
    for item, key, value in changes:
        pond.do({**item, "name": "this"}, {**item, "name": "other"})
        expected = [{**each, key: value} if each.get("name") == "this" else each for each in pond.commands()]
        desk.deliver(message(f"/pond/{item['op']}/this/{key}", value))
        assert pond.commands() == expected, problems(pond)
        pond.do({"op": "remove", "name": "this"}, {"op": "remove", "name": "other"})


def test_channels_in_a_bundle_are_one_command_beside_a_foreign_address(pond, desk, start):
    desk.deliver(bundle(message("/ping"), message("/pond/drop/x", 0.3), message("/pond/drop/y", 0.6),
                        message("/pond/drop/x", 0.8), message("/pond/drop/y", 0.2), message("/pond/drop/radius", 0.2)),
                 message("/ping"))
    twin = start(*SMALL)
    twin.do({"op": "drop", "x": 0.3, "y": 0.6}, {"op": "drop", "x": 0.8, "y": 0.2, "radius": 0.2})
    assert np.array_equal(pond.heights(), twin.heights())
    assert pond.log().count("/ping does not start with /pond/") == 1 and pond.status()["bad_datagrams"] == 2


def test_colours_arrays_and_patterns(pond, desk):
    for arguments, colour in [([bytes([1, 2, 3, 4])], "#010203"), ([1.0, 0.2, 0.0], "#ff3300"),
                              ([[0.0, 0.2, 1.0, 0.5]], "#0033ff"), ([16, 32, 48], "#102030"), (["#abcdef"], "#abcdef")]:
        desk.deliver(message("/pond/look/water_colour", *arguments))
        assert items(pond, "look")[0]["water_colour"] == colour
    desk.deliver(message("/pond/obstacle", "name", "wall", "shape", "polygon", "points", [[0, 0], [0.5, 0], [0, 0.5]]))
    assert items(pond, "obstacle")[0]["points"] == [[0, 0], [0.5, 0], [0, 0.5]]
    names = ["a1", "a2", "b1", "long"]
    pond.do(*({"op": "wave", "name": name} for name in names))
    for angle, (pattern, matched) in enumerate([
            ("wave/*/angle", names), ("wave/a?/angle", names[:2]), ("wave/[!a]*/angle", names[2:]),
            ("wave/[a-b]1/an*", ["a1", "b1"]), ("w?ve/{long,a2}/angle", ["a2", "long"]), ("wave/z*/angle", [])], 10):
        desk.deliver(message("/pond/" + pattern, angle))
        assert [each["name"] for each in items(pond, "wave") if each["angle"] == angle] == matched, problems(pond)
    assert problems(pond) == ["no wave has a name like z*"]


def test_an_xy_pad_drags_a_finger_which_lifts_by_itself(pond, desk):
    listener = pond.connect().listen()
    desk.send(bundle(message("/pond/touch/xy", 0.2, 0.3), message("/pond/touch/xy", 0.4, 0.3)))
    assert brief(listener.take_touches(3)) == [("down", 0.2, 0.3), ("move", 0.4, 0.3), ("up", 0.4, 0.3)]
    desk.send(bundle(message("/pond/touch/z", 1.0), message("/pond/touch/1/xy", 0.5, 0.5),
                     message("/pond/touch/2/xy", 0.6, 0.6)))
    assert len({each["id"] for each in listener.take_touches(2)}) == 2
    desk.send(message("/pond/touch/z", 0.0))
    assert brief(listener.take_touches(2)) == [("up", 0.5, 0.5), ("up", 0.6, 0.6)]


def test_questions_get_answers(pond, desk):
    pond.do({"op": "rain", "name": "shower", "rate": 12}, {"op": "fish", "name": "koi", "count": 1})
    for question in "/pond/rain/shower/rate", "/pond/rain/rate":
        desk.send(message(question))
        assert desk.receive() == ["/pond/rain/shower/rate", 12]
    for op, key, value in ("status", "paused", 1), ("bodies", "kind", "fish"), ("inputs", "protocol", "OSC"):
        desk.send(message(f"/pond/{op}"))
        address, *pairs = desk.receive()
        assert address == f"/pond/{op}" and dict(zip(pairs[::2], pairs[1::2]))[key] == value
    desk.send(message("/pond/state"))
    assert ["/pond/set/damping", 0.2] in [desk.receive() for _ in range(8)]


def test_maps_make_a_stock_layout_work_and_are_kept(start, keep, tmp_path):
    pond = start(*SMALL, "--osc-port", 0, "--state", tmp_path)
    pond.do({"op": "map", "address": "/1/fader1", "to": "/pond/rain/rate", "out": [0, 80]},
            {"op": "map", "address": "/midi", "argument": 2, "to": "/pond/look/ambient", "in": [0, 128]},
            {"op": "map", "address": "/3/xy", "to": "/pond/touch/xy", "swap": True},
            {"op": "map", "address": "/2/push1", "script": [{"op": "wave"}]})
    pond.stop()
    pond = start(*SMALL, "--osc-port", 0, "--state", tmp_path)
    desk, listener = keep(Sender(pond, "OSC")), pond.connect().listen()
    desk.deliver(message("/1/fader1", 0.25), message("/midi", 7, 32), message("/2/push1", 1.0),
                 message("/2/push1", 0.0), message("/3/xy", 0.1, 0.9))
    assert items(pond, "rain")[0]["rate"] == 20 and items(pond, "look")[0]["ambient"] == 0.25
    assert len(items(pond, "wave")) == 1 and brief(listener.take_touches(1))[0] == ("down", 0.9, 0.1)
    for keys, cause in [({"to": "/pond/rain/rait"}, "rait"), ({}, "either"),
                        ({"to": "/pond/clear", "in": [1, 1]}, "differ"),
                        ({"to": "/pond/clear", "address": "/pond/x"}, "must start")]:
        assert cause in pond.post({"op": "map", "address": "/a", **keys})[1]["error"]["message"]


def test_a_map_gives_a_sender_no_more_than_its_role(start, keep):
    pond = start(*SMALL, "--osc-port", 0, "--udp-role", "touch")
    pond.do({"op": "map", "address": "/push", "script": [{"op": "rain"}]},
            {"op": "map", "address": "/fader", "to": "/pond/rain/rate"})
    keep(Sender(pond, "OSC")).deliver(message("/push", 1.0), message("/fader", 1.0), message("/pond/rain", 5),
                                      message("/pond/drop", 0.5, 0.5, 3.0, 1.0))
    assert not items(pond, "rain") and pond.status()["bad_datagrams"] == 4
    assert all("--udp-role control" in each and "token" not in each for each in problems(pond)), problems(pond)


def test_touches_probes_and_fish_are_sent_out(start):
    with socket.socket(type=socket.SOCK_DGRAM) as synth:
        synth.bind(("127.0.0.1", 0))
        synth.settimeout(PATIENCE)
        pond = start(*SMALL, "--osc-send", f"127.0.0.1:{synth.getsockname()[1]}", "--osc-probe", "0.1,0.1")
        pond.do({"op": "fish", "name": "koi", "count": 1}, {"op": "step"})
        fish, = pond.bodies()
        pond.do({"op": "touch", "phase": "down", "x": 0.1, "y": 0.1, "radius": 0.2},
                {"op": "drop", "x": fish["x"], "y": fish["y"], "depth": 0.03}, {"op": "step", "ticks": 20})
        heard = {}
        while len(heard) < 3 or not heard["probe"][0]:
            address, *values = osc.read(synth.recv(65536))
            heard.setdefault(address.removeprefix("/pond/event/"), values)
            if address.endswith("probe"):
                heard["probe"] = values if values[0] else heard["probe"]
    assert heard["touch"][1:] == ["down", 0.1, 0.1, 0.2] and heard["startled"][:2] == ["koi", 0]
    assert "must be like" in run("pond-server", "--osc-send", "desk").stderr


def test_senders_are_limited_and_those_within_the_limit_go_on(pond, keep):
    tracker = keep(Sender(pond, "TUIO"))
    for number in range(129):
        tracker.frame(1, [], source=f"tracker-{number}")
        pond.do({"op": "ping"})
    pond.wait_for_log("there are over 128 senders")
    listener = pond.connect().listen()
    tracker.frame(2, [1], (1, 0.5, 0.5), source="tracker-128")
    tracker.frame(2, [1], (1, 0.25, 0.5), source="tracker-127")
    assert brief(listener.take_touches(1)) == [("down", 0.25, 0.5)]


def test_a_senders_packets_are_dropped_while_too_many_wait(pond, desk):
    pond.process.send_signal(STALL_THE_TICK)

    def flood():
        for _ in range(50):
            desk.send(message("/pond/set/speed", 0.2))
        return "over 256 of its packets are waiting" in pond.log()
    wait_for(flood, "the refusal")

    def obeys():
        desk.send(message("/pond/set/speed", 0.1))
        return items(pond, "set")[0].get("speed") == 0.1
    wait_for(obeys, "it to be heard again")


def test_answers_are_limited_for_a_packet_and_in_bytes_a_second(pond, desk):
    desk.send(bundle(*[message("/pond/ping")] * 100))
    desk.send(message("/pond/status"))
    assert [desk.receive()[0] for _ in range(65)] == ["/pond/ping"] * 64 + ["/pond/status"]

    def flood():
        desk.send(bundle(*[message("/pond/status")] * 64))
        return "OSC gets 200000 bytes a second" in pond.log()
    wait_for(flood, "answers to be left out")
