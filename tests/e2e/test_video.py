"""pond-viewer --video: live, and as the film of a script."""
import json
import os
import re
import signal
import subprocess
import time

import numpy as np
import pytest
from PIL import Image

from support import y4m
from support.pictures import data_url
from support.programs import BIN, NO_EGL, PATIENCE, ROOT, SCENES, Process, environment, free_port, run, wait_for
from support.screen import difference, screenshot

SIZE = 128, 72
SMALL = "--window", "%dx%d" % SIZE, "--quality", "low"
PLAIN = {"op": "look", "style": "heights"}
DROP = {"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.3}
BT601 = np.array([[65.481, 128.553, 24.966], [-37.797, -74.203, 112], [112, -93.786, -18.214]]) / 255


def write_script(folder, *commands):
    (folder / "show.json").write_text("\n".join(map(json.dumps, commands)))
    return "--script", folder / "show.json"


def counts(viewer):
    return tuple(map(int, re.search(r"wrote (\d+) frames, of which (\d+) .* dropped (\d+)", viewer.log()).groups()))


@pytest.fixture
def live(start):
    pond = start("--grid", "96x54")
    pond.do(PLAIN, {"op": "rain", "rate": 20, "radius": 0.2})
    return pond


@pytest.mark.parametrize("size, env", [((131, 75), None), (SIZE, {"MESA_GL_VERSION_OVERRIDE": "2.1"})])
def test_its_colours_are_the_screenshots_in_ffmpeg_too(pond, tmp_path, size, env):
    """The heights' colour map runs from dark blue through white to dark red, and the wall's mask is black."""
    pond.do({**PLAIN, "height_range": 0.01}, {"op": "wave", "amplitude": 0.012, "wavelength": 3, "angle": 20},
            {"op": "screen", "name": "a", "width": 1600, "height": 900, "mask_feather": 100,
             "mask": [[0, 0], [0.9, 0], [0.9, 0.8], [0, 0.8]]})
    result = run("pond-viewer", pond.url, "--video", tmp_path / "a.y4m", "--window", "%dx%d" % size, "--screen", "a",
                 "--quality", "high", "--seconds", 0.1, "--fps", 29.97, env=env)
    assert result.returncode == 0 and ("OpenGL ES" in result.stderr) == bool(env), result.stderr
    header, frames = y4m.split((tmp_path / "a.y4m").read_bytes())
    assert header[3:] == ["F30000:1001", "Ip", "A1:1", "C420jpeg", "XCOLORRANGE=LIMITED"] and len(frames) == 3

    picture = screenshot(pond, size, "--screen", "a", env=env)
    assert picture.min() == 0 and picture.max() > 240
    even = np.pad(picture, [(0, size[1] % 2), (0, size[0] % 2), (0, 0)], "edge")
    means = even.reshape(len(even) // 2, 2, -1, 2, 3).mean(axis=(1, 3))
    for plane, expected in zip(frames[0], [picture @ BT601[0] + 16, means @ BT601[1] + 128, means @ BT601[2] + 128]):
        assert np.abs(plane - expected).max() < 1
    assert np.abs(np.mean(y4m.decode(tmp_path / "a.y4m", size)[0] - picture, axis=(0, 1))).max() < 1.5
    assert np.median(difference(y4m.decode(tmp_path / "a.y4m", size)[0], picture)) <= 4


def test_a_film_has_the_same_frames_on_a_machine_that_stalls(start, keep, tmp_path):
    script = write_script(tmp_path, DROP, {"at": 0.1, "op": "stroke", "points": [[0.2, 0.8], [0.8, 0.7]]},
                          {"at": 0.2, "op": "look", "floor_picture": data_url(Image.new("RGB", (8, 8), "#f00"))},
                          {"at": 0.5, "op": "wait"})
    films = []
    for stalls in False, True:
        pond = start("--paused", "--scene", SCENES / "garden-pond.json", "--grid", "192x108")
        viewer = keep(Process("pond-viewer", pond.url, "--video", tmp_path / "a.y4m", "--fps", 24, *script, *SMALL))
        viewer.wait_for_log("connected")
        while stalls and viewer.process.poll() is None:
            for stalled in viewer, pond:
                stalled.process.send_signal(signal.SIGSTOP)
                time.sleep(0.05)
                stalled.process.send_signal(signal.SIGCONT)
        assert viewer.wait() == 0, viewer.log()
        assert pond.status()["tick"] == 28  # the last frame is of tick 27.5
        films.append((tmp_path / "a.y4m").read_bytes())
    assert films[0] == films[1]
    redness = [frame[2].mean() for frame in y4m.split(films[0])[1]]
    assert len(redness) == 12 and min(redness[5:]) > max(redness[:5]) + 3  # from 0.21 s on


def test_a_films_frames_are_the_ticks_and_blends_of_them(start, tmp_path):
    ponds = [start("--paused", "--grid", "96x54") for _ in range(2)]
    for pond in ponds:
        pond.do({**PLAIN, "height_range": 0.03}, {"op": "wave", "amplitude": 0.01, "wavelength": 2, "speed": 8})
        pond.step(7)
    result = run("pond-viewer", ponds[0].url, "--video", tmp_path / "a.y4m", "--fps", 120, "--seconds", 5 / 120,
                 *write_script(tmp_path, {"op": "probe", "every": 0.02}, {"at": 9, **DROP}), *SMALL)
    assert result.returncode == 0, result.stderr
    lumas = [frame[0] for frame in y4m.split((tmp_path / "a.y4m").read_bytes())[1]]
    ponds[1].step(2)
    expected = screenshot(ponds[1], SIZE, "--quality", "low") @ BT601[0] + 16
    assert len(lumas) == 5 and np.abs(expected - lumas[4]).max() < 2
    change = np.abs(lumas[4] - lumas[2]).mean()
    assert change > 3 and all(0.4 < np.abs(lumas[3] - other).mean() / change < 0.6 for other in lumas[2::2])


def test_a_film_that_cannot_be_made_says_why_and_spares_the_last_one(start, pond, tmp_path):
    old = tmp_path / "a.y4m"
    old.write_text("the last film")
    end = {"at": 1, "op": "wait"}
    for server, commands, cause in [
        (start("--grid", "64x36"), [DROP, end], "is running"),
        (pond, [DROP], "takes no time"),
        (pond, [{"op": "resume"}, end], "show.json: line 1"),
        (pond, [{"op": "dorp"}], 'mean "drop"'),
        (pond, [{"op": "remove", "name": "nothing"}, end], "nothing"),
        (start("--paused", "--grid", "64x36", "--public", "view"), [DROP, end], "role"),
    ]:
        result = run("pond-viewer", server.url, "--video", old, *write_script(tmp_path, *commands), *SMALL)
        assert result.returncode == 1 and cause in result.stderr.splitlines()[-1], result.stderr
        assert old.read_text() == "the last film"


def test_a_film_fails_when_its_server_goes(pond, keep, tmp_path):
    viewer = keep(Process("pond-viewer", pond.url, "--video", "-", "--seconds", 1000, *SMALL,
                          *write_script(tmp_path, PLAIN), stdout=subprocess.PIPE))
    viewer.process.stdout.read(50_000)
    pond.kill()
    viewer.process.stdout.read()
    assert viewer.wait() == 1 and "the server was lost" in viewer.log()


def test_live_video_goes_on_through_a_lost_gpu_and_a_lost_server(start, live, keep):
    viewer = keep(Process("pond-viewer", live.url, "--video", "-", "--fps", 20, *SMALL, stdout=subprocess.PIPE))
    pipe = viewer.process.stdout
    header = pipe.readline()

    def frame():
        return y4m.split(header + pipe.read(6 + SIZE[0] * SIZE[1] * 3 // 2))[1][0][0]

    def wait_until(moving):
        wait_for(lambda: len({frame().tobytes() for _ in range(6)}) in ((4, 5, 6) if moving else (1,)), "the video")

    wait_until(moving=True)
    viewer.process.send_signal(signal.SIGUSR1)
    wait_for(lambda: frame().any() and viewer.log().count("connected") == 2, "a new context")
    wait_until(moving=True)
    live.kill()
    wait_until(moving=False)
    start("--grid", "96x54", port=live.port).do(PLAIN, {"op": "rain", "rate": 20, "radius": 0.2})
    wait_until(moving=True)
    viewer.process.terminate()
    y4m.split(header + pipe.read())  # which ends with a whole frame
    assert viewer.wait() == 0 and counts(viewer)[1] > 0


def test_a_reader_that_pauses_is_caught_up_and_every_frame_is_counted(live, keep):
    viewer = keep(Process("pond-viewer", live.url, "--video", "-", "--window", "640x360", "--quality", "lowest",
                          "--fps", 10, "--seconds", 5, stdout=subprocess.PIPE))
    data = viewer.process.stdout.read(1000)
    time.sleep(3.5)
    data += viewer.process.stdout.read()
    assert viewer.wait() == 0 and "read too slowly" in viewer.log()
    written, repeats, dropped = counts(viewer)
    assert written == len(y4m.split(data)[1]) and written + dropped == 50 and dropped > 0 and repeats >= 10


def test_it_ends_when_its_reader_leaves_or_never_reads(live, keep, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    leaving = keep(Process("pond-viewer", live.url, "--video", tmp_path / "pipe", *SMALL))
    idle = keep(Process("pond-viewer", live.url, "--video", "-", "--quality", "lowest", "--seconds", 0.1,
                        stdout=subprocess.PIPE))
    leaving.wait_for_log("waiting for a program to read")
    with open(tmp_path / "pipe", "rb") as pipe:
        assert pipe.read(30_000).startswith(b"YUV4MPEG2 W128 H72 F30:1 ")
    assert leaving.wait() == 0 and "its reader has gone" in leaving.log()
    assert idle.wait() == 0 and "nothing was reading" in idle.log()


@pytest.mark.parametrize("arguments, status, cause", [
    (["--video", "/dev/full"], 1, "No space left"),
    (["--video", "/nowhere/a.y4m"], 1, "/nowhere/a.y4m: No such file"),
    (["--video", "a.MP4"], 2, "ffmpeg -i - a.MP4"),
    (["--video", "-", "--fullscreen"], 2, "no window"),
    (["--video", "-", "--screen", "a", "--screen", "b"], 2, "one --screen"),
    (["--video", "-", "--fps", "0"], 2, "--fps"),
    (["--seconds", "3"], 2, "go with --video"),
])
def test_mistakes_are_named(tmp_path, arguments, status, cause):
    result = run("pond-viewer", f"127.0.0.1:{free_port()}", *arguments, cwd=tmp_path)
    assert result.returncode == status and cause in result.stderr and not list(tmp_path.iterdir()), result.stderr


def test_with_no_egl_a_screenshot_takes_a_display_and_a_monitors_size(pond, screen, tmp_path):
    pond.do(PLAIN)
    result = run("pond-viewer", pond.url, "--screenshot", tmp_path / "a.png", env=NO_EGL)
    assert result.returncode == 1 and "libegl-mesa0" in result.stderr
    picture = screenshot(pond, SIZE, "--fullscreen", env={**NO_EGL, "DISPLAY": screen.display})
    assert picture.shape == (900, 1400, 3) and picture.min() > 200


def recipe(word):
    """The manual's pipeline that holds this word."""
    text = (ROOT / "docs/video.md").read_text().replace("\\\n", "")
    return next(line for line in text.splitlines() if line.startswith("pond-viewer") and word in line)


@pytest.mark.parametrize("word, listener", [
    ("pond.mp4", None),
    ("srt://", ["-i", "srt://127.0.0.1:PORT?mode=listener"]),
    ("rtsp://", ["-rtsp_flags", "listen", "-i", "rtsp://127.0.0.1:PORT/pond"]),
])
def test_the_manuals_recipes_deliver_the_right_colours(pond, keep, tmp_path, word, listener):
    pond.do({**PLAIN, "height_range": 0.001}, {"op": "wave", "amplitude": 0.05, "wavelength": 1000, "phase": 90})
    port, frame = str(free_port()), tmp_path / "frame.png"
    line = re.sub(r"media\.local:\d+", f"127.0.0.1:{port}", recipe(word))
    line = re.sub(r"pond-viewer (.*?)\|", lambda found: f"{BIN}/pond-viewer {pond.url} {found[1]} --seconds 1 "
                  f"--window 128x72 |", line)
    take_frame = ["-v", "error", "-nostdin", "-frames:v", 1, frame]
    if listener:
        receiver = keep(Process("/usr/bin/ffmpeg", *(each.replace("PORT", port) for each in listener), *take_frame))
        wait_for(lambda: f":{int(port):04X} " in open("/proc/net/udp").read() + open("/proc/net/tcp").read(), "ffmpeg")
    sender = subprocess.run(line, shell=True, cwd=tmp_path, env=environment(), capture_output=True, timeout=PATIENCE)
    if not listener:
        receiver = keep(Process("/usr/bin/ffmpeg", "-i", tmp_path / word, *take_frame))
    assert receiver.wait() == 0, (receiver.log(), sender.stderr)
    expected = screenshot(pond, SIZE)
    assert np.ptp(expected[0, 0]) > 100 and difference(np.asarray(Image.open(frame), float), expected).mean() < 5
