"""Builds programs for arm64 and runs them under qemu, with the libraries that tools/setup unpacks."""
import json
import re
import shlex
import subprocess
from collections import defaultdict

from support.programs import PATIENCE, ROOT

SYSTEM = ROOT / "build/arm64/root"
LIBRARIES = SYSTEM / "usr/lib/aarch64-linux-gnu"
CLANG = ["clang", "--target=aarch64-linux-gnu"]
SOURCES = (r"common/\w+\.c|protocol/(fields|predictor|stream|notes|formats|hours|commands|osc|scene|outlines|"
           r"garden)/|"
           r"protocol/pictures/picture\.c|"
           r"server/(process|access|jobs|terrain|solver/cpu|water|dents|life|feeds|pond)/|server/solver/\w+\.c")


def compile_library(folder):
    """With the flags that the build gives each file, since ARM fuses multiply-adds unless told not to."""
    by_flags = defaultdict(list)
    for entry in json.loads((ROOT / "build/compile_commands.json").read_text()):
        if re.match(f"{re.escape(str(ROOT))}/({SOURCES})", entry["file"]) and "kernel_avx" not in entry["file"]:
            words = shlex.split(entry["command"])
            flags = tuple(word for word in words if word.startswith(("-f", "-O", "-D", "-I", "-std")))
            if entry["file"].endswith("/kernel.c"):
                flags += ("-save-temps",)  # for its listing
            by_flags[entry["file"].rsplit("/", 1)[0], flags].append(entry["file"])
    for number, ((_, flags), files) in enumerate(by_flags.items()):
        (folder / str(number)).mkdir()
        subprocess.run([*CLANG, *flags, "-w", f"-I{SYSTEM}/usr/include/aarch64-linux-gnu", "-c", *files],
                       cwd=folder / str(number), check=True)
    subprocess.run(["ar", "qcS", folder / "all.a", *folder.glob("*/*.o")], check=True)
    return folder / "all.a"


def link(source, library):
    """What reads pictures, deflates, tells the time or speaks to systemd is left out, and must not be called."""
    program = library.parent / source.stem
    subprocess.run([*CLANG, f"-I{ROOT}", "-I/usr/include/cjson", "-D_GNU_SOURCE", source, library, "-fuse-ld=lld",
                    f"-L{LIBRARIES}", "-l:libcjson.so.1", "-l:libuv.so.1", "-lsleef", "-lm",
                    "-Wl,--unresolved-symbols=ignore-all", "-o", program], check=True)
    return program


def run(program, *arguments):
    return subprocess.check_output(["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", "-E",
                                    f"LD_LIBRARY_PATH={LIBRARIES}", program, *map(str, arguments)],
                                   timeout=4 * PATIENCE)
