"""Koi that visitors paint and release."""
import json
import random
import signal

import numpy as np
import pytest

from support import koi
from support.decoder import Decoder
from support.koi import drawings, key, painted, release
from support.programs import SAMPLES, SCENES, SECOND_RELEASE, Process

SMALL = "--paused", "--grid", "96x54"


def step(ticks):
    return {"op": "step", "ticks": ticks}


@pytest.fixture
def pond(start):
    server = start(*SMALL, "--public", "touch").become_operator()
    server.do({"op": "visitors", "koi": "at_once"})
    return server


def own(visitor, name):
    return visitor.do({"op": "visit", "key": key(name)})["visit"].get("own")


def refusal(visitor, command):
    return visitor.ask(command)["error"]["message"]


def shown(watcher):
    watcher.do({"op": "ping"})
    return Decoder().apply_all(watcher.frames).markings()


def test_it_is_off_unless_the_scene_turns_it_on(start):
    plain = start(*SMALL)
    assert "takes no koi" in refusal(plain.connect(), release(key=key("Ann")))
    for path in SCENES.glob("garden-*.json"):
        plain.post(json.loads(path.read_text()))
        assert plain.do({"op": "visit"})["visit"]["koi"] == "at_once"
    plain.do({"op": "set", "grid": [96, 54]}, release(key=key("Ann")), step(1))
    plain.do(release(id=7), {"op": "visitors", "koi": "off"}, step(190))
    assert list(painted(plain)) == [7], "only the operator's stays"


def test_it_drops_in_with_a_splash_and_is_sent_once_and_swims_away_in_time(pond):
    pond.do({"op": "visitors", "merge": True, "koi_stay": 5}, release(id=1), step(490))
    watcher, visitor = pond.connect(), pond.connect()
    watcher.subscribe(format=2, life=True)
    noise = np.random.default_rng(1).integers(0, 9, koi.ROW.shape)
    message = json.dumps(release(noise, key=key("Ann"), x=0.25, y=0.5))
    assert len(message) < 2000 and visitor.ask(message)["ok"]
    pond.do({"op": "clear", "what": "ripples"}, step(1))
    number = own(visitor, "Ann")["id"]
    assert shown(watcher)[number] == koi.markings(noise) and sum(map(len, watcher.frames[1:])) < 2000
    assert painted(pond)[number]["x"] == pytest.approx(0.25, abs=0.05)
    pond.step(40)
    assert np.unravel_index(pond.heights().argmin(), (54, 96))[1] == pytest.approx(24, abs=7)
    assert pond.heights().min() < -0.004
    pond.step(250)
    watcher.do({"op": "ping"})
    assert [deed["id"] for event in watcher.events for deed in event["life"] if deed["what"] == "released"] == [number]
    decoder, cards = Decoder(), 0
    for frame in watcher.frames:
        cards += decoder.apply(frame).sections.count((194, 0))
    assert cards == 1 and abs(painted(pond)[number]["x"] - 0.25) > 0.01
    pond.step(200)
    assert not painted(pond) and not drawings(pond) and not shown(watcher) and not own(visitor, "Ann")


def test_nothing_is_shown_or_told_before_approval(pond):
    pond.do({"op": "visitors", "koi": "approval", "koi_stay": 5})
    watcher = pond.connect(header=pond.headers)
    watcher.subscribe(format=2, commands=True)
    visitor = pond.connect()
    for name, colour in ("Ann", koi.BLUE), ("Bo", koi.BLACK), ("Cy", koi.GOLD):
        visitor.do(release(colour, key=key(name)))
    ann, bo, _ = (own(visitor, name)["id"] for name in ("Ann", "Bo", "Cy"))
    pond.step(5)
    assert set(drawings(pond).values()) == {"pending"} and not painted(pond) and not shown(watcher)
    assert not watcher.events
    assert pond.do({"op": "drawings", "id": bo})["drawings"][0]["markings"] == koi.markings(koi.BLACK)
    assert "waiting for approval" in refusal(visitor, {"op": "koi", "action": "call", "key": key("Ann")})
    assert '"id" is missing' in refusal(visitor, {"op": "koi", "action": "approve", "key": key("Ann")})
    pond.step(100)
    for action, number in ("approve", ann), ("remove", bo):
        assert pond.ctl("--token-file", "/dev/stdin", "koi", action, number, input=pond.token()).returncode == 0
    pond.step(250)
    assert drawings(pond) == {ann: "swimming"} and shown(watcher) == {ann: koi.markings(koi.BLUE)}
    assert [command for event in watcher.events for command in event["commands"]] == [
        release(koi.BLUE, x=0.5, y=0.5, id=ann)]


