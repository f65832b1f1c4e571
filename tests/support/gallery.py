"""Redraws docs/pictures from real screenshots of the example scenes (see tools/gallery)."""
import json
import random
import re
import subprocess
import sys
import tempfile

from PIL import Image

from support import koi
from support.browser import Browser
from support.programs import BIN, ROOT, SCENES, Server, wait_for
from support.screen import screenshot, settled

SIZE = (1600, 900)
GARDENS = {"pond": 200, "autumn": 500, "spring": 700, "night": 900}  # and the ticks that each has run for


def step(ticks):
    return {"op": "step", "ticks": ticks}


def drop(x, y, **more):
    return {"op": "drop", "x": x, "y": y, **more}


def stroke(start, end, duration):
    return {"op": "stroke", "points": [start, end], "duration": duration}


# What happens before the picture is taken, where five seconds of waiting will not do.
MOMENTS = {
    **{f"garden-{name}": [step(ticks), stroke([0.5, 0.62], [0.55, 0.6], 2.2), step(20), drop(0.64, 0.42),
                          stroke([0.3, 0.3], [0.46, 0.4], 1.8), step(104)] for name, ticks in GARDENS.items()},
    "pool": [step(200), stroke([0.5, 0.6], [0.53, 0.6], 2.2), step(40), drop(0.68, 0.72), step(80)],
    "ocean-noon": [step(120), drop(0.46, 0.74), step(170)],
    "double-slit": [step(800)],
    "lens": [step(760)],
}


def garden(*arguments, name="pond"):
    return Server("--paused", "--scene", SCENES / f"garden-{name}.json", *arguments)


def take(server, *arguments, size=SIZE):
    return Image.fromarray(screenshot(server, size, "--quality", "best", *arguments).astype("uint8"))


def draw_admin():
    server, browser = garden(), Browser()
    try:
        server.do(*MOMENTS["garden-pond"])
        browser.open(f"{server.url}/admin?quality=high#garden", (1400, 900))
        wait_for(lambda: " ms" in browser.find("#viewers").get_property("textContent"), "the preview")
        browser.find("#selection").send_keys("Boulder")
        Image.fromarray(settled(browser, 2).astype("uint8")).save(ROOT / "docs/pictures/admin.jpg", quality=86)
    finally:
        browser.stop()
        server.stop()


