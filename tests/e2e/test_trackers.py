"""TUIO and Augmenta, as trackers send them."""
import socket
import struct
import time

import numpy as np
import pytest

from support.osc import bundle, message, tuio
from support.programs import PATIENCE, wait_for
from support.udp import Sender, packets, problems

AREA = 0.0157
RADIUS = (AREA * 4 * 2.25 / np.pi) ** 0.5


@pytest.fixture
def pond(start):
    return start("--paused", "--grid", "192x108", "--tuio-port", 0, "--tuio-tcp-port", 0)


def brief(touches):
    return [(touch["phase"], round(touch["x"], 4), round(touch["y"], 4)) for touch in touches]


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
    assert brief(listener.take_touches(1)) == [("up", 0.5, 0.5)]  # for it repeated itself, and has stopped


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


def tuio1_case(profile, *values):
    return tuio(0, [7], (7, *values), profile=profile), tuio(0, [], profile=profile)


def tuio2_case(kind, *values):
    frame = message("/tuio2/frm", 0, 0, 0, "table")
    return (bundle(frame, message(f"/tuio2/{kind}", 7, *values), message("/tuio2/alv", 7)),
            bundle(frame, message("/tuio2/alv")))


def test_every_profile_lands_with_its_size_and_leaves(pond, keep):
    listener, tracker = pond.connect().listen(), keep(Sender(pond, "TUIO"))
    x, y, wide, high = 0.3, 0.6, 0.2, 0.1
    person = (7, 0, 9, x, y, 0.0, 0.0, 0.0, 0.2, 0.55, wide, high, 0.0, 0.0, 1.7)
    thing = (1, 7, 0, 0.3, x, y, 0.0, 0.0, 0.0, x, y, wide, high, 0.0, 1.7)
    for (come, go), radius in [
            (tuio1_case("25Dcur", x, y, 0.1), 0.04), (tuio1_case("3Dcur", x, y, 0.1), 0.04),
            (tuio1_case("25Dobj", 1, x, y, 0.1, 0.0), 0.08), (tuio1_case("3Dobj", 1, x, y, 0.1, 0.0), 0.08),
            (tuio1_case("25Dblb", x, y, 0.1, 0.0, wide, high, AREA), RADIUS),
            (tuio1_case("3Dblb", x, y, 0.1, 0.0, 0.0, 0.0, wide, high, 0.5, 0.01), RADIUS),
            (tuio2_case("ptr", 0, 0, x, y, 0.0, 0.0, 0.0, 0.0), 0.04), (tuio2_case("tok", 0, 3, x, y, 0.0), 0.08),
            (tuio2_case("bnd", x, y, 0.0, wide, high, AREA), RADIUS),
            ((message("/au/personEntered", *person), message("/au/personWillLeave", *person)), RADIUS),
            ((message("/object/update", *thing), message("/object/leave", *thing)), RADIUS)]:
        tracker.send(come)
        tracker.send(go)
        touches = listener.take_touches(2)
        assert brief(touches) == [("down", x, y), ("up", x, y)], come
        assert touches[0]["radius"] == pytest.approx(radius, rel=0.001), come
    assert not problems(pond)
    tracker.deliver(*[message("/tuio/_custom", "set", 1)] * 3)
    assert pond.status()["bad_datagrams"] == 3 and pond.log().count("/tuio/_custom is no cursor") == 1


def slip(packet):
    return b"\xc0" + packet.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc") + b"\xc0"


def sized(packet):
    return struct.pack(">I", len(packet)) + packet


def test_tcp_either_way_round_cut_anywhere(start):
    with socket.create_server(("127.0.0.1", 0)) as table:
        table.settimeout(PATIENCE)
        pond = start("--paused", "--grid", "192x108", "--tuio-tcp-port", 0,
                     "--tuio-connect", f"127.0.0.1:{table.getsockname()[1]}")
        address = "127.0.0.1", int(pond.wait_for_log(r"TUIO on TCP port (\d+)")[1])
        listener = pond.connect().listen()
        walk = [tuio(0, [0xc0db], (0xc0db, x, 0.6)) for x in (0.3, 0.4)]  # its id is what SLIP must escape
        for frame in sized, slip:  # by the second, it has dialled again
            for link in socket.create_connection(address), table.accept()[0]:
                with link:
                    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    for byte in b"".join(map(frame, walk)):
                        link.send(bytes([byte]))
                assert brief(listener.take_touches(3)) == [("down", 0.3, 0.6), ("move", 0.4, 0.6), ("up", 0.4, 0.6)]
    with socket.create_connection(address, PATIENCE) as link:
        link.send(b"\0\xff\xff\xff")
        assert link.recv(1) == b"" and "is over 65536 bytes" in pond.log()


