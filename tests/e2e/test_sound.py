"""The sound of the water: in files, through a real sound server, and in a browser."""
import socket
import subprocess
import time

import numpy as np
import pytest

from support.browser import Browser
from support.programs import PATIENCE, RELEASE_SERVER, SCENES, Process, run, wait_for
from support.sound import RATE, PulseAudio, centroid, decibels, only_pulse, read_wav, render, walkers

PLAIN = {"op": "look", "style": "heights"}
TINY = "--window", "64x36", "--quality", "lowest"


@pytest.fixture
def pond(start):
    server = start("--paused", "--grid", "384x216", program=RELEASE_SERVER)
    server.do(PLAIN)
    return server


def drop(x=0.5, **keys):
    return {"op": "drop", "x": x, "y": 0.5, **keys}


def between(samples, start, end):
    return samples[int(start * RATE):int(end * RATE)]


def test_a_drop_rings_at_its_tick_from_its_side_and_rest_is_silent(pond):
    samples = render(pond, [drop(0.05, at=0.5), drop(0.95, at=1.25), drop(at=2), drop(at=2.75, radius=0.015)], 3.6)
    assert len(samples) == 3.6 * RATE and not between(samples, 3.2, 3.6).any()
    sounds = [between(samples, at, at + 0.06) for at in (0.5, 1.25, 2, 2.75)]
    for at, sound in zip((0.5, 1.25, 2, 2.75), sounds):
        assert not between(samples, at - 0.3, at).any() and np.abs(sound).max(axis=1).argmax() < RATE / 200
    left, right, middle = (decibels(sound[:, 0]) - decibels(sound[:, 1]) for sound in sounds[:3])
    assert left > 15 and right < -15 and abs(middle) < 0.1
    pitches = [centroid(sound) for sound in sounds]
    assert all(850 < pitch < 1300 for pitch in pitches[:3]) and pitches[3] > 1600, "a default drop's bubble is 3 mm"
    assert np.diff(sorted(pitches)).min() > 1, "no two are alike"


def test_a_finger_trickles_with_its_speed_but_not_when_still_and_nor_does_a_source(pond):
    def finger(length):
        stroke = {"op": "stroke", "points": [[0.2, 0.5], [0.2 + length, 0.5]], "duration": 2}
        return decibels(between(render(pond, [stroke], 2), 0.5, 1.7))
    pond.do({"op": "set", "model": "water"}, {"op": "source", "x": 0.8, "y": 0.2},
            {"op": "source", "x": 0.9, "y": 0.1, "y2": 0.9})
    still, slow, fast = map(finger, (0, 0.1, 0.6))
    assert still < -100 and -60 < slow < fast - 4


def test_rain_grows_from_plinks_to_a_hiss(pond):
    drizzle, downpour = (between(render(pond, [{"op": "rain", "rate": rate}], 3), 1, 2.7) for rate in (4, 1000))
    gaps = [np.mean(np.abs(rain).max(axis=1).reshape(-1, 480).max(axis=1) < 1e-3) for rain in (drizzle, downpour)]
    assert gaps[0] > 0.6 and gaps[1] == 0 and centroid(downpour) > 2 * centroid(drizzle)


def test_twenty_people_in_heavy_rain_do_not_clip_and_are_not_much_louder_than_one(pond):
    one = render(pond, walkers(1, 5), 5)
    crowd = render(pond, [*walkers(20, 5), {"op": "rain", "rate": 1000}], 5)
    assert 0 < decibels(crowd) - decibels(one) < 12 and np.abs(crowd).max() < 0.98
    assert np.mean(np.abs(one).max(axis=1) > 1e-3) > 0.7, "a footfall lasts far longer than a drop"


def test_the_garden_laps_and_its_koi_gulp_the_same_every_time(start):
    first, second = (render(start("--paused", "--scene", SCENES / "garden-pond.json", program=RELEASE_SERVER),
                            [{"op": "feed", "x": 0.5, "y": 0.5, "at": 2}], 6) for _ in range(2))
    bed, meal = between(first, 0, 2), between(first, 3, 6)
    assert np.array_equal(first, second) and -65 < decibels(bed) < decibels(meal) - 10 and centroid(meal) < 800


def test_each_screen_of_a_wall_plays_its_own_part(pond):
    pond.do({"op": "wall", "rows": 1, "columns": 2, "screen_width": 800, "screen_height": 900})
    samples = render(pond, [drop(0.45, at=0.2), drop(0.8, at=0.8)], 1.4, "--screen", "1-1")
    own = between(samples, 0.2, 0.3)
    assert decibels(own[:, 1]) > decibels(own[:, 0]) + 10 and not between(samples, 0.7, 1.4).any()


