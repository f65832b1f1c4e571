"""--state."""
import json
import os
import resource
import shutil
import threading

import numpy as np
import pytest
import websocket
from PIL import Image

from support.osc import message, tuio
from support.pictures import data_url
from support.programs import BIN, SAMPLES, SCENES, SECOND_RELEASE, run, wait_for
from support.udp import Sender

NOISE = data_url(Image.fromarray(np.random.default_rng(1).integers(0, 255, (100, 100, 3), np.uint8)))


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "new" / "\u00e9tat"


@pytest.fixture
def boot(start, folder):
    return lambda *arguments: start("--paused", "--grid", "32x18", "--state", folder, *arguments)


def test_every_acknowledged_change_survives_kill_9(boot, folder):
    pond = boot("--scene", SCENES / "pool.json")
    pond.do({"op": "look", "floor_picture": NOISE}, {"op": "obstacle", "picture": NOISE},
            {"op": "tracker", "flip_x": True})
    count = 0
    for delay in 0.05, 0.13, 0.2:
        connection, before = pond.connect(), pond.commands()
        connection.do({"op": "rain", "seed": count})
        threading.Timer(delay, pond.process.kill).start()
        with pytest.raises((OSError, websocket.WebSocketException)):
            while connection.do({"op": "rain", "seed": count + 1}):
                count += 1
        pond.wait()
        pond = boot("--scene", SCENES / "lens.json")
        assert pond.commands()[-1]["seed"] in (count,
                                               count + 1) and pond.commands()[:-1] == before[:len(pond.commands()) - 1]
    pond.do({"op": "clear", "what": "scene"}, {"op": "look", "ambient": 0.25, "at": 0.1})
    pond.step(6)
    pond.stop()
    assert boot().commands()[1]["ambient"] == 0.25 and not [*folder.glob("picture*"), *folder.glob("*.part")]


