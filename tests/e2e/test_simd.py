"""Every kernel gives the same bits, here and on ARM."""
import itertools
import platform
import re
import subprocess

from bench.tools import inflated_file
from support import workloads
from support.programs import ROOT, run

COMMON = "buffer clock error file log mem reader"
CODEC = "border correction decoder dent frame kernel kernel_avx2 layer plane predictor snapshot stencil stream"
SOURCES = ["tests/bench/decode.c", *(f"common/{name}.c" for name in COMMON.split()),
           *(f"protocol/{name}.c" for name in CODEC.split())]


def test_every_kernel_decodes_to_the_same_bits(start, tmp_path):
    pond = start("--paused", "--grid", "203x114")
    connection = pond.connect()
    connection.subscribe()
    changes = [[{"op": "wave"}], workloads.ROCKS, [{"op": "set", "edges": "absorb", "speed": 1.5}]]
    for change in changes:
        workloads.play(connection, itertools.chain([change], workloads.busy_touches()), 8)
    (tmp_path / "frames").write_bytes(inflated_file(connection.frames))
    # Fused multiply-adds are the default on ARM, so this also checks the flag that the build relies on.
    clang = ["clang", "--target=aarch64-linux-gnu", "-O3", "-ffp-contract=off", "-fno-math-errno", "-D_GNU_SOURCE",
             "-I."]
    subprocess.run([*clang, "-fno-tree-vectorize", "-c", "protocol/kernel_scalar.c", "-o", tmp_path / "scalar.o"],
                   cwd=ROOT, check=True)
    subprocess.run([*clang, *SOURCES, tmp_path / "scalar.o", "-fuse-ld=lld", "-static", "-lm", "-o", tmp_path / "arm"],
                   cwd=ROOT, check=True)
    listing = subprocess.check_output([*clang, "-S", "protocol/kernel.c", "-o", "-"], cwd=ROOT, text=True)
    assert re.search(r"fsub\s+v\d+\.4s", listing)
    output = subprocess.check_output(["qemu-aarch64", tmp_path / "arm", tmp_path / "frames"], text=True)
    output += run(ROOT / "build/bin/bench-decode", tmp_path / "frames").stdout
    names, _, digests = zip(*map(str.split, output.splitlines()))
    assert names[:4] == ("scalar", "neon", "scalar",
                         "sse2" if platform.machine() == "x86_64" else "neon") and len(set(digests)) == 1
