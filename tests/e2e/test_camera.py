"""`pondctl camera`, on made-up clips."""
import base64
import subprocess

import numpy as np
import pytest

from support.clips import RATE, clip, upright
from support.programs import BIN, PATIENCE, environment, wait_for

RADIUS = 0.05


def visitors(time):
    """Two cross, touching as they pass. A third walks in, stands for five seconds, and leaves."""
    walked = time - 3
    if walked < 0:
        return []
    third = -0.1 + 0.25 * (min(walked, 2) + max(walked - 7, 0))
    return [(-0.1 + 0.2 * walked, 0.3, RADIUS), (1.1 - 0.2 * walked, 0.38, RADIUS), (third, 0.8, RADIUS)]


def watch(pond, frames, *arguments):
    """What it logs, its status, and the touches of each finger."""
    listener = pond.connect().listen()
    result = subprocess.run([BIN / "pondctl", "--url", pond.url, "camera", *arguments], input=b"".join(frames),
                            capture_output=True, timeout=PATIENCE, env=environment())
    listener.do({"op": "ping"})
    fingers = {}
    for touch in listener.take_touches(0):
        fingers.setdefault(touch["id"], []).append(touch)
    return result.stderr.decode(), result.returncode, list(fingers.values())


@pytest.mark.parametrize("depth", [False, True], ids=["infrared", "depth"])
def test_people_who_cross_stop_and_leave_are_each_one_body(pond, depth):
    pond.do({"op": "tracker", "name": "camera", "flip_y": True})
    log, status, fingers = watch(pond, clip(visitors, 14, depth=depth))
    assert status == 0 and "refused" not in log and len(fingers) == 3, log
    fingers.sort(key=lambda touches: -touches[0]["y"])
    size = pond.commands()[0]["size"]
    for touches, y, rightwards in zip(fingers, [0.7, 0.62, 0.2], [True, False, True]):
        assert [each["phase"] for each in touches] == ["down"] + ["move"] * (len(touches) - 2) + ["up"]
        ends = touches[0]["x"], touches[-1]["x"]
        assert ends == pytest.approx((0, 1) if rightwards else (1, 0), abs=0.06)
        assert max(abs(each["y"] - y) for each in touches) < 0.03
        assert np.median([each["radius"] for each in touches]) == pytest.approx(
            RADIUS * (4 / 3 * size[0] * size[1]) ** 0.5, rel=0.15)
    assert sum(abs(each["x"] - 0.4) < 0.01 for each in fingers[2]) >= 150


def test_what_is_left_on_the_floor_is_forgotten(pond):
    frames = clip(lambda time: [(0.5, 0.5, RADIUS)] * (time > 1), 6, (160, 120))
    _, _, (touches,) = watch(pond, frames, "--learn", "0.5", "--forget", "2")
    assert len(touches) == pytest.approx(60, abs=8) and touches[-1]["phase"] == "up"


def stroller(time):
    return [(-0.1 + 0.2 * (time - 3), 0.5, RADIUS)] * (time > 3)


def dimmed_third(share, softness):
    return lambda picture, time, x, y: picture * (1 - (4 < time < 8) * share * np.clip((x - 0.67) / softness, 0, 1))


HARDSHIPS = {
    "shadow": {"shadows": True},
    "exposure": {"light": lambda picture, time, x, y: 190 * (picture / 160) ** 0.7 if 4 < time < 7 else picture},
    "lights off": {"light": dimmed_third(0.6, 0.001)},
    "lights dimmed": {"light": dimmed_third(0.35, 0.1)},
    "spotlight": {"light": lambda picture, time, x, y:
                  picture * (1 + (time > 4) * 0.6 * np.exp(-((x - 0.7) ** 2 + (y - 0.15) ** 2) / 0.012))},
}


@pytest.mark.parametrize("hardship", HARDSHIPS)
def test_light_is_nobody_and_hides_nobody(pond, hardship):
    _, _, fingers = watch(pond, clip(stroller, 11, **HARDSHIPS[hardship]))
    assert [(touches[0]["x"], touches[-1]["x"]) for touches in fingers] == [pytest.approx((0, 1), abs=0.06)]
    assert np.abs([each["y"] - 0.5 for each in fingers[0]]).max() < 0.03
    assert np.abs(np.diff([each["x"] for each in fingers[0]])).max() < 0.03


def test_from_the_side_one_who_is_cut_in_two_is_one_contact_at_their_feet(pond):
    def walkers(time):
        return [(0.3 * (time - 2.5), 0.9, 0.4), (1 - 0.3 * (time - 6.5), 0.5, 0.25)] * (time > 2.5)
    _, _, fingers = watch(pond, clip(walkers, 11, figure=upright, shadows=True))
    assert [np.median([each["y"] for each in touches]) for touches in fingers] == pytest.approx([0.9, 0.5], abs=0.02)
    _, _, fingers = watch(pond, clip(walkers, 5, figure=upright), "--view", "above")
    assert np.median([each["y"] for each in fingers[0]]) < 0.7


@pytest.mark.parametrize("depth", [False, True], ids=["infrared", "depth"])
@pytest.mark.parametrize("distance", [1, 0.08], ids=["leaves", "shifts"])
def test_someone_there_at_the_start_leaves_no_ghost(pond, depth, distance):
    def early(time):
        return [(0.5 + min(0.3 * max(time - 3, 0), distance), 0.5, RADIUS)]
    _, _, fingers = watch(pond, clip(early, 7, (160, 120), depth))
    touches = [each for touches in fingers for each in touches]
    assert sum(abs(each["x"] - 0.5) < 0.02 for each in touches) < RATE and len(touches) < 5 * RATE
    assert fingers[-1][-1]["x"] == pytest.approx(min(0.5 + distance, 1), abs=0.025)