def test_one_who_stands_still_stays_though_the_port_changes_and_the_count_restarts(pond, keep):
    listener, other = pond.connect().listen(), keep(Sender(pond, "TUIO"))
    for n in range(150):
        with socket.socket(type=socket.SOCK_DGRAM) as fresh:
            fresh.sendto(tuio(n % 50, [7], (7, 0.2 + n / 500, 0.5)), ("127.0.0.1", other.port))
        wait_for(lambda: n % 25 or packets(pond) > n, "room")
    assert [each["phase"] for each in listener.take_touches(150)] == ["down"] + ["move"] * 149
    time.sleep(4.5)
    other.frame(1, [1], (1, 0.9, 0.9), source="other")
    assert brief(listener.take_touches(1)) == [("down", 0.9, 0.9)]


def test_a_contact_that_wavers_over_the_edge_is_one_finger(pond, keep):
    listener, tracker = pond.connect().listen(), keep(Sender(pond, "TUIO"))
    for n, y in enumerate([0.998, 1.002] * 5 + [1.2]):
        tracker.frame(n + 1, [7], (7, 0.5, y))
    assert brief(listener.take_touches(11)) == [
        ("down", 0.5, 0.998), *[("move", 0.5, 1), ("move", 0.5, 0.998)] * 4, ("move", 0.5, 1), ("up", 0.5, 1)]


def test_pixels_are_named_as_the_cause_and_pixels_and_metres_can_be_calibrated(pond, keep):
    listener, tracker = pond.connect().listen(), keep(Sender(pond, "TUIO"))
    tracker.deliver(*(tuio(n, [7], (7, 480.0 + n, 540.0)) for n in range(1, 9)))
    assert pond.log().count("looks like pixels or metres") == 1 and pond.status()["bad_datagrams"] == 8
    pond.do({"op": "tracker", "view": [[0, 0], [1920, 1080]]})
    tracker.deliver(tuio(9, [7], (7, 480.0, 540.0)))
    pond.do({"op": "tracker", "view": [[-2, 3], [2, 3], [2, 0], [-2, 0]]})
    tracker.deliver(tuio(10, [7], (7, 1.0, 0.75)))
    assert brief(listener.take_touches(2)) == [("down", 0.25, 0.5), ("move", 0.75, 0.75)]
    assert "opposite corners" in pond.post({"op": "tracker", "view": [[0, 0], [0, 9]]})[1]["error"]["message"]


def test_a_crowd_under_the_touch_role_loses_no_frame(start, keep):
    pond = start("--paused", "--grid", "96x54", "--size", "8x4.5", "--tuio-port", 0, "--udp-role", "touch")
    tracker, area = keep(Sender(pond, "TUIO")), np.pi * 0.25 ** 2 / 36
    for frame in range(150):
        turns = np.arange(20) + frame * 1.2 / 30 / 1.5  # round a circle of 1.5 m at 1.2 m/s
        people = [(n, 0.3 + n / 50 + 1.5 / 8 * float(np.cos(turn)), 0.5 + 1.5 / 4.5 * float(np.sin(turn)), 0.0, 0.06,
                   0.11, area) for n, turn in enumerate(turns)]
        tracker.frame(frame + 1, range(20), *people, profile="2Dblb")
        time.sleep(1 / 30)
    wait_for(lambda: packets(pond) == 150, "the frames")
    assert not problems(pond) and len(pond.do({"op": "inputs"})["inputs"][0]["contacts"]) == 20
    assert pond.heights().min() < -0.002


def test_a_tracker_that_went_on_while_nothing_moved_loses_its_contacts_when_it_stops(start, keep):
    pond = start("--grid", "96x54", "--tuio-port", 0)
    pond.do({"op": "invite", "after": 0.1})
    listener, tracker = pond.connect().listen(), keep(Sender(pond, "TUIO"))
    for n in range(1, 41):
        tracker.frame(n, [1], (1, 0.1, 0.5), source="repeats")
        tracker.frame(n, [1], *[(1, 0.2, 0.5)] * (n == 1), source="only alive")
        tracker.frame(n, [1], (1, 0.3 + n % 3 / 1000, 0.5), source="jitters")
        time.sleep(0.05)
    assert not pond.status()["inviting"]
    wait_for(lambda: pond.status()["inviting"], "attract mode")
    listener.do({"op": "ping"})
    assert sorted(round(each["x"], 1) for each in listener.take_touches(0) if each["phase"] == "up") == [0.1, 0.2, 0.3]
