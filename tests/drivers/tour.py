"""A film that passes through every shader of the viewer. Each stop is two frames: one after its
commands, and a steady one."""
import base64
import io
import json

from PIL import Image

from drivers import report
from support import koi
from support.programs import SCENES, Process, Server

SCREEN = "left"


def picture():
    file = io.BytesIO()
    Image.radial_gradient("L").resize((32, 32)).convert("RGB").save(file, "PNG")
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()


def look(**keys):
    return {"op": "look", **keys}


LOGO = look(floor_picture=picture(), floor_picture_width=1)
GARDEN = {
    "garden": [{"op": "rain", "rate": 3}],
    "night": [look(ambient=0, glow="#2890c0"), {"op": "garden", "merge": True, "lanterns": 1, "leaves": 0}],
}
STYLES = {
    **GARDEN,
    "floaters": [{"op": "floaters", "name": kind, "kind": kind, "count": 3} for kind in ("ball", "petal")] +
                [{"op": "floaters", "name": "logo", "kind": "picture", "picture": picture(), "count": 1},
                 {"op": "marks", "points": [[0.3, 0.3], [0.7, 0.6]], "current": 1}],
    "visitors": [koi.release(), {"op": "feed", "x": 0.5, "y": 0.5, "colour": "pink"}],
    "pellets afloat": [{"op": "wait"}],
    "night in perspective": [{"op": "marks", "points": []}, look(camera="perspective")],
    "garden in perspective": [look(ambient=0.93, glow="black"),
                              {"op": "garden", "merge": True, "lanterns": 0, "leaves": 1}],
    "swell in perspective": [{"op": "wave", "amplitude": 0.03, "wavelength": 1.5},
                             *({"op": "remove", "name": name} for name in ("ball", "petal", "logo", "leaves")),
                             look(land="paving", floor="tiles", sky="trees")],
    "ocean": [look(style="ocean", land="rock", sky="overcast")],
    "ocean from the top": [look(camera="top", sky="clear")],
    "pool with pictures": [look(style="pool", floor="sand", floor_picture=picture(), floor_picture_width=1,
                                sky_picture=picture(), ripple_gain=1, brightness=0.8),
                           {"op": "wave", "name": "bumps", "bump": True, "amplitude": 0.001, "wavelength": 0.2}],
    **{style: [look(style=style, brightness=1)] for style in ("facets", "wireframe", "heights", "normals")},
}
WALL = {
    "plain": [look(style="heights")],
    "keystone": [{"op": "screen", "name": SCREEN, "merge": True, "corners": [[0.03, 0], [0.97, 0], [1, 1], [0, 1]]}],
    "with blending, a mask and a black level too": [
        {"op": "screen", "name": SCREEN, "merge": True, "mask": [[0, 0], [1, 0.1], [1, 1], [0, 0.9]]},
        {"op": "screen", "name": "right", "merge": True, "x": 1800}, {"op": "wall", "black_level": 0.01}],
    "pattern": [{"op": "wall", "pattern": True}],
}
SCREENS = [{"op": "screen", "name": name, "x": x, "y": 0, "width": 2200, "height": 2250, "projector": True}
           for name, x in ((SCREEN, 0), ("right", 2200))]


def film(stops, folder, *arguments, grid="768x432", patience=300, program="pond-viewer", env=None, **options):
    """Returns the probe's report, with the path of the video."""
    script, video, lines = folder / "tour.json", folder / "tour.y4m", folder / "probe.jsonl"
    frames, fps = 2, 10
    script.write_text(json.dumps([{**command, "at": index * frames / fps}
                                  for index, commands in enumerate(stops.values()) for command in commands]))
    with Server("--paused", "--scene", SCENES / "garden-pond.json", "--grid", grid) as server:
        if stops is WALL:
            server.do(*SCREENS)
            arguments += ("--screen", SCREEN)
        with Process(program, server.url, "--video", video, "--script", script, "--fps", fps, "--seconds",
                     len(stops) * frames / fps, *arguments, env={"MILLPOND_PROBE": str(lines), **(env or {})},
                     **options) as viewer:
            assert viewer.process.wait(patience) == 0, viewer.log()
    return report.read(lines), video