def test_what_comes_from_nowhere_and_keeps_still_goes_within_ten_seconds(pond):
    _, _, (touches,) = watch(pond, clip(lambda time: [(0.5, 0.5, RADIUS)] * (time > 2.5), 14, (160, 120)))
    assert RATE < len(touches) < 10 * RATE


def test_two_who_walk_arm_in_arm_are_two_once_single_people_have_been_seen(pond):
    def people(time):
        singles = [(0.25 * (time - 2.5), y, RADIUS) for y in (0.15, 0.5, 0.85)] * (time > 2.5)
        return singles + [(0.25 * (time - 8), y, RADIUS) for y in (0.44, 0.56)]
    _, _, fingers = watch(pond, clip(people, 13, (160, 120)))
    assert sorted(np.median([each["y"] for each in touches]) for touches in fingers[3:]) == pytest.approx(
        [0.44, 0.56], abs=0.02)


def feed(camera, frames):
    camera.process.stdin.write(b"".join(frames))
    camera.process.stdin.flush()


def test_it_is_listed_before_it_sees_anyone_obeys_the_mask_and_shows_operators_alone_a_preview(start):
    pond = start("--paused", "--grid", "96x54", "--public", "touch").become_operator()
    pond.do({"op": "tracker", "name": "camera", "mask": [[0.6, 0], [1, 0.4]]})

    def screen(picture, time, x, y):
        return np.where((abs(x - 0.8) < 0.1) & (abs(y - 0.2) < 0.1), 128 + 120 * np.sin(40 * x + 9 * time), picture)

    def listed(**keys):
        return next(iter(pond.do({"op": "inputs", **keys})["inputs"]), {})
    camera = pond.background_ctl("camera", "--patience", 0, stdin=subprocess.PIPE)
    assert wait_for(listed, "the camera").items() >= {"source": "camera", "camera": True, "contacts": []}.items()
    frames = list(clip(lambda time: [(min(0.5 * (time - 2.5), 0.25), 0.75, RADIUS)] * (time > 2.5), 4, light=screen))
    feed(camera, frames)
    preview = wait_for(lambda: feed(camera, frames[-1:]) or listed(previews=True).get("preview"), "a preview")
    found = np.frombuffer(base64.b64decode(preview["pixels"]), np.uint8).reshape(120, preview["width"]) % 2
    assert np.argwhere(found).mean(axis=0) == pytest.approx((90, 40), abs=2)
    assert [each["sent"] for each in listed()["contacts"]] == [pytest.approx([0.25, 0.75], abs=0.02)]
    assert "preview" not in listed()
    assert pond.connect().ask({"op": "inputs", "previews": True})["error"]["code"] == "unauthorized"
    camera.process.stdin.close()
    assert camera.wait() == 0
    wait_for(lambda: "preview" not in listed(previews=True), "the preview to be dropped")
    assert "whole rows" in pond.post({"op": "preview", "tracker": "a", "pixels": "AAAA"})[1]["error"]["message"]


def test_when_its_pipe_stalls_it_lifts_everyone_says_so_and_fails(pond):
    listener = pond.connect().listen()
    frames = list(clip(stroller, 5, (160, 120)))
    camera = pond.background_ctl("camera", "--patience", 4, stdin=subprocess.PIPE)
    for part in frames[:-10], frames[-10:]:
        feed(camera, part)
        phases = []
        while "up" not in phases:
            phases += [each["phase"] for each in listener.take_touches(1)]
        assert phases[0] == "down" and camera.process.poll() is None
    assert camera.wait() == 1 and "coming again" in camera.log() and "no frame has come for 4 s" in camera.log()
    camera.process.stdin.close()


def test_it_goes_on_reading_while_the_server_is_away_and_then_connects_again(start):
    pond = start("--paused", "--grid", "96x54")
    frames = list(clip(stroller, 7, (160, 120)))
    camera = pond.background_ctl("camera", stdin=subprocess.PIPE)
    feed(camera, frames[:4 * RATE])
    pond.stop()
    camera.wait_for_log("trying again")
    feed(camera, frames[4 * RATE:5 * RATE])  # more than a pipe holds
    listener = start("--paused", "--grid", "96x54", port=pond.port).connect().listen()
    camera.wait_for_log("connected again")
    feed(camera, frames[5 * RATE:])
    camera.process.stdin.close()
    assert camera.wait() == 0
    listener.do({"op": "ping"})
    touches = listener.take_touches(RATE)
    assert len({touch["id"] for touch in touches}) == 1 and touches[-1]["phase"] == "up"
    assert touches[-1]["x"] == pytest.approx(0.7, abs=0.03), "it has kept what it learnt of the floor"


def test_input_that_is_not_a_clip_is_named(pond):
    header = b"YUV4MPEG2 W16 H16 F30:1 Cmono\n"
    for data, cause in [(b"", "no frames came"), (b"\x89PNG" * 99 + b"\n", "yuv4mpegpipe"),
                        (header.replace(b"W16", b"W99999"), "99999"), (header + b"JUNK\n" + bytes(256), "not where")]:
        log, status, _ = watch(pond, [data])
        assert status == 1 and cause in log
