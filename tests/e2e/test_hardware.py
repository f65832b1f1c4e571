"""Loading a scene leaves the wall, the trackers' calibration and the OSC maps alone."""
import json

from support.programs import SAMPLES

SCREEN = {"op": "screen", "name": "floor", "width": 4, "height": 2}
THEN = [{**SCREEN, "corners": [[0, 0], [1, 0], [1, 1], [0, 1]]}, {"op": "tracker", "name": "lidar", "flip_x": True},
        {"op": "map", "name": "go", "address": "/a", "to": "/pond/rain"}]
NOW = [{**SCREEN, "corners": [[0.1, 0], [1, 0], [1, 1], [0, 1]]}, {"op": "tracker", "name": "lidar", "flip_y": True}]


def hardware(pond):
    return sorted((each for each in pond.commands() if each["op"] in ("screen", "tracker", "map")),
                  key=lambda each: each["op"])


def test_a_saved_scene_brings_hardware_only_where_there_is_none_or_when_asked(pond, start, tmp_path):
    path = tmp_path / "saved.json"
    pond.do(*THEN, {"op": "fish"})
    saved = hardware(pond)
    pond.ctl("scene", "save", path)
    for each in pond, start("--paused", "--grid", "32x18"):
        assert not each.ctl("scene", "load", path).stderr and hardware(each) == saved
    pond.do(*NOW, {"op": "remove", "name": "go"})
    for warning in pond.ctl("scene", "load", path).stderr, pond.post(path.read_bytes())[1]["warning"]:
        assert 'wall, tracker "lidar" was left out' in warning and "--hardware" in warning
        assert hardware(pond) == [THEN[2], *NOW] and pond.bodies()
    assert not pond.ctl("scene", "load", path, "--hardware").stderr and hardware(pond) == saved
    pond.do(*NOW)
    assert "warning" not in pond.post({**json.loads(path.read_text()), "hardware": True})[1] and hardware(pond) == saved


def test_a_wall_file_replaces_only_the_wall(pond):
    pond.do({"op": "fish"})
    result = pond.ctl("scene", "load", SAMPLES / "wall-v1.json")
    assert result.returncode == 0 and "only a wall" in result.stderr and pond.status()["screens"] and pond.bodies()
