"""What real GPUs need of the viewer, as far as a software rasteriser can show it. tools/test-drivers does the rest."""
import numpy as np

from drivers import report, sloppy, tour
from support import y4m
from support.programs import ROOT

SIZE = "320x180"
SHADERS = ROOT / "viewer/render/shaders"
# Between them they take both sides of nearly every constant. At this size, `lowest` has a scaled canvas.
FILMS = [("medium", SIZE, tour.STYLES), ("lowest", "777x333", tour.GARDEN), ("low", SIZE, tour.WALL),
         ("high", SIZE, {"logo at night": [*tour.GARDEN["night"], tour.LOGO]})]
WATERS = "water/pool.frag", "baked/water.frag"
# Errors of a few ulp, each with what comes of an undefined call.
SLOPPINESS = "5e-7 nan", "-5e-7 3.7"


def loads(frame):
    """The draws that make a tiled GPU load their target from memory, or go back to one."""
    found, entered = [], []
    for line in frame:
        if line["target"] not in entered[-1:]:
            if line["target"] in entered or line["kind"] not in ("clear", "invalidate"):
                found.append(str(line.get("program", line["kind"])))
            entered.append(line["target"])
    return found


def check_tiling(frame, is_scaled):
    assert not loads(frame) and not any(line["kind"] == "copy" for line in frame)
    assert any(line["program"].shader == report.STRETCH_SHADER for line in report.draws(frame)) == is_scaled
    assert all(side % 2 == 0 for line in report.draws(frame) if line["program"].shader in WATERS
               for side in line["size"])
    with_depth = {line["target"] for line in report.draws(frame) if line["tests_depth"]}
    for kind in "clear_depth", "invalidate_depth":
        assert with_depth <= {line["target"] for line in frame if line["kind"] == kind}


def test_every_shader_draws_the_same_on_a_tiled_gpu_with_sloppy_maths(tmp_path):
    (tmp_path / "sloppy.glsl").write_text(sloppy.glsl())
    drawn = set()

    def film(quality, size, stops, **env):
        run, video = tour.film(stops, tmp_path, "--window", size, "--quality", quality, grid="192x108",
                               env={"MILLPOND_STRICT": str(tmp_path / "sloppy.glsl"), **env})
        assert not run.faults and len(run.frames) == 2 * len(stops)
        return run, y4m.split(video.read_bytes())[1]

    for quality, size, stops in FILMS:
        run, exact = film(quality, size, stops)
        drawn |= {program.shader for program in run.programs}
        for frame in run.frames[1::2]:
            check_tiling(frame, is_scaled=size != SIZE)
        for sloppiness in SLOPPINESS:
            for index, frames in enumerate(zip(exact, film(quality, size, stops, MILLPOND_SLOPPINESS=sloppiness)[1])):
                wrong = sum(np.count_nonzero(np.abs(a - b) > 3) for a, b in zip(*frames))
                assert wrong <= 10, (quality, list(stops)[index // 2], sloppiness, wrong)
    assert {str(path.relative_to(SHADERS)) for path in SHADERS.glob("*/*.frag")} - drawn == {"output/label.frag"}


def test_a_frame_from_the_top_uploads_four_bytes_for_each_cell_and_little_else(tmp_path):
    run, _ = tour.film({"garden": tour.GARDEN["garden"]}, tmp_path, "--window", "400x225", "--quality", "low",
                       grid="384x216")
    assert 4 <= report.uploaded(run.frames[-1]) / (384 * 216) < 5.2  # with the swell and the broad slopes
