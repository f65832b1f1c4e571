"""Commands as pondctl's actions, whole scenes, and the spellings that people try."""
import json
import subprocess

import jsonschema
from PIL import Image

from support.pictures import data_url
from support.programs import PATIENCE, SCENES, run

PICTURE = data_url(Image.new("L", (2, 2)))


def test_commands_are_actions(pond, tmp_path):
    Image.new("RGB", (8, 8), "red").save(tmp_path / "photo.jpg")
    for line in ["resume", "pause", "clear scene", "rain 5", "rain radius=0.03 merge=yes", "fish 3 name=7", "remove 7",
                 "look style=ocean floor_picture=photo.jpg water-color=teal", "set size=3x2 grid=96,64", "step 2",
                 "stroke [[0,0],[1,1]] 0", "wall rows=1 columns=2", "source -0.5 0.5",
                 'send {"op":"look","sky_picture":"photo.jpg"}']:
        result = pond.ctl(*line.split(), cwd=tmp_path)
        assert result.returncode == 0 and json.loads(result.stdout)["ok"], (line, result.stderr)
    settings, look, wall, rain, source = pond.commands()
    assert (settings["size"], wall["columns"], rain["rate"], rain["radius"], source["x"]) == ([3, 2], 2, 5, 0.03, -0.5)
    assert (look["style"], look["water_colour"]) == ("ocean", "#008080")
    assert look["floor_picture"] == look["sky_picture"] and look["sky_picture"].startswith("data:image/jpeg")
    for line, status, words in [("rain lots", 2, "must be a number"), ("pause 1", 2, "no arguments"),
                                ("set ambient=1", 2, 'belongs to the command "look"'), ("rain at=2", 2, "play"),
                                ("look floor_picture=none.png", 1, "none.png"), ("remove rock", 1, "rock")]:
        result = pond.ctl(*line.split())
        assert result.returncode == status and words in result.stderr, result.stderr


def test_help_and_completion_cover_the_table(pond):
    schemas = json.loads(pond.request("GET", "/api/schema.json")[1])["$defs"]
    listed = run("pondctl", "help").stdout
    assert all(f"\n  {op} " in listed for op in schemas["command"]["properties"]["op"]["enum"])
    text = run("pondctl", "help", "look").stdout
    assert all(f"  {key}: {rule['description']}" in text
               for key, rule in schemas["look"]["properties"].items() if "description" in rule)
    script = run("pondctl", "--help=bash").stdout
    for typed, offered in [("pau", "pause"), ("look sty", "style="), ("--url x look style = oc", "ocean"),
                           ("look camera =", "top perspective"), ("look floor_picture =", ""), ("clear sce", "scene"),
                           ("help loo", "look"), ("scene s", "save"), ("play ''", ""), ("rain --ur", "--url")]:
        ask = f"""COMP_WORDS=(pondctl {typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
                  _pondctl pondctl "${{COMP_WORDS[-1]#=}}" "${{COMP_WORDS[-2]}}"; echo ${{COMPREPLY[*]}}"""
        assert subprocess.check_output(["bash", "-c", script + ask], text=True, timeout=PATIENCE).strip() == offered


def test_a_whole_scene_is_saved_loaded_and_posted(pond, start, tmp_path):
    pond.do({"op": "look", "floor_picture": PICTURE}, {"op": "wave", "angle": 1 / 3}, {"op": "tracker", "rotate": 90})
    before = pond.commands()
    assert pond.ctl("scene", "save", tmp_path / "mine.json").returncode == 0
    assert pond.post((SCENES / "double-slit.json").read_bytes())[0] == 200
    fresh = start("--paused", "--scene", SCENES / "double-slit.json").commands()
    assert [each for each in pond.commands() if each["op"] != "tracker"] == fresh != pond.commands()
    assert pond.ctl("scene", "load", tmp_path / "mine.json").returncode == 0
    assert sorted(pond.commands(), key=str) == sorted(before, key=str)
    kept = pond.commands()
    status, reply = pond.post(b'{"version": 1, "commands": [\n{"op": "wave"},\n{"op": "remove", "name": "a"}]}')
    assert status == 404 and "line 3" in reply["error"]["message"] and pond.commands() == kept
    assert pond.post({"rows": 1, "columns": 2})[0] == 200 and pond.status()["screens"] == ["1-1", "1-2"]
    guarded = start("--paused", "--grid", "64x36", "--public", "touch")
    assert guarded.post({"commands": []})[0] == guarded.post({"rows": 1})[0] == 401


