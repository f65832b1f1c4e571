"""Playing, checking and recording scripts; probes, events and the schema."""
import io
import json
import os
import random
import re
import subprocess

import jsonschema
import numpy as np
import pytest
from PIL import Image

from support import workloads
from support.pictures import data_url
from support.programs import BIN, PATIENCE, ROOT, SAMPLES, SCENES, environment, run, wait_for
from support.relay import Relay

SCRIPT = (SAMPLES / "script-v1.jsonl").read_text()
LINES = [json.loads(line) for line in SCRIPT.splitlines()]
RESET = {"op": "clear", "what": "scene"}


def drop(x=0.5, **more):
    return {"op": "drop", "x": x, "y": 0.5, **more}


def write(path, commands):
    path.write_text("".join(json.dumps(command) + "\n" for command in commands))
    return path


def heard(listener, count):
    """The tick and command of that many."""
    while len(found := [(event["tick"], each) for event in listener.events for each in event["commands"]]) < count:
        listener.receive()
    return found


def listen(pond):
    listener = pond.connect()
    listener.do({"op": "subscribe", "frames": False, "commands": True})
    return listener


def step_through(pond, player, waiting, ticks):
    wait_for(lambda: pond.status()["scheduled"] == waiting or player.process.poll() is not None, "the script")
    pond.step(ticks)
    assert player.wait() == 0, player.log()
    return pond.heights()


def test_times_land_on_exact_ticks_through_jitter_loops_and_speed(start, keep, tmp_path):
    pond = start("--grid", "64x36")
    listener = listen(pond)
    chance = random.Random(1)
    pond.url = keep(Relay(pond.port, delay=lambda: chance.uniform(0, 0.1))).url
    script = write(tmp_path / "a.jsonl",
                   [drop(0.3, at=0.5), drop(0.1, at=0), drop(0.2, at=0.1), {"op": "wait", "at": 0.6}])
    player = keep(pond.background_ctl("play", script, "--loop", "--speed", 2))
    found = heard(listener, 12)[:12]
    assert [(tick - found[0][0], command["x"]) for tick, command in found] == [
        (18 * lap + tick, x) for lap in range(4) for tick, x in ((0, 0.1), (3, 0.2), (15, 0.3))]
    player.stop()
    wait_for(lambda: not pond.status()["scheduled"], "its commands to go with it")


