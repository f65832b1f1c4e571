"""Starting, stopping, flags and scene files."""
import json
import os
import signal
import socket
import subprocess

import numpy as np
import pytest

from support.programs import PATIENCE, ROOT, SAMPLES, SCENES, environment, run, wait_for

PROGRAMS = ["pond-server", "pond-viewer", "pondctl"]


def one_line(result, code):
    assert result.returncode == code and result.stderr.count("\n") == 1, result.stderr
    return result.stderr


@pytest.mark.parametrize("program", PROGRAMS)
def test_help_and_version(program):
    assert run(program, "--help").stdout.startswith(f"Usage: {program}")
    assert run(program, "--version").stdout.startswith(f"{program} 0.")
    assert "--nonsense" in one_line(run(program, "--nonsense"), 2)


@pytest.mark.parametrize("command, word", [
    ("pond-server --port 70000", "65535"), ("pond-server --port", "needs a value"), ("pond-server --grid 10", "WxH"),
    ("pond-server --size 4x4 --grid 100x50", "square"), ("pond-viewer ftp://pond", "http"),
    ("pondctl", "drop"), ("pondctl drp 1 1", 'did you mean "drop"'), ("pondctl drop 0.5", "X Y"),
    ("pondctl drop 0.5 nan", '"y" must be'), ("pondctl drop -1 0", "from 0 to 1"), ("pondctl capture", "--until-tick")])
def test_bad_usage(command, word):
    assert word in one_line(run(*command.split()), 2)


def test_a_busy_port_says_what_to_do(pond):
    assert "--port" in one_line(run("pond-server", "--port", pond.port), 1)


def test_a_missing_display_says_what_to_do():
    assert "xvfb-run" in one_line(run("pond-viewer", "127.0.0.1:1"), 1)


def test_pondctl_without_a_server_says_so():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        assert "pond-server" in one_line(run("pondctl", "--url", "127.0.0.1:%d" % deaf.getsockname()[1], "status"), 1)


def test_pondctl(pond):
    assert run("pondctl", "--url", f"http://{pond.url}/", "drop", 0.25, 0.75).returncode == 0
    assert np.unravel_index(pond.heights().argmin(), (108, 192)) in [(y, x) for y in (80, 81) for x in (47, 48)]
    sent = run("pondctl", "send", '{"op": "step", "ticks": 4}', f"--url=ws://{pond.url}/ws")
    assert json.loads(sent.stdout) == {"ok": True, "tick": 4}
    assert json.loads(run("pondctl", "--url", pond.url, "send", "-", input='{"op": "step"}\n' * 5000).stdout)["ok"]
    status = json.loads(run("pondctl", "--url", pond.url.replace("127.0.0.1", "localhost"), "status",
                            env={"http_proxy": "127.0.0.1:1"}).stdout)
    assert (status["tick"], status["paused"], status["grid"]) == (5004, True, [192, 108])
    assert "unknown" in one_line(run("pondctl", "--url", pond.url, "send", '{"op": "a\\nb\\u001b"}'), 1)


def test_the_state_loads_as_a_scene(start, tmp_path):
    first = start("--paused", "--size", "3x2", "--grid", "100x67")
    first.do({"op": "set", "speed": 0.1 + 0.2}, {"op": "look", "bump": 2},
             {"op": "wave", "name": '\u00e9 "<b>"', "kind": "radial", "x": 0.4, "angle": 1 / 3})
    state = first.state()
    assert state["scene"]["commands"][0]["speed"] == 0.1 + 0.2
    for index, form in enumerate([state, state["scene"], state["scene"]["commands"]]):
        path = tmp_path / f"sc\u00e8ne {index}.json"
        path.write_text(json.dumps(form, indent=2), encoding=["utf-8", "utf-8-sig", "utf-16"][index])
        second = start("--paused", "--scene", path)
        assert second.state() == state and np.array_equal(second.heights("total"), first.heights("total"))


def test_flags_win_over_the_scene(start, tmp_path):
    path = tmp_path / "scene.jsonl"
    path.write_text('{"op": "set", "size": [8, 8]}\n{"op": "drop", "x": 0.5, "y": 0.5, "radius": 1}')
    pond = start("--paused", "--scene", path, "--grid", "40x20")
    assert pond.status()["size"] == [8, 4] and pond.heights().shape == (20, 40) and pond.heights().any()


@pytest.mark.parametrize("text, words", [
    (None, ["No such file"]), ("", ["empty"]), ('{"version": 2, "commands": []}', ["upgrade"]),
    ('{"version": 1, "comands": []}', ['did you mean "commands"']),
    ('[\n  {"op": "wave"},\n  {"op": "wave", "speed": true}\n]', ["line 3, column 18", '"speed"']),
    ('{"op": "wave"}\n{"op": "remove", "name": "b"}', ["line 2, column 1", '"b"'])])
def test_a_bad_scene_names_its_file_place_and_cause(tmp_path, text, words):
    path = tmp_path / "bad.json"
    if text is not None:
        path.write_text(text)
    result = run("pond-server", "--port", 0, "--scene", path)
    assert result.returncode == 1 and all(word in result.stderr.splitlines()[-1] for word in [str(path), *words])


def test_a_version_1_scene_still_opens_whole(start):
    stored = json.loads((SAMPLES / "scene-v1.json").read_text())["commands"]
    loaded = start("--paused", "--scene", SAMPLES / "scene-v1.json").state()["scene"]["commands"]
    assert [{key: now[key] for key in then} for then, now in zip(stored, loaded, strict=True)] == stored


def test_the_command_reference_is_current():
    assert (ROOT / "docs/commands.md").read_text().endswith(run("pondctl", "commands").stdout)


def test_every_example_scene_runs_and_is_in_the_gallery(start):
    for scene in sorted(SCENES.glob("*.json")):
        pond = start("--paused", "--scene", scene)
        pond.step(45)
        assert pond.heights("total").any() != (scene.stem == "bump-ripples"), scene
        assert f"(pictures/{scene.stem}.jpg)" in (ROOT / "docs/gallery.md").read_text()
        assert (ROOT / f"docs/pictures/{scene.stem}.jpg").exists()
        pond.stop()


@pytest.mark.parametrize("display", [False, True])
def test_tools_run(screen, tmp_path, display):
    log = tmp_path / "log"
    with log.open("w") as file:
        script = subprocess.Popen([ROOT / "tools/run", "--port", "0", "--grid", "96x54"], stdout=file, stderr=file,
                                  env=environment(**({"DISPLAY": screen.display} if display else {})),
                                  cwd=tmp_path, start_new_session=True)
    try:
        wait_for(lambda: ("connected to" if display else "no display") in log.read_text(), "tools/run")
        advice = next(line for line in log.read_text().splitlines() if "drop 0.5 0.5" in line)
        assert json.loads(subprocess.check_output(advice.split(), timeout=PATIENCE))["ok"]
    finally:
        script.send_signal(signal.SIGTERM)
        assert script.wait(PATIENCE) == 0
    with pytest.raises(ProcessLookupError):
        os.killpg(script.pid, 0)
