"""Seeded scenes, masks and OSC messages, of the kinds that a release took."""
import numpy as np
from PIL import Image, ImageCms, ImageDraw

from support.osc import message
from support.pictures import encoded, file_url

IN_SCENE = "set", "look", "wave", "source", "rain", "obstacle", "fish", "floaters", "tracker", "wall"
FIXED = "size", "grid", "fade", "brightness", "replace", "merge", "op", "at", "tick", "req"


def value(random, rule):
    """Near its default, where most settings are stable. None for a kind that is left alone."""
    if "enum" in rule:
        return str(random.choice(rule["enum"]))
    if rule.get("type") == "boolean":
        return bool(random.integers(2))
    if rule.get("type") not in ("number", "integer"):
        return None
    usual = rule.get("default") or min(rule["maximum"], 1) / 2
    number = float(np.clip(usual * random.uniform(0.4, 1.6), rule["minimum"], rule["maximum"]))
    return round(number) if rule["type"] == "integer" else number


def command(random, rules):
    """`rules` is a release's schema. It may refuse the command, whose keys may not go together."""
    op = str(random.choice([op for op in IN_SCENE if op in rules]))
    keys = rules[op]["properties"]
    required = rules[op].get("else", rules[op])["required"]
    chosen = [key for key in keys if key not in FIXED and (key in required or random.random() < 3 / len(keys))]
    values = {key: value(random, keys[key]) for key in chosen}
    return {"op": op, **{key: each for key, each in values.items() if each is not None}}


def osc(random, rules):
    """A whole command, one key of it, or a lone number."""
    keys = command(random, rules)
    op = keys.pop("op")
    if random.random() < 0.3:
        return message(f"/pond/{op}", [0.0, 1.0, 2.0, 1, 2][random.integers(5)])
    if keys and random.random() < 0.5:
        return message(f"/pond/{op}/{next(iter(keys))}", next(iter(keys.values())))
    return message(f"/pond/{op}", *(word for pair in keys.items() for word in pair))


def scribble(random):
    """Shapes and lines in any colour, saved in any of the ways that the first release read."""
    width = int(random.choice([48, 192, 384, 500, 1300, 4200]))
    size = np.array([width, min(width, 900) * random.uniform(0.4, 1)]).astype(int)
    image = Image.new("RGBA", tuple(size), tuple(random.choice([(255,) * 4, (0,) * 4, (200, 220, 180, 255)])))
    pen = ImageDraw.Draw(image)
    for _ in range(8):
        ends = np.sort(random.uniform(0, 1, (2, 2)) * size, axis=0).astype(int).ravel().tolist()
        colour = (*random.integers(0, 255, 3).tolist(), int(random.choice([255, 255, 150])))
        [pen.ellipse, pen.rectangle, pen.line][random.integers(3)](ends, fill=colour)
    exif = Image.Exif()
    exif[0x112] = int(random.integers(1, 9))
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes().replace(b"rXYZ", b"tmp!").replace(
        b"gXYZ", b"rXYZ").replace(b"tmp!", b"gXYZ")  # which swaps red and green
    marks = [{}, {"exif": exif}, {"icc_profile": profile}][random.integers(3)]
    mode, kind = [("RGBA", "png"), ("P", "png"), ("LA", "png"), ("RGB", "jpeg"), ("L", "jpeg")][random.integers(5)]
    file = encoded(image.convert(mode), kind, **({} if "L" in mode else marks))
    return file_url(file)


def room(random, width, line, smooth):
    """A closed outline round the middle, with corners of all kinds."""
    size = np.array([width, width * 9 // 16])
    angles = np.linspace(0, 2 * np.pi, 7, endpoint=False) + random.uniform(0, 0.8, 7)
    corners = 0.5 + random.uniform(0.2, 0.42, (7, 1)) * np.c_[np.cos(angles), np.sin(angles)]
    if random.random() < 0.3:
        corners = np.array([[0.2, 0.2], [0.8, 0.2], [0.8, 0.8], [0.2, 0.8]]) + random.uniform(-0.02, 0.02, 2)
    scale = 3 if smooth else 1
    image = Image.new("L", tuple(scale * size), "white")
    points = [tuple(point) for point in np.round(corners * size * scale)]
    ImageDraw.Draw(image).line([*points, *points[:2]], "black", line * scale, joint="curve")
    return image.reduce(scale)