def test_only_its_owner_can_call_or_remove_it_even_from_a_new_connection(pond):
    pond.do({"op": "obstacle", "x": 0.5, "y": 0.3, "width": 0.1, "height": 1.6})
    pond.connect().do(release(key=key("Ann"), x=0.15, y=0.2))
    again, stranger = pond.connect("127.0.1.1"), pond.connect()
    number = own(again, "Ann")["id"]
    for command in {"op": "drawings"}, release(), release(id=number), *(
            {"op": "koi", "action": action, "id": number} for action in ("call", "remove", "approve")):
        assert stranger.ask(command)["error"]["code"] == "unauthorized"
    assert "no koi has that" in refusal(stranger, {"op": "koi", "action": "remove", "key": key("Bo")})
    pond.step(100)
    again.do({"op": "koi", "action": "call", "key": key("Ann"), "x": 0.85, "y": 0.2})
    pond.step(900)
    assert (painted(pond)[number]["x"], painted(pond)[number]["y"]) == pytest.approx((0.85, 0.2), abs=0.18)
    again.do(release(koi.BLUE, key=key("Ann")))
    assert drawings(pond)[number] == "leaving", "a visitor has one at a time"
    again.do({"op": "koi", "action": "remove", "key": key("Ann")})
    pond.step(181)
    assert not drawings(pond)


def test_the_oldest_makes_room_and_there_are_never_more_than_64(pond):
    pond.do(*(release(id=number) for number in range(1, 65)), step(5), release(id=65), release(id=66), step(5))
    assert len(painted(pond)) == 64
    assert {number: state for number, state in drawings(pond).items() if state != "swimming"} == {
        1: "leaving", 2: "leaving", 65: "arriving", 66: "arriving"}
    pond.step(180)
    assert sorted(painted(pond)) == list(range(3, 67))
    pond.do(*[release()] * 64)
    assert "128 painted koi" in refusal(pond.connect(), release(key=key("Ann")))


def test_a_visitor_and_an_address_have_limits(pond):
    hasty = pond.connect("127.0.1.1")
    assert "too quickly" in [hasty.ask(release(key=key(number))) for number in range(5)][-1]["error"]["message"]
    replies = [pond.connect("127.0.1.2").ask(release(key=key(10 + number))) for number in range(17)]
    assert replies[15]["ok"] and "limit of 16 koi" in replies[16]["error"]["message"]
    pond.connect("127.0.1.2").do(release(koi.BLUE, key=key(10)))
    assert "one koi in a message" in refusal(pond.connect(), [release(key=key("Ann")), release(key=key("Bo"))])


def test_mistakes_are_refused_by_name(pond):
    good = release(key=key("Ann"))
    for keys, words in [({"markings": "1" * 1535}, "32 rows of 48 digits, 1536 in all, not 1535"),
                        ({"markings": ""}, "not 0"), ({"markings": "1" * 1537}, "at most 1536 bytes"),
                        ({"markings": "12" + "9" * 1534}, "digits 0 to 8, and character 3"),
                        ({"markings": "data:image/png;base64,"}, "character 1"), ({"markings": [1]}, "must be text"),
                        ({"key": "short"}, "at least 16 bytes"), ({"id": 3}, 'either "key" or "id"'),
                        ({"at": 1}, "cannot be timed"), ({"x": 2}, '"x" must be')]:
        assert words in refusal(pond.connect(), {**good, **keys})
    assert not drawings(pond)