def test_a_disk_with_no_room_is_reported_and_spares_the_last_state(boot, folder):
    pond = boot()
    pond.do({"op": "wave"})
    good = (folder / "scene.json").read_bytes()
    resource.prlimit(pond.process.pid, resource.RLIMIT_FSIZE, (5000, resource.RLIM_INFINITY))
    status, reply = pond.post({"op": "look", "sky_picture": NOISE})
    assert status == 507 and str(folder) in reply["error"]["message"] and "too large" in reply["error"]["message"]
    assert (folder / "scene.json").read_bytes() == good and pond.do({"op": "drop", "x": 0, "y": 0})
    resource.prlimit(pond.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    wait_for(lambda: "picture-" in (folder / "scene.json").read_text(), "another try")


def test_damage_is_reported_and_nothing_is_overwritten(boot, folder):
    def refusal():
        files = {path: path.read_bytes() for path in folder.iterdir()}
        result = run("pond-server", "--port", 0, "--state", folder)
        assert result.returncode == 1 and files == {path: path.read_bytes() for path in folder.iterdir()}
        return result.stderr
    pond = boot()
    pond.do({"op": "wave", "name": "kept"})
    wait_for((folder / "scene.backup.json").exists, "the backup")
    assert "another pond-server" in refusal()
    pond.stop()
    good = (folder / "scene.json").read_text()
    for number, damage in enumerate([good[:100], "", "[]"], 1):
        (folder / "scene.json").write_text(damage)
        pond = boot()
        assert "damaged" in pond.log() and pond.commands()[2]["name"] == "kept"
        assert (folder / f"scene.json.damaged-{number}").read_text() == damage
        pond.stop()
    (folder / "scene.json").write_text(good.replace('"version":1', '"version":2'))
    assert "upgrade" in refusal()
    for name in "scene.json", "scene.backup.json":
        (folder / name).write_text(good[:50])
    assert "left as it is" in refusal()


def test_a_version_1_state_still_opens_whole(start, folder):
    shutil.copytree(SAMPLES / "state-v1", folder)
    loaded = start("--paused", "--state", folder).commands()
    for then, now in zip(json.loads((folder / "scene.json").read_text())["commands"], loaded, strict=True):
        assert all(now[key].startswith("data:") if str(value).startswith("picture-") else now[key] == value
                   for key, value in then.items())


def test_a_state_of_the_second_release_opens_whole_and_works(start, keep, folder):
    shutil.copytree(SAMPLES / "state-v1-829e8f1", folder)
    pond = start("--paused", "--state", folder, "--osc-port", 0, "--tuio-port", 0)
    for then, now in zip(json.loads((folder / "scene.json").read_text())["commands"], pond.commands(), strict=True):
        assert all(now[key].startswith("data:") if str(value).startswith("picture-") else now[key] == value
                   for key, value in then.items())
    check_sample_hardware(pond, keep)


def test_a_scene_with_maps_and_a_trackers_view_still_works(start, keep):
    check_sample_hardware(start("--paused", "--grid", "96x54", "--scene", SAMPLES / "scene-v1-inputs.json",
                                "--osc-port", 0, "--tuio-port", 0), keep)


def check_sample_hardware(pond, keep):
    listener = pond.connect().listen()
    keep(Sender(pond, "TUIO")).deliver(tuio(1, [1], [1, 160.0, 360.0]))
    touch = listener.take_touches(1)[0]
    assert (touch["x"], touch["y"]) == pytest.approx((0.25, 0.75))
    keep(Sender(pond, "OSC")).deliver(message("/1/fader1", 63.5), message("/1/push1", 1.0))
    assert pond.commands()[1]["style"] == "ocean" and pond.commands()[-1]["rate"] == 20


def test_the_state_says_which_release_saved_it_and_earlier_ones_read_that(boot, folder, start_old):
    pond = boot()
    version = pond.do({"op": "wave"}, {"op": "status"})["version"]
    saved = json.loads((folder / "scene.json").read_text())
    assert saved["about"] == f"Saved by Millpond {version}"
    assert start_old("--paused", release=SECOND_RELEASE).post({**saved, "commands": saved["commands"][2:]})[0] == 200


def test_a_slide_show_writes_each_photo_once(boot, folder):
    pond, rounds = boot(), []
    for _ in range(2):
        for colour in "red", "green", "blue":
            pond.do({"op": "look", "floor_picture": data_url(Image.new("RGB", (8, 8), colour))})
        rounds.append({path.name: path.stat().st_mtime_ns for path in folder.glob("picture-*")})
    assert len(rounds[0]) == 3 and rounds[0] == rounds[1]
    resource.prlimit(pond.process.pid, resource.RLIMIT_FSIZE, (5000, resource.RLIM_INFINITY))
    assert pond.post({"op": "look", "sky_picture": NOISE})[0] == 507 and len([*folder.glob("picture-*.png")]) == 1


@pytest.mark.parametrize("has_files", [True, False])
def test_a_read_only_folder_starts_and_says_so(boot, start, folder, has_files):
    folder.mkdir(parents=True)
    if has_files:
        with boot() as first:
            first.do({"op": "wave", "name": "kept"})
    for path in *folder.iterdir(), folder:
        path.chmod(0o500)
    # Root may write anywhere, unless it gives that up.
    as_user = ["--bounding-set", "-dac_override", "--inh-caps", "-dac_override"] if os.geteuid() == 0 else []
    wrapper = folder.parent / "server"
    wrapper.write_text(f'#!/bin/sh\nexec setpriv {" ".join(as_user)} "{BIN}/pond-server" "$@"\n')
    wrapper.chmod(0o700)
    pond = start("--paused", "--grid", "32x18", "--state", folder, *([] if has_files else ["--public", "touch"]),
                 program=wrapper)
    assert "changes will not survive a restart" in pond.log() and pond.do({"op": "drop", "x": 0, "y": 0})
    if has_files:
        assert pond.commands()[2]["name"] == "kept" and pond.post({"op": "rain"})[1]["error"]["code"] == "not_saved"
    else:
        assert "nobody can have the control role" in pond.log() and pond.post({"op": "rain"})[0] == 401
        assert pond.request("POST", "/api/commands", '{"op": "rain"}', {"Authorization": "Bearer "})[0] == 401
