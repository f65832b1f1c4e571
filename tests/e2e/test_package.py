"""The packages and the installed tree, built from a clone that is then removed; and each program built alone."""
import ctypes
import json
import os
import re
import shutil
import subprocess

import numpy as np

from support.programs import PATIENCE, ROOT, environment, run

PARTS = "SERVER", "VIEWER", "CTL", "LIBRARY", "NATS"


def shell(*command, **options):
    result = subprocess.run([*map(str, command)], capture_output=True, text=True, timeout=20 * PATIENCE, **options)
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr[-2000:]
    return result.stdout


def configure(clone, *options):
    shell("cmake", "-S", clone, "-B", clone / "build", "-G", "Ninja", *options, f"-DMILLPOND_WASM_FROM={ROOT}/build",
          "-DCMAKE_BUILD_TYPE=Debug", "-DCMAKE_C_FLAGS_DEBUG=")  # which compiles soonest


def check_built_alone(clone, part, program, unwanted):
    """It is configured afresh, but keeps the objects that were compiled the same way before."""
    folder = clone / "build"
    (folder / "CMakeCache.txt").unlink()
    shutil.rmtree(folder / "bin")
    configure(clone, *(f"-DMILLPOND_{each}={each == part}" for each in PARTS))
    shell("cmake", "--build", folder)
    assert not re.search(f"^({unwanted})", (folder / "CMakeCache.txt").read_text(), re.M)
    assert [path.name for path in (folder / "bin").iterdir()] == [program]
    assert program in run(folder / "bin" / program, "--version").stdout


def check_each_builds_without_the_others_dependencies(start, clone):
    check_built_alone(clone, "SERVER", "pond-server", "glfw|x11|libnats")
    server = clone / "build/bin/pond-server"
    with start("--grid", "32x18", program=server) as pond:
        assert pond.status()
    assert "built without NATS" in run(server, "--port", 0, "--nats", "127.0.0.1:1").stderr
    check_built_alone(clone, "VIEWER", "pond-viewer", "CLANG|libnats|HTTP_PARSER|libllhttp")
    check_built_alone(clone, "CTL", "pondctl", "GLAD|CLANG|glfw|x11|libnats|HTTP_PARSER|libllhttp")


def build(start, folder):
    origin, clone = folder / "origin", folder / "clone"
    shutil.copytree(ROOT, origin, ignore=shutil.ignore_patterns("build", ".git", "node_modules"))
    shell("sh", "-c",
          "git init -q && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm test", cwd=origin)
    shell("git", "clone", "-q", origin.as_uri(), clone)
    configure(clone)
    shell("cmake", "--build", clone / "build")
    shell("cmake", "--install", clone / "build", "--prefix", folder / "installed")
    shell("cpack", "-B", folder / "packages", cwd=clone / "build")
    check_each_builds_without_the_others_dependencies(start, clone)
    shutil.rmtree(origin)
    shutil.rmtree(clone)
    packages = {path.name.split("_")[0]: path for path in (folder / "packages").glob("*.deb")}
    for path in packages.values():
        shell("dpkg-deb", "-x", path, folder / "unpacked")
    return packages


def check_extras(tree):
    for notice, words in ("viewer/notices/fonts-dejavu-core", "Bitstream"), ("server/notices/wasi-libc", "musl"):
        assert words in (tree / f"share/doc/millpond-{notice}").read_text()
    started = re.search("Exec=(.*)", (tree / "share/applications/millpond-kiosk.desktop").read_text())[1]
    assert os.access(tree / "bin" / started, os.X_OK)
    for program, typed, completed in ("pond-server", "--tuio-p", "--tuio-port"), ("pondctl", "rec", "record"):
        assert completed in shell("man", "--warnings", "-l", tree / f"share/man/man1/{program}.1")
        script = tree / f"share/bash-completion/completions/{program}"
        assert shell("bash", "-c", f". {script}; COMP_WORDS=({program} {typed}); COMP_CWORD=1; "
                     f"_{program} {program} {typed} {program}; echo ${{COMPREPLY[*]}}") == completed + "\n"
    for name in "system/millpond-server.service", "user/millpond-viewer@.service":
        unit = tree / "lib/systemd" / name
        program, *words = re.search("ExecStart=(.*)", unit.read_text())[1].split()
        flags = [word for word in words if word.startswith("--")]
        assert flags and all(flag in shell(tree / "bin" / program, "--help") for flag in flags)


def check_library(tree, pond, folder):
    (folder / "example.c").write_text(re.search(r"```c\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S)[1])
    flags = shell("pkg-config", "--cflags", "--libs", "millpond",
                  env={**os.environ, "PKG_CONFIG_PATH": str(tree / "lib/pkgconfig")})
    shell("cc", "-Wall", "-Werror", "-fsanitize=address", folder / "example.c", "-o", folder / "example",
          *flags.split())
    output = shell(folder / "example", pond.url, env=environment(LD_LIBRARY_PATH=str(tree / "lib")))
    assert re.fullmatch(r"tick \d+: (\S+) m\n",
                        output) and abs(float(output.split()[2]) - pond.heights()[54, 96]) < 3e-5
    exported = shell("nm", "-D", "--defined-only", tree / "lib/libmillpond.so.1").split()[2::3]
    assert len(exported) == 7 and all(name.startswith("millpond_") for name in exported)


def check_events(tree, pond):
    library = ctypes.CDLL(str(tree / "lib/libmillpond.so.1"))
    library.millpond_connect.restype, library.millpond_next_event.restype = ctypes.c_void_p, ctypes.c_char_p
    client = ctypes.c_void_p(library.millpond_connect(pond.url.encode(), None, None))
    library.millpond_send(client, b'[{"op": "probe", "every": 0.05}, {"op": "step", "ticks": 6}]')
    events = [json.loads(text) for text in iter(lambda: library.millpond_next_event(client), None)]
    library.millpond_close(client)
    assert [each["event"] for each in events] == ["probe"] * 2 and events[1]["tick"] == events[0]["tick"] + 3


def test_the_programs_work_from_packages_and_from_an_installed_clone(start, tmp_path):
    packages = build(start, tmp_path)
    assert sorted(packages) == ["millpond-library", "millpond-server", "millpond-tools", "millpond-viewer"]
    needs = shell("dpkg-deb", "-f", packages["millpond-server"], "Depends")
    linked = shell("ldd", tmp_path / "installed/bin/pond-server").lower()
    assert "libwebsockets" in needs and not re.search("x11|libx|glfw", needs + linked)
    for tree in tmp_path / "unpacked/usr", tmp_path / "installed":
        pond = start("--paused", "--grid", "192x108", "--scene", tree / "share/millpond/scenes/lens.json",
                     program=tree / "bin/pond-server", cwd="/")
        assert run(tree / "bin/pondctl", "--url", pond.url, "drop", 0.2, 0.5).returncode == 0 and np.any(pond.heights())
        pond.do({"op": "look", "style": "heights"})
        assert pond.request("GET", "/viewer.wasm")[1].startswith(b"\0asm")
        assert run(tree / "bin/pond-viewer", pond.url, "--window", "64x36", "--screenshot",
                   tmp_path / "shot.png").returncode == 0
        check_extras(tree)
        check_library(tree, pond, tmp_path)
        check_events(tree, pond)