def draw_wall():
    """The water above, and the pattern below: six screenshots each, hung as the wall says."""
    picture = Image.new("RGB", (1484, 1150), "#15181a")
    with garden("--size", "5.9x2.25") as server:
        server.do({"op": "wall", "rows": 2, "columns": 3, "screen_width": 1200, "screen_height": 675, "bezel": 20},
                  *MOMENTS["garden-pond"])
        for top in 14, 588:
            for index, name in enumerate(server.status()["screens"]):
                picture.paste(take(server, "--screen", name, size=(480, 270)),
                              (14 + 488 * (index % 3), top + 278 * (index // 3)))
            server.do({"op": "wall", "pattern": True})
    picture.save(ROOT / "docs/pictures/wall.jpg", quality=86)


def draw_models():
    """The same drop and fingers under `wave`, above, and under `water`."""
    picture = Image.new("RGB", (SIZE[0], 2 * SIZE[1] + 8), "#15181a")
    for top, model in (0, "wave"), (SIZE[1] + 8, "water"):
        with garden() as server:
            server.do({"op": "set", "model": model}, *MOMENTS["garden-pond"])
            picture.paste(take(server), (0, top))
    picture.save(ROOT / "docs/pictures/models.jpg", quality=86)


def draw_perspective():
    picture = Image.new("RGB", (1608, 908), "#15181a")
    for index, name in enumerate(GARDENS):
        with garden(name=name) as server:
            server.do(*MOMENTS[f"garden-{name}"])
            picture.paste(take(server, "--camera", "perspective", size=(800, 450)),
                          (808 * (index % 2), 458 * (index // 2)))
    picture.save(ROOT / "docs/pictures/garden-perspective.jpg", quality=86, subsampling=0)


def draw_sizes():
    picture = Image.new("RGB", (1600, 880), "#15181a")
    for name, metres, size, place in [
            ("pond", "1.2x0.7", (809, 472), (0, 0)), ("night", "10x10", (472, 472), (817, 0)),
            ("spring", "1.8x2.8", (303, 472), (1297, 0)), ("autumn", "12x3", (1600, 400), (0, 480))]:
        with garden("--size", metres, name=name) as server:
            server.step(600)
            picture.paste(take(server, size=size), place)
    picture.save(ROOT / "docs/pictures/garden-sizes.jpg", quality=86, subsampling=0)


def draw_walkers():
    """The script that stands in the gallery."""
    script = re.search(r"```json\n(.*?)```", (ROOT / "docs/gallery.md").read_text(), re.S)[1]
    with garden("--size", "5x2.8") as server:
        server.do(*map(json.loads, script.splitlines()))
        server.step(400)
        take(server).save(ROOT / "docs/pictures/walkers.jpg", quality=86, subsampling=0)


def draw_koi():
    """A film of docs/pictures/koi.json, once the koi have gathered."""
    with garden() as server, tempfile.NamedTemporaryFile(suffix=".y4m") as film:
        server.do({"op": "lure", "x": 0.5, "y": 0.5, "duration": 12.2}, step(700))
        subprocess.run([BIN / "pond-viewer", server.url, "--script", ROOT / "docs/pictures/koi.json", "--video",
                        film.name, "--window", "1600x900", "--fps", "15", "--quality", "high"], check=True)
        subprocess.run(["ffmpeg", "-v", "error", "-y", "-i", film.name, "-vf", "scale=800:450:flags=lanczos", "-c:v",
                        "libwebp", "-quality", "50", "-loop", "0", ROOT / "docs/pictures/koi.webp"], check=True)


def draw_poster():
    """What the visitor's page shows until it can draw: open water, and small, since every phone fetches it."""
    with garden() as server:
        server.do({"op": "garden", "merge": True, "bank": 0, "rocks": 0},
                  {"op": "lure", "x": 0.5, "y": 0.5, "duration": 4}, step(400), drop(0.45, 0.4), step(60))
        take(server).crop((350, 0, 1250, 900)).resize((160, 160), Image.LANCZOS).save(
            ROOT / "viewer/web/visitor/poster.webp", quality=65, method=6)


def draw_thumbnails():
    """For the operator's page."""
    for name in GARDENS:
        with garden(name=name) as server:
            server.do(*MOMENTS[f"garden-{name}"])
            take(server).crop((400, 0, 1600, 900)).resize((240, 180), Image.LANCZOS).save(
                ROOT / f"viewer/web/operator/garden-{name}.webp", quality=75, method=6)


def draw_visitors():
    """A phone as it arrives and as it paints, and the wall as the koi are fed."""
    picture, chance = Image.new("RGB", (1600, 560), "#15181a"), random.Random(4)
    with garden() as server, Browser() as browser:
        browser.open(f"{server.url}/?quality=high", (350, 660), phone=True)
        wait_for(lambda: browser.find("#closer").is_displayed(), "the pond")
        phones = [settled(browser, 2)]
        browser.find("#paint").click()
        for colour, *points in [(2, (160, 40), (185, 110)), (6, (80, 160), (270, 160)), (4, (175, 230), (175, 270)),
                                (6, (140, 440), (210, 440))]:
            browser.find(f".swatches button:nth-child({colour})").click()
            for phase, point in zip(("touchStart", "touchMove"), points):
                browser.fingers(phase, point)
            browser.fingers("touchEnd")
        phones.append(browser.pixels())
        browser.find("#release").click()
        wait_for(lambda: koi.drawings(server), "the koi")
        server.do(*({**koi.release(), "markings": koi.scribble(chance)} for _ in range(3)), step(300),
                  {"op": "feed", "x": 0.5, "y": 0.5, "count": 30}, step(130),
                  {"op": "touch", "phase": "down", "x": 0.72, "y": 0.62, "colour": "#ff6fa5"}, step(24))
        for index, phone in enumerate(phones):
            picture.paste(Image.fromarray(phone.astype("uint8")).resize((297, 560), Image.LANCZOS), (305 * index, 0))
        picture.paste(take(server, size=(990, 560)), (610, 0))
    picture.save(ROOT / "docs/pictures/visitors.jpg", quality=86, subsampling=0)


SPECIALS = {"poster": draw_poster, "thumbnails": draw_thumbnails, "visitors": draw_visitors,
            "koi": draw_koi, "garden-perspective": draw_perspective, "garden-sizes": draw_sizes,
            "walkers": draw_walkers, "models": draw_models, "admin": draw_admin, "wall": draw_wall}


def main(names):
    for name in names or [*sorted(path.stem for path in SCENES.glob("*.json")), *SPECIALS]:
        if name in SPECIALS:
            SPECIALS[name]()
        else:
            with Server("--paused", "--scene", SCENES / f"{name}.json") as server:
                server.do(*MOMENTS.get(name, [step(300)]))
                take(server).save(ROOT / f"docs/pictures/{name}.jpg", quality=86, subsampling=0)
        print(name, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