def test_a_long_script_is_sent_in_parts_and_shows_progress(start, tmp_path):
    pond = start("--grid", "16x9")
    listener = listen(pond)
    result = pond.ctl("play", write(tmp_path / "a.jsonl", (drop(at=i // 50 / 60) for i in range(10000))))
    assert result.returncode == 0 and re.fullmatch(r"[\d.]+ of 3.3 s \(\d+%\)",
                                                   result.stderr.splitlines()[0]), result.stderr
    ticks = [tick for tick, _ in heard(listener, 10000)]
    assert [tick - ticks[0] for tick in ticks] == [i // 50 for i in range(10000)]


def test_a_pipe_is_played_as_it_arrives(pond):
    for encoding in "utf-8", "utf-16-le":
        listener = listen(pond)
        player = pond.background_ctl("play", "-", stdin=subprocess.PIPE, bufsize=0)
        for count, text in enumerate([json.dumps(drop(), indent=1),
                                      '\r\n// }\n{"op": "wave", "name": "}\U0001f30a\\""}']):
            for byte in text.encode(encoding):
                player.process.stdin.write(bytes([byte]))
            assert len(heard(listener, count + 1)) == count + 1
        player.process.stdin.write('\n{"op": "drop", "x": 640, "y": 0}\n'.encode(encoding))
        assert player.wait() == 1 and "line 8, column 16" in player.log() and "from 0 to 1" in player.log()
        assert pond.commands()[2]["name"] == '}\U0001f30a"'
    assert pond.ctl("play", "-", input='{"op": "step", "ticks": 3}').returncode == 0 and pond.status()["tick"] == 3


def test_files_as_people_save_them_play_alike(pond, tmp_path):
    pretty = "\n".join(json.dumps(line, indent=2, ensure_ascii=False) for line in LINES)
    forms = [SCRIPT.encode(), SCRIPT.encode("utf-8-sig"), SCRIPT.replace("\n", "\r\n").encode("utf-16"),
             SCRIPT.replace("\n", "\n\n").strip().encode(), pretty.encode(), json.dumps(LINES).encode(),
             ("[ // all\n" + SCRIPT.replace("}\n", ",},\n") + "]").encode(),
             SCRIPT.replace('"drop"', '"DROP"').encode()]
    results = []
    for form in forms:
        path = tmp_path / "sc\u00e8ne.json"
        path.write_bytes(form)
        pond.do(RESET)
        results.append((step_through(pond, pond.background_ctl("play", path), 6, 30).tobytes(), pond.commands()))
    pond.do(RESET)
    subprocess.run(["curl", "-sf", "--noproxy", "*", "-d", f"@{SAMPLES / 'script-v1.jsonl'}",
                    f"{pond.url}/api/commands"],
                   check=True, capture_output=True)
    pond.step(30)
    assert pond.heights().any() and all(result == (pond.heights().tobytes(), pond.commands()) for result in results)


def test_pictures_of_any_kind_give_the_same_mask(pond):
    dark = np.zeros((27, 48), bool)
    dark[5:15, 10:30] = True
    grey = Image.fromarray(np.where(dark, 0, 255).astype(np.uint8))
    clear = Image.fromarray(np.dstack([np.zeros((27, 48, 3)), dark * 255]).astype(np.uint8))
    deep = Image.open(io.BytesIO(b"P5 48 27 65535 " + np.where(dark, 0, 65535).astype(">u2").tobytes()))
    results = []
    for picture in grey, grey.convert("1"), grey.convert("P"), grey.convert("LA"), grey.convert("RGB"), clear, deep:
        pond.do(RESET, {"op": "obstacle", "picture": data_url(picture)}, drop(radius=10))
        results.append(pond.heights() == 0)
    assert results[0][40, 80] and not results[0][90, 80] and all(np.array_equal(results[0], each) for each in results)


@pytest.mark.parametrize("line, words", [
    ('{"at": 1, "op": "drop", "x": 640, "y": 0.5}', ["column 25", "positions run from 0 to 1"]),
    ('{"at": 1, "op": "rain", "rtae": 3}', ['did you mean "rate"']), ('{"at": "1s", "op": "wait"}', ["seconds"]),
    ('{"at": 1, "op": "drop", "x": 0,5, "y": 0}', ["malformed"]), ('{"at": 1, "op": "step"}', ["cannot be timed"]),
    ('{"at": 9, "op": "set", "model": "spring", "k": 9}', ['"k"']), ('{"at": 2, "op": "resume"}', ["never come"]),
    ('{"op": "touch", "phase": "down"}', ['"x" is missing'])])
def test_a_bad_file_is_explained_and_applies_nothing(pond, tmp_path, line, words):
    path = tmp_path / "bad.jsonl"
    path.write_text(json.dumps(drop()) + '\n{"op": "pause"}\n' + line)
    for result in run("pondctl", "check", path), pond.ctl("play", path):
        assert result.returncode == 1 and all(word in result.stderr
                                              for word in [str(path), "line 3", *words]), result.stderr
    assert not pond.heights().any() and not pond.status()["scheduled"]


def test_check_knows_the_scene_that_a_script_will_meet(pond, tmp_path):
    script = write(tmp_path / "a.jsonl", [drop(), {"at": 2, "op": "remove", "name": "boulder"}])
    assert run("pondctl", "check", script).stdout == "ok: 2 commands over 2 s\n"
    assert run("pondctl", "check", script, "--scene", SCENES / "garden-pond.json").returncode == 0
    assert "boulder" in run("pondctl", "check", script, "--scene", SCENES / "pool.json").stderr
    assert "boulder" in pond.ctl("play", script).stderr and not pond.heights().any()


def test_a_timed_command_that_is_overtaken_is_reported(pond, tmp_path):
    pond.do({"op": "wave", "name": "a"})
    player = pond.background_ctl("play", write(tmp_path / "a.jsonl", [{"at": 1, "op": "remove", "name": "a"}]))
    player.wait_for_log("paused")
    pond.do(RESET, {"op": "step", "ticks": 60})
    assert player.wait() == 1 and "refused" in player.log() and "a timed remove" in pond.log()
    pond.do(drop(at=1), drop(at=2))
    assert pond.status()["scheduled"] == 2
    assert pond.do({"op": "clear", "what": "schedule"}, {"op": "status"})["scheduled"] == 0


@pytest.mark.solvers("cpu", "gpu")
def test_a_recording_plays_back_bit_for_bit(start, tmp_path):
    live = start("--paused", "--grid", "96x54")
    recorder = live.background_ctl("record", "--out", tmp_path / "take.jsonl")
    recorder.wait_for_log("ready")
    chance, visitors = random.Random(3), [live.connect() for _ in range(3)]
    visitors[0].do({"op": "rain", "rate": 20}, {"op": "resume"})
    for turn in range(300):
        at = {"x": chance.random(), "y": chance.random()}
        rock = {"op": "obstacle", "name": "rock", "radius": 0.3, **at}
        chance.choice(visitors).do(*chance.choice([
            *[[{"op": "touch", "id": chance.randrange(2), "phase": chance.choice(["down", "move", "move", "up"]),
                **at}]] * 4,
            [{"op": "drop", **at}, rock], [rock], [{"op": "set", "speed": chance.uniform(0.3, 6)}], [{"op": "probe"}],
            [{"op": "stroke", "points": [[at["x"], at["y"]], [1 / 3, 0.1 + 0.2]], "duration": 0.05}]]))
        if turn % 10 == 0:
            visitors[1].subscribe()
        if turn == 150:
            visitors.pop().close()
    ticks = live.do({"op": "pause"})["tick"]
    recorder.stop()
    lines = [json.loads(line) for line in (tmp_path / "take.jsonl").read_text().splitlines()]
    assert ticks > 20 and round(lines[-1]["at"] * 60) == ticks
    again = start("--paused", "--grid", "96x54")
    heights = step_through(again, again.background_ctl("play", tmp_path / "take.jsonl"),
                           sum(line["at"] > 0 for line in lines), ticks)
    assert heights.any() and heights.tobytes() == live.heights().tobytes()
    assert "exists" in live.ctl("record", "--out", tmp_path / "take.jsonl").stderr


def test_probes_read_the_water_once_or_as_a_stream(pond):
    pond.do({"op": "wave", "angle": 30}, {"op": "wave", "kind": "radial"}, drop(radius=0.4), {"op": "step", "ticks": 5})
    points = [[90.5 / 192, 50.5 / 108], [0, 1], [91 / 192, 50.5 / 108]]
    for layer in "ripple", "swell", "total":
        true, found = pond.heights(layer), pond.do({"op": "probe", "points": points, "layer": layer})["heights"]
        assert found[0] == pytest.approx(true[50, 90], abs=1e-7) and found[2] == pytest.approx(true[50, 90:92].mean(),
                                                                                               abs=2e-5)
    assert json.loads(pond.ctl("probe", *points[0]).stdout)["heights"] == found[:1]
    connection = pond.connect()
    connection.do({"op": "probe", "points": points, "every": 0.1}, {"op": "step", "ticks": 18})
    assert [event["tick"] for event in connection.events] == [11, 17, 23]
    assert connection.events[-1]["heights"] == connection.do({"op": "probe", "points": points, "every": 0})["heights"]
    connection.do({"op": "step", "ticks": 18})
    assert len(connection.events) == 3 and "WebSocket" in pond.post({"op": "probe", "every": 1})[1]["error"]["message"]


def test_touch_events_tell_fingers_apart_and_end_with_their_connection(pond):
    listener, first, second = pond.connect().listen(), pond.connect(), pond.connect()
    for visitor, x in (first, 0.2), (second, 0.7), (first, 0.3):
        visitor.do({"op": "touch", "id": 1, "phase": "move", "x": x, "y": 0.5}, drop())
    second.close()
    touches = listener.take_touches(4)
    assert [(each["phase"], each["x"]) for each in touches] == [("down", 0.2), ("down", 0.7), ("move", 0.3),
                                                                ("up", 0.7)]
    assert touches[0]["id"] == touches[2]["id"] != touches[1]["id"] == touches[3]["id"]


def test_the_schema_agrees_with_the_server(pond):
    schema = json.loads(pond.request("GET", "/api/schema.json")[1])
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    for path in [*SCENES.glob("*.json"), SAMPLES / "scene-v1.json", SAMPLES / "hours-v1.json"]:
        validator.validate({"$schema": "schema.json", **json.loads(path.read_text())})
    validator.validate([*LINES, *pond.commands(), *next(workloads.busy_touches())])
    connection = pond.connect()
    for op in schema["$defs"]["command"]["properties"]["op"]["enum"]:
        rules = schema["$defs"][op]
        required = rules.get("else", rules)["required"]  # an item needs its keys unless it merges
        required = [*required, "id"] if op == "koi" else required  # or else a key
        for key, rule in {**rules["properties"], "nonsense": {}}.items():
            for value in [[[]], *([rule["minimum"] - 1, rule["maximum"] + 1] if "minimum" in rule else [])]:
                needed = {"x": 0, "y": 0, "phase": "up", "name": "floor", "points": [[0, 0], [1, 1]], "token": "t",
                          "address": "/a", "tracker": "t", "markings": "0" * 1536, "action": "call", "id": 1,
                          "when": "09:00"}
                command = {"op": op, **{name: needed[name] for name in required}, key: value}
                assert not validator.is_valid(command) and key in connection.ask(command)["error"]["message"], command


def test_the_recipes_run(start):
    recipes = re.findall(r"## ([^\n]+)\n(?:(?!\n## ).)*?```(\w+)\n(.*?)```", (ROOT / "docs/recipes.md").read_text(),
                         re.S)
    assert [language for _, language, _ in recipes] == ["sh", "python", "js", "http", "sh"]
    for title, language, code in recipes:
        pond = start("--grid", "64x36", "--osc-port", 0)
        code = code.replace("8642", str(pond.port)).replace("9000", pond.wait_for_log(r"OSC on UDP port (\d+)")[1])
        if language == "http":
            head, body = code.split("\n\n")
            first, *headers = head.splitlines()
            assert pond.request(*first.split()[:2], body, dict(line.split(": ") for line in headers))[0] == 200
        else:
            program = {"sh": ["bash", "-e"], "python": ["/usr/bin/python3"],
                       "js": ["node", "--input-type=module"]}[language]
            subprocess.run(program, input=code, text=True, check=True, timeout=PATIENCE,
                           env=environment(no_proxy="*", PATH=f"{BIN}:{os.environ['PATH']}"))
        wait_for(lambda: pond.heights().any(), title)
        pond.stop()