def test_an_unknown_action_is_answered_with_each_known_one_once():
    message = run("pondctl", "rian").stderr
    names = message.split("allowed: ")[1].removesuffix(" (see --help)\n").split(", ")
    assert 'did you mean "rain"' in message and {"wall", "play", "drop"} <= set(names) and len(names) == len(set(names))


def test_colours_as_css_writes_them(pond):
    for text, kept in ("#fA0", "#ffaa00"), ("RebeccaPurple", "#663399"), ("#0a0B0c", "#0a0b0c"):
        pond.do({"op": "look", "sun_color": text})
        assert pond.commands()[1]["sun_colour"] == kept
    assert "twice" in pond.post({"op": "look", "sun_color": "red", "sun_colour": "red"})[1]["error"]["message"]


def test_the_schema_and_the_server_judge_alike(pond):
    validator = jsonschema.Draft202012Validator(json.loads(pond.request("GET", "/api/schema.json")[1]))
    triangle, drop = [[0, 0], [1, 0], [0, 1]], {"op": "drop", "x": 0, "y": 0}
    good = [("touch", {"phase": "up"}), ("fish", {"color": "teal", "colors": "ogon", "patch_colour": "#fff"}),
            ("obstacle", {"picture": PICTURE, "angle": 9}), ("obstacle", {"points": triangle}), ("status", {"at": 0}),
            ("floaters", {"merge": True, "x": 0.2}), ("tracker", {"rotate": -90}), ("invite", {"script": [drop]}),
            ("map", {"address": "/a", "script": [drop]}), ("map", {"address": "/a", "to": "/pond/clear"})]
    bad = [("touch", {"phase": "down"}), ("touch", {"phase": "up", "y": 0}), ("wait", {"at": 1, "tick": 1}),
           ("tracker", {"rotate": 45}), ("wall", {"rows": 1, "rotate": 45}), ("status", {"at": 1}),
           ("step", {"tick": 9}), ("probe", {"x": 0}), ("probe", {"x": 0, "y": 0, "points": triangle}),
           ("wall", {"rows": 2, "bezel": 1, "overlap": 1}), ("obstacle", {"shape": "mask"}),
           ("obstacle", {"picture": ""}), ("obstacle", {"shape": "polygon"}), ("obstacle", {"points": triangle[1:]}),
           ("obstacle", {"radius": 1, "width": 1}), ("obstacle", {"points": triangle, "x": 0}),
           ("obstacle", {"shape": "rectangle", "radius": 1}), ("obstacle", {"shape": "circle", "angle": 1}),
           ("floaters", {"x": 0}), ("floaters", {"kind": "picture"}),
           ("floaters", {"kind": "leaf", "picture": PICTURE}),
           ("invite", {"script": [{"op": "pause"}]}), ("invite", {"script": [{**drop, "tick": 1}]}),
           ("map", {"address": "/a"}), ("map", {"address": "a", "to": "/pond/clear"}),
           ("map", {"address": "/pond/a", "to": "/pond/clear"}), ("map", {"address": "/a", "to": "/b"}),
           ("map", {"address": "/a", "to": "/pond/clear", "in": [1, 1]}),
           ("map", {"address": "/a", "script": [{"op": "status"}]}), ("look", {"sun_color": "#ffff"}),
           ("wait", {"req": "a" * 257})]
    for op, keys in good + bad:
        command = {"op": op, **keys}
        assert validator.is_valid(command) == pond.post(command)[1]["ok"] == ((op, keys) in good), command
