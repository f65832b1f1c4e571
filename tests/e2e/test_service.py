"""What systemd is told, and the units."""
import os
import re
import shlex
import socket
import subprocess

import pytest

from support.programs import BIN, PATIENCE, ROOT, environment, run

CAMERA = "millpond-camera.service"
UNITS = ROOT / "tools/package"


@pytest.fixture
def systemd(tmp_path):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as inbox:
        inbox.bind(str(tmp_path / "notify"))
        inbox.settimeout(PATIENCE)
        yield inbox


def test_systemd_hears_that_the_server_is_ready_alive_and_stopping(start, systemd):
    pond = start("--grid", "32x18", env={"NOTIFY_SOCKET": systemd.getsockname(), "WATCHDOG_USEC": "20000000"})
    assert [systemd.recv(100) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]
    pond.process.terminate()
    while systemd.recv(100) != b"STOPPING=1":
        pass
    assert pond.wait() == 0


def test_the_unit_gives_up_on_a_mistake_but_not_on_what_may_pass(pond, systemd, tmp_path):
    final = re.search("RestartPreventExitStatus=(.*)", (UNITS / "millpond-server.service").read_text())[1].split()
    (tmp_path / "bad.json").write_text('{"op": "rian"}')
    for flags, gives_up in [(["--prot", 1], True), (["--scene", tmp_path / "bad.json"], True),
                            (["--scene", tmp_path / "absent"], True), (["--tls-cert", "a", "--tls-key", "b"], True),
                            (["--nats", "127.0.0.1:x"], True), (["--port", pond.port], False)]:
        result = run("pond-server", "--port", 0, *flags, env={"NOTIFY_SOCKET": systemd.getsockname()})
        assert result.returncode and (str(result.returncode) in final) == gives_up, result.stderr


@pytest.mark.solvers("gpu")
def test_the_renderer_is_in_the_metrics_and_software_can_be_ruled_out(pond):
    renderer = pond.status()["renderer"]
    software = "llvmpipe" in renderer
    assert pond.metric(f'renderer_info{{renderer="{renderer}"}}') == 1 and pond.metric("software_renderer") == software
    if software:
        result = run("pond-server", "--port", 0, "--require-gpu")
        assert result.returncode == 1 and f"no GPU was found, only {renderer}" in result.stderr
    else:
        type(pond)("--require-gpu").stop()


def test_systemd_accepts_the_units_and_the_manuals_drop_in(tmp_path):
    drop_in = re.search(r"```ini\n(.*?)```", (ROOT / "docs/operations.md").read_text(), re.S)[1]
    for name, more in ("millpond-server.service", drop_in), ("millpond-viewer@.service", ""), (CAMERA, ""):
        text = (UNITS / name).read_text().replace("ExecStart=pond", f"ExecStart={BIN}/pond") + more
        (tmp_path / name).write_text(text)
        result = subprocess.run(["systemd-analyze", "verify", "--man=no", tmp_path / name], capture_output=True,
                                text=True, timeout=PATIENCE)
        assert result.returncode == 0 and "millpond" not in result.stderr, result.stderr


def test_the_cameras_unit_ends_though_ffmpeg_hangs(pond, tmp_path):
    (tmp_path / "ffmpeg").write_text("#!/bin/sh\nexec cat 2>/dev/null $HANG\n")
    (tmp_path / "ffmpeg").chmod(0o755)
    os.mkfifo(tmp_path / "hang")
    command = shlex.split(re.search("ExecStart=(.*)", (UNITS / CAMERA).read_text())[1])
    with open(tmp_path / "hang", "r+b", buffering=0):  # the stand-in ends when this closes
        result = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, env=environment(
            PATH=f"{tmp_path}:{BIN}:{os.environ['PATH']}", OPTIONS=f"--url {pond.url} --patience 1",
            HANG=str(tmp_path / "hang")))
    assert result.returncode == 1 and "no frame has come" in result.stderr


def test_the_groups_that_the_server_needs_are_made_first(tmp_path):
    server = (UNITS / "millpond-server.service").read_text()
    assert "Wants=millpond-groups.service" in server and "After=millpond-groups.service" in server
    program, *arguments = shlex.split(re.search("ExecStart=(.*)", (UNITS / "millpond-groups.service").read_text())[1])
    (tmp_path / "etc").mkdir()
    subprocess.run([program, f"--root={tmp_path}", *arguments], check=True, capture_output=True, timeout=PATIENCE)
    made = {line.split(":")[0] for line in (tmp_path / "etc/group").read_text().splitlines()}
    assert made == set(re.search("SupplementaryGroups=(.*)", server)[1].split())
