"""See tools/test-drivers."""
import os
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from drivers import report, tour
from support.programs import ROOT, Server

BUILD = ROOT / "build/drivers"
DRIVERS = {  # the shim, what the renderer is called, and how the chip is chosen
    "pi4": ("v3d", "V3D 4.2", {}),
    "mali": ("panfrost", "Mali-G52", {"PAN_GPU_ID": "7212"}),
    "adreno": ("freedreno", "FD618", {"FD_GPU_ID": "618", "FD_MESA_DEBUG": "shaderdb"}),
    "amd": ("amdgpu", "renoir", {"AMDGPU_GPU_ID": "renoir"}),
    "nouveau": ("nouveau", "NV164", {"NOUVEAU_CHIPSET": "164"}),
}
QUALITIES = "lowest", "low", "medium", "high", "best"
# The shaders differ most between these two, so every style is drawn at both.
FILMS = [(quality, tour.STYLES if quality in ("low", "high") else tour.GARDEN) for quality in QUALITIES]
FILMS.append(("low", tour.WALL))
WINDOW = "1920x1080"


def emulated(driver, program):
    """The options with which a Process is the arm64 program, on that driver."""
    shim, _, chip = DRIVERS[driver]
    variables = {**chip, "LD_PRELOAD": f"lib{shim}_noop_drm_shim.so", "GALLIUM_THREAD": "0",
                 "MESA_SHADER_CACHE_DISABLE": "true"}
    settings = [word for name, value in variables.items() for word in ("-E", f"{name}={value}")]
    return {"program": BUILD / "build/bin" / program,
            "emulator": ["qemu-aarch64", "-cpu", "cortex-a72", "-L", BUILD / "root", *settings]}


def run_viewer(driver, quality, stops):
    """With no driver, it is llvmpipe, which really draws, and so can count pixels."""
    with tempfile.TemporaryDirectory() as folder:
        return tour.film(stops, Path(folder), "--window", WINDOW, "--quality", quality, patience=3600,
                         **(emulated(driver, "pond-viewer") if driver else {}))[0]


def run_server(driver):
    """Each model, with land, swell and dents. Odd grids and other edges have shaders of their own."""
    with tempfile.TemporaryDirectory() as folder:
        lines = Path(folder) / "probe.jsonl"
        with Server("--paused", "--grid", "192x108", solver="gpu", env={"MILLPOND_PROBE": str(lines)},
                    **emulated(driver, "pond-server")) as server:
            server.do({"op": "obstacle", "shape": "circle", "x": 0.3, "y": 0.5, "radius": 0.2},
                      {"op": "wave", "amplitude": 0.01, "wavelength": 1})
            for model in "wave", "verlet", "classic", "water":
                for edges, grid in ("reflect", [192, 108]), ("absorb", [400, 225]), ("wrap", [135, 76]):
                    server.do({"op": "set", "model": model, "edges": edges, "grid": grid},
                              {"op": "drop", "x": 0.6, "y": 0.5})
                    server.step(2)
            assert "CPU" not in server.status()["renderer"], server.log()
        return report.read(lines)


def find_faults(driver, run, frames):
    faults = list(run.faults)
    if DRIVERS[driver][1] not in run.renderer:
        faults.append(f"it ran on {run.renderer}")
    for program in {line["program"] for frame in frames for line in report.draws(frame)}:
        if not program.instructions:
            faults.append(f"the driver told nothing of {program}")
        if program.spills:
            faults.append(f"{program} spills registers, at {program.instructions} instructions")
    return faults


def name_of(program):
    name = program.shader.removesuffix(".frag")
    return name + (", near the shore" if "IS_NEAR" in program.constants else "")


def count_work(run, pixels, stop):
    """Millions of instructions in each pass of a steady frame, and in all the vertex shaders."""
    compiled = {program.key: program for program in run.programs}
    work, vertices = Counter(), 0
    for line in report.draws(pixels.frames[2 * stop + 1]):
        program = compiled[line["program"].key]
        if program.shader not in (report.LAST_SHADER, report.STRETCH_SHADER):  # these only copy the picture
            work[name_of(program)] += program.instructions * line["pixels"] / 1e6
            vertices += program.vertex_instructions * line["vertices"] / 1e6
    return {**work, "vertices": vertices, "all": sum(work.values()) + vertices}


def print_table(title, columns):
    """`columns` has a dictionary of rows for each heading."""
    rows = sorted({row: None for column in columns.values() for row in column}, key=["vertices", "all"].__contains__)
    print(f"\n| {title} | {' | '.join(columns)} |\n|{' --- |' * (len(columns) + 1)}")
    for row in rows:
        print(f"| {row} | {' | '.join(str(round(column.get(row, 0), 1) or '') for column in columns.values())} |")


def print_figures(runs, pixels):
    print(f"\n## {runs[0].renderer}")
    for stop, name in enumerate(tour.GARDEN):
        print_table(f"The {name} at {WINDOW}: millions of instructions",
                    {quality: count_work(runs[index], pixels[index], stop) for index, quality in enumerate(QUALITIES)})
    print_table("Each stop of the tour", {
        quality: {name: count_work(runs[index], pixels[index], stop)["all"] for stop, name in enumerate(stops)}
        for index, (quality, stops) in enumerate(FILMS) if stops is tour.STYLES})
    print_table("The last pass of a wall's screen", {
        "Millions of instructions": {name: count_work(runs[-1], pixels[-1], stop)["output/output"]
                                     for stop, name in enumerate(tour.WALL)}})
    first = {line["program"]: None for line in report.draws(runs[QUALITIES.index("high")].frames[0])}
    seconds = {name_of(program): program.seconds for program in first}
    print_table("The garden's shaders at high", {
        "Instructions": {name_of(program): program.instructions for program in first},
        "Seconds to compile, under qemu": {**seconds, "all": sum(seconds.values())}})


def main(drivers):
    if not set(drivers) <= set(DRIVERS):
        sys.exit(f"Usage: tools/test-drivers [{'|'.join(DRIVERS)}]...")
    faults = set()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        jobs = {driver: [pool.submit(run_viewer, driver, *film) for film in FILMS] for driver in [None, *drivers]}
        servers = {driver: pool.submit(run_server, driver) for driver in drivers}
        pixels = [job.result() for job in jobs[None]]
        print_table(f"Uploaded for a frame at {WINDOW}", {
            quality: {"KB": round(report.uploaded(run.frames[1]) / 1000)} for quality, run in zip(QUALITIES, pixels)})
        for driver in drivers:
            runs, server = [job.result() for job in jobs[driver]], servers[driver].result()
            found = find_faults(driver, server, server.frames)
            for run in runs:
                found += find_faults(driver, run, run.frames[1::2])
            faults |= {f"{driver}: {fault}" for fault in found}
            print_figures(runs, pixels)
    print("", *sorted(faults), f"{len(faults)} faults on {', '.join(drivers)}", sep="\n")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main(sys.argv[1:] or list(DRIVERS))