def test_it_outlasts_a_new_scene_and_leaves_nothing_on_the_disk(start, tmp_path):
    pond = start(*SMALL, "--scene", SCENES / "garden-pond.json", "--state", tmp_path)
    pond.do(release(koi.VIOLET, key=key("Ann")), step(60))
    number, = painted(pond)
    pond.post(json.loads((SCENES / "garden-night.json").read_text()))
    pond.do({"op": "set", "size": [2, 2], "grid": [64, 64]}, step(60))
    assert list(painted(pond)) == [number]
    pond.stop()
    kept = "".join(path.read_text(errors="replace") for path in tmp_path.rglob("*") if path.is_file()) + pond.log()
    assert "garden" in kept and not any(word in kept for word in ("Ann", "8888888888", str(number) + ","))


def test_a_recording_plays_back_the_same(start, tmp_path):
    flags = *SMALL, "--scene", SCENES / "garden-pond.json"
    live, replay = start(*flags, "--public", "touch").become_operator(), start(*flags)
    live.do({"op": "visitors", "koi": "approval"})
    with open(tmp_path / "show.jsonl", "w") as file, live.background_ctl(
            "record", stdout=file, env={"MILLPOND_TOKEN": live.token()}) as recorder:
        recorder.wait_for_log("ready")
        chance, phones = random.Random(1), [live.connect(f"127.0.1.{number}") for number in range(1, 15)]
        for number, phone in enumerate(phones):
            place = {"x": chance.random(), "y": chance.random()}
            phone.do({"op": "visit"})
            phone.do({**release(key=key(number)), "markings": koi.scribble(chance)},
                     {"op": "touch", "phase": "down", **place})
            phone.ask({"op": "feed", **place})
            if number % 3:
                live.do({"op": "koi", "action": "approve", "id": own(phone, number)["id"]})
                phone.do({"op": "koi", "action": "call", "key": key(number), **place})
            live.step(9)
        phones[1].do(release(key=key(1)))
        for phone in phones:
            phone.do({"op": "touch", "phase": "up", "x": chance.random(), "y": chance.random()})
            live.step(3)
        phones[0].do({"op": "touch", "phase": "down", "x": 0, "y": 0})
        ticks = live.step(30)
        recorder.process.send_signal(signal.SIGINT)
        assert recorder.wait() == 0
    script = (tmp_path / "show.jsonl").read_text()
    assert "secret" not in script and script.count('"release"') == 9
    hand = replay.connect()
    hand.do(*map(json.loads, script.splitlines()))
    replay.step(ticks)
    ours, theirs = (Decoder().apply(server.connect().subscribe(format=2)) for server in (live, replay))
    assert live.bodies() == replay.bodies() and np.array_equal(live.heights(), replay.heights())
    assert (ours.markings(), ours.halos()) == (theirs.markings(), theirs.halos()) and ours.halos()


def test_the_second_releases_decoder_keeps_up(start, tmp_path):
    pond = start(*SMALL, "--scene", SCENES / "garden-pond.json")
    pond.do(*[release()] * 64, step(1))
    with Process(SECOND_RELEASE / "bin/pondctl", "--url", pond.url, "capture", "--until-tick", 90, "--out",
                 tmp_path / "old.npy") as capture:
        capture.wait_for_log("ready")
        pond.do({"op": "feed", "x": 0.5, "y": 0.5, "colour": "red"}, release(), step(89))
        assert capture.wait() == 0 and "keyframe" not in capture.log()
    assert np.abs(np.load(tmp_path / "old.npy") - pond.heights()).max() <= 2e-5


def test_the_stored_samples_still_open(start):
    frame = Decoder().apply((SAMPLES / "visitors-v1.bin").read_bytes())
    assert frame.markings() == {7: koi.markings(koi.COLUMN // 6)} and frame.halos() == [(0, 0.25, 0.5, "#ff6fa5")]
    pond = start("--paused", "--scene", SAMPLES / "visitors-v1.json")
    pond.step(60)
    now = Decoder().apply(pond.connect().subscribe(format=2))
    assert (now.decks, now.notes[133]) == (frame.decks, frame.notes[133])
    assert pond.do({"op": "visit"})["visit"]["welcome"] == "Bienvenue à l’étang" and len(koi.pellets(pond)) == 5
