"""Redraws docs/pictures from real screenshots of the example scenes (see tools/gallery)."""
import json
import re
import sys
import tempfile
import time

from PIL import Image

from support.browser import Browser
from support.programs import ROOT, SCENES, Server, wait_for
from support.screen import Screen, Viewer, settled

SIZE = (1600, 900)


def step(ticks):
    return {"op": "step", "ticks": ticks}


def drop(x, y, **more):
    return {"op": "drop", "x": x, "y": y, **more}


def stroke(start, end, duration):
    return {"op": "stroke", "points": [start, end], "duration": duration}


# What happens before the picture is taken, where five seconds of waiting will not do.
MOMENTS = {
    "garden-pond": [step(200), stroke([0.5, 0.62], [0.55, 0.6], 2.2), step(20), drop(0.66, 0.4),
                    stroke([0.3, 0.25], [0.5, 0.36], 1.8), step(104)],
    "pool": [step(200), stroke([0.5, 0.6], [0.53, 0.6], 2.2), step(40), drop(0.68, 0.72), step(80)],
    "ocean-noon": [step(120), drop(0.46, 0.74), step(170)],
    "double-slit": [step(800)],
    "lens": [step(760)],
}


def draw_admin():
    server, browser = Server("--paused", "--scene", SCENES / "garden-pond.json"), Browser()
    try:
        server.do(*MOMENTS["garden-pond"])
        browser.open(f"{server.url}/admin?quality=high", (1400, 900))
        wait_for(lambda: " ms" in browser.find("#viewers").text, "the preview")
        Image.fromarray(settled(browser, 2).astype("uint8")).save(ROOT / "docs/pictures/admin.jpg", quality=86)
    finally:
        browser.stop()
        server.stop()


def draw_wall():
    """The water above, and the pattern below: six screenshots each, hung as the wall says."""
    picture = Image.new("RGB", (1484, 1150), "#15181a")
    with Server("--paused", "--scene", SCENES / "garden-pond.json", "--size",
                "5.9x2.25") as server, Screen() as screen, \
            tempfile.NamedTemporaryFile(suffix=".png") as file:
        server.do({"op": "wall", "rows": 2, "columns": 3, "screen_width": 1200, "screen_height": 675, "bezel": 20},
                  *MOMENTS["garden-pond"])
        for top in 14, 588:
            for index, name in enumerate(server.status()["screens"]):
                screen.screenshot(server, file.name, (480, 270), "--screen", name, "--quality", "best")
                picture.paste(Image.open(file.name), (14 + 488 * (index % 3), top + 278 * (index // 3)))
            server.do({"op": "wall", "pattern": True})
    picture.save(ROOT / "docs/pictures/wall.jpg", quality=86)


def draw_models():
    """The same drop and fingers under `wave`, above, and under `water`."""
    picture = Image.new("RGB", (SIZE[0], 2 * SIZE[1] + 8), "#15181a")
    with Screen("%dx%d" % SIZE) as screen, tempfile.NamedTemporaryFile(suffix=".png") as file:
        for top, model in (0, "wave"), (SIZE[1] + 8, "water"):
            with Server("--paused", "--scene", SCENES / "garden-pond.json") as server:
                server.do({"op": "set", "model": model}, *MOMENTS["garden-pond"])
                screen.screenshot(server, file.name, SIZE, "--quality", "best")
            picture.paste(Image.open(file.name), (0, top))
    picture.save(ROOT / "docs/pictures/models.jpg", quality=86)


def draw_perspective():
    with Server("--paused", "--scene", SCENES / "garden-pond.json") as server, Screen("%dx%d" % SIZE) as screen, \
            tempfile.NamedTemporaryFile(suffix=".png") as file:
        server.do(*MOMENTS["garden-pond"])
        screen.screenshot(server, file.name, SIZE, "--quality", "best", "--camera", "perspective")
        Image.open(file.name).save(ROOT / "docs/pictures/garden-perspective.jpg", quality=86)


def draw_walkers():
    """The script that stands in the gallery."""
    script = re.search(r"```json\n(.*?)```", (ROOT / "docs/gallery.md").read_text(), re.S)[1]
    with Server("--paused", "--scene", SCENES / "garden-pond.json", "--size", "5x2.8") as server, \
            Screen("%dx%d" % SIZE) as screen, tempfile.NamedTemporaryFile(suffix=".png") as file:
        server.do(*map(json.loads, script.splitlines()))
        server.step(400)
        screen.screenshot(server, file.name, SIZE, "--quality", "best")
        Image.open(file.name).save(ROOT / "docs/pictures/walkers.jpg", quality=86, subsampling=0)


def draw_koi():
    """A real viewer and its mouse. The pond is stepped, since a software rasteriser could not keep up."""
    size, ticks = (1280, 720), 4
    with Server("--paused", "--scene", SCENES / "garden-pond.json") as server, Screen() as screen, \
            Viewer(screen, server.url, size, "--quality", "high") as viewer:
        listener, frames = server.connect().listen(), []
        server.do({"op": "lure", "x": 0.5, "y": 0.5, "duration": 12.2}, step(700))
        shown = settled(viewer, 2)
        for frame in range(66):
            if 14 <= frame <= 26:
                along = frame - 14
                press = {14: ["mousedown", 1], 26: ["mouseup", 1]}.get(frame, [])
                screen.xdotool("mousemove", 610 + along * (4 + along), 370 + 5 * along, *press)
                listener.take_touches(1)
            server.do(step(ticks))
            wait_for(lambda: (viewer.pixels() != shown).any(), "the next picture")
            time.sleep(0.5)
            shown = settled(viewer, 4)
            frames.append(Image.fromarray(shown.astype("uint8")).resize((800, 450), Image.LANCZOS))
    frames[0].save(ROOT / "docs/pictures/koi.webp", save_all=True, append_images=frames[1:],
                   duration=round(1000 * ticks / 60), quality=54, method=6, loop=0)


SPECIALS = {"koi": draw_koi, "garden-perspective": draw_perspective, "walkers": draw_walkers,
            "models": draw_models, "admin": draw_admin, "wall": draw_wall}


def main(names):
    screen = Screen("%dx%d" % SIZE)
    try:
        for name in names or [*sorted(path.stem for path in SCENES.glob("*.json")), *SPECIALS]:
            if name in SPECIALS:
                SPECIALS[name]()
                continue
            server = Server("--paused", "--scene", SCENES / f"{name}.json")
            try:
                server.do(*MOMENTS.get(name, [step(300)]))
                with tempfile.NamedTemporaryFile(suffix=".png") as file:
                    screen.screenshot(server, file.name, SIZE, "--quality", "best")
                    Image.open(file.name).save(ROOT / f"docs/pictures/{name}.jpg", quality=86, subsampling=0)
                print(f"docs/pictures/{name}.jpg", flush=True)
            finally:
                server.stop()
    finally:
        screen.stop()


if __name__ == "__main__":
    main(sys.argv[1:])
