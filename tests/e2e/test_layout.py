"""Folders depend one way, and each program builds without the others' dependencies."""
import re
import shutil
import subprocess

import pytest

from support.programs import PATIENCE, ROOT, run

PARTS = "SERVER", "VIEWER", "CTL", "LIBRARY", "NATS"


@pytest.mark.parametrize("path, header, words", [
    ("common/log.c", "protocol/client/url.h", "may not include"),
    ("server/solver/gpu/egl.c", "server/pond/pond.h", "may not include"),
    ("viewer/view/view.c", "server/jobs/job.h", "may not include"),
    ("server/pond/pond.c", "server/pond/apply.h", "loop")])
def test_the_check_finds_a_wrong_include(tmp_path, path, header, words):
    for folder in "common", "protocol", "server", "viewer", "tools":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    assert run(ROOT / "tools/check-includes", tmp_path).returncode == 0
    with open(tmp_path / path, "a") as file:
        file.write(f'#include "{header}"\n')
    result = run(ROOT / "tools/check-includes", tmp_path)
    assert result.returncode == 1 and words in result.stderr


def test_every_file_that_the_architecture_names_exists():
    text = (ROOT / "docs/architecture.md").read_text()
    paths = re.findall(r"`((?:common|protocol|server|viewer|tools|tests|docs)/[\w./-]*)", text)
    assert len(paths) > 50 and [path for path in paths if not (ROOT / path).exists()] == []


def check_built_alone(folder, part, program, unwanted):
    """The folder is configured afresh, but keeps the objects that an earlier part compiled the same way."""
    (folder / "CMakeCache.txt").unlink(missing_ok=True)
    shutil.rmtree(folder / "bin", ignore_errors=True)
    options = [f"-DMILLPOND_{each}={each == part}" for each in PARTS]
    for command in (["cmake", "-S", ROOT, "-B", folder, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=Debug",
                     "-DCMAKE_C_FLAGS_DEBUG=", *options], ["cmake", "--build", folder]):
        subprocess.run(command, check=True, capture_output=True, timeout=20 * PATIENCE)
    assert not re.search(f"^({unwanted})", (folder / "CMakeCache.txt").read_text(), re.M)
    assert [path.name for path in (folder / "bin").iterdir()] == [program]
    assert program in run(folder / "bin" / program, "--version").stdout


def test_each_program_builds_alone(start, tmp_path):
    check_built_alone(tmp_path, "CTL", "pondctl", "GLAD|CLANG|glfw|x11|libnats|HTTP_PARSER|libllhttp")
    check_built_alone(tmp_path, "VIEWER", "pond-viewer", "CLANG|libnats|HTTP_PARSER|libllhttp")
    check_built_alone(tmp_path, "SERVER", "pond-server", "glfw|x11|libnats")
    server = tmp_path / "bin/pond-server"
    assert start("--grid", "32x18", program=server).status()
    assert "built without NATS" in run(server, "--port", 0, "--nats", "127.0.0.1:1").stderr
