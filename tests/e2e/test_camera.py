"""`pondctl camera`, on made-up clips."""
import subprocess

import numpy as np
import pytest

from support.clips import clip
from support.programs import BIN, PATIENCE, environment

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


def test_input_that_is_not_a_clip_is_named(pond):
    header = b"YUV4MPEG2 W16 H16 F30:1 Cmono\n"
    for data, cause in [(b"", "no frames came"), (b"\x89PNG" * 99 + b"\n", "yuv4mpegpipe"),
                        (header.replace(b"W16", b"W99999"), "99999"), (header + b"JUNK\n" + bytes(256), "not where")]:
        log, status, _ = watch(pond, [data])
        assert status == 1 and cause in log