def test_the_volume_follows_the_brightness_down(pond):
    pond.do({"op": "rain", "rate": 1000})
    samples = render(pond, [{"at": 2, "op": "look", "volume": 0.25},
                            {"at": 3.2, "op": "look", "brightness": 0, "fade": 1}], 5)
    full, quarter, fading = (decibels(between(samples, *span)) for span in ((1, 2), (2.2, 3.2), (3.8, 4.1)))
    assert full - quarter == pytest.approx(12, abs=2) and -100 < fading < quarter - 6
    assert not between(samples, 4.6, 5).any()


def test_live_video_has_sound_of_its_own_length_which_ffmpeg_can_join(start, tmp_path):
    pond = start("--grid", "96x54")
    pond.do(PLAIN, {"op": "rain", "rate": 30})
    video, sound = tmp_path / "pond.y4m", tmp_path / "pond.wav"
    assert run("pond-viewer", pond.url, *TINY, "--video", video, "--sound-file", sound, "--seconds", 2).returncode == 0
    assert len(read_wav(sound)) == 1600 * video.read_bytes().count(b"FRAME\n") and read_wav(sound).any()
    subprocess.run(["ffmpeg", "-v", "error", "-i", video, "-i", sound, tmp_path / "pond.mp4"], check=True,
                   timeout=PATIENCE)


@pytest.mark.parametrize("arguments, words", [
    (["--sound", "--sound-file", "a.wav"], "not with --sound-file"), (["--sound-file", "a.mp3"], "ends in .wav"),
    (["--sound", "--screenshot", "a.png"], "no sound"),
    (["--video", "/dev/null", "--sound-file", "/nowhere/a.wav"], "cannot write the sound to /nowhere/a.wav")])
def test_mistakes_are_refused_by_name(pond, arguments, words):
    result = run("pond-viewer", pond.url, *arguments)
    assert result.returncode and words in result.stderr


def hear_a_drop(pond, pulse):
    start = len(pulse.heard())

    def try_one():
        pond.do(drop(0.02), {"op": "step", "ticks": 5})
        time.sleep(0.2)
        return np.abs(pulse.heard()[start:]).max(initial=0) > 0.05
    wait_for(try_one, "the sound")
    left, right = np.abs(pulse.heard()[start:]).max(axis=0)
    assert left > 5 * right


def test_it_plays_through_a_sound_server_that_comes_late_goes_and_comes_back(pond, keep, tmp_path):
    viewer = keep(Process("pond-viewer", pond.url, *TINY, "--video", "/dev/null", "--sound", env=only_pulse(tmp_path)))
    viewer.wait_for_log("there is no sound device")
    time.sleep(2.5)  # for another try
    for round in 1, 2:
        with PulseAudio(tmp_path) as pulse:
            wait_for(lambda: viewer.log().count("playing sound through pulseaudio") == round, "the device")
            hear_a_drop(pond, pulse)
        wait_for(lambda: viewer.log().count("has gone") == round, "the loss")
    assert viewer.log().count("no sound device") == 1 and pond.status()["viewers"] == 1


def test_a_sound_server_that_never_answers_holds_up_neither_the_picture_nor_the_end(pond, tmp_path):
    with socket.socket(socket.AF_UNIX) as mute:
        mute.bind(str(tmp_path / "sound"))
        mute.listen()
        with Process("pond-viewer", pond.url, *TINY, "--video", tmp_path / "pond.y4m", "--sound",
                     env=only_pulse(tmp_path)) as viewer:
            viewer.wait_for_log("the sound server does not answer")
    assert viewer.log().count("no sound device") == 1 and (tmp_path / "pond.y4m").read_bytes().count(b"FRAME") > 1


def test_the_page_is_silent_until_asked_and_remembers(pond, keep, tmp_path, monkeypatch):
    pulse = keep(PulseAudio(tmp_path))
    monkeypatch.setenv("PULSE_SERVER", pulse.env["PULSE_SERVER"])
    browser = keep(Browser("--autoplay-policy=no-user-gesture-required"))
    fetched = "return performance.getEntriesByType('resource').some(({name}) => name.endsWith('sound.wasm'))"
    browser.open(pond.url)
    browser.wait_for_water()
    pond.do(drop(), {"op": "step", "ticks": 5})
    assert not browser.run(fetched) and browser.find("#sound").get_attribute("aria-pressed") == "false"
    browser.find("#sound").click()
    hear_a_drop(pond, pulse)
    browser.open(pond.url)
    hear_a_drop(pond, pulse)
    browser.find("#sound").click()
    assert browser.run("return localStorage.length") == 0
    browser.open(f"{pond.url}/?kiosk&sound")
    hear_a_drop(pond, pulse)
    assert not browser.find("#sound").is_displayed() and not browser.complaints()
