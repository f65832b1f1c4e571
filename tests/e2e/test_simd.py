"""Every kernel gives the same bits, here and on ARM."""
import itertools
import json
import platform
import re
import shlex
import subprocess

from bench.tools import inflated_file
from support import workloads
from support.programs import ROOT, run

COMMON = "buffer clock error file log mem reader"


def build_for_arm(folder):
    """Compiles with the flags that the build gives each file, since ARM fuses multiply-adds unless told not to."""
    wanted = f"tests/bench/decode.c|protocol/(predictor|stream)/|common/({COMMON.replace(' ', '|')}).c"
    clang, objects = ["clang", "--target=aarch64-linux-gnu"], []
    for entry in json.loads((ROOT / "build/compile_commands.json").read_text()):
        if re.search(wanted, entry["file"]):
            words = shlex.split(entry["command"])
            flags = [word for word in words if word.startswith(("-f", "-O", "-D", "-I", "-std"))]
            objects.append(folder / (entry["file"].split("/")[-1] + ".o"))
            subprocess.run([*clang, *flags, "-save-temps=obj", "-c", entry["file"], "-o", objects[-1]], check=True)
    subprocess.run([*clang, *objects, "-fuse-ld=lld", "-static", "-lm", "-o", folder / "arm"], check=True)


def test_every_kernel_decodes_to_the_same_bits(start, tmp_path):
    pond = start("--paused", "--grid", "203x114")
    connection = pond.connect()
    connection.subscribe(format=2)
    changes = [[{"op": "wave"}], workloads.ROCKS, [{"op": "set", "edges": "absorb", "speed": 1.5}],
               [{"op": "set", "model": "water", "edges_y": "fixed"}, {"op": "wave", "kind": "radial"}]]
    for change in changes:
        workloads.play(connection, itertools.chain([change], workloads.busy_touches()), 8)
    (tmp_path / "frames").write_bytes(inflated_file(connection.frames))
    build_for_arm(tmp_path)
    listing = (tmp_path / "kernel.s").read_text()
    assert re.search(r"fsub\s+v\d+\.4s", listing) and not re.search(r"fml[as]|fn?m(add|sub)", listing)
    output = subprocess.check_output(["qemu-aarch64", tmp_path / "arm", tmp_path / "frames"], text=True)
    output += run(ROOT / "build/bin/bench-decode", tmp_path / "frames").stdout
    names, _, digests = zip(*map(str.split, output.splitlines()))
    assert names[:4] == ("scalar", "neon", "scalar",
                         "sse2" if platform.machine() == "x86_64" else "neon") and len(set(digests)) == 1
