"""--state."""
import json
import resource
import shutil
import threading

import numpy as np
import pytest
import websocket
from PIL import Image

from support.pictures import data_url
from support.programs import SAMPLES, SCENES, run, wait_for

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
