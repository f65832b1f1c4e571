"""Writes each fuzz target's first inputs, from the samples and a real server, into the folder given."""
import json
import sys
import zlib
from pathlib import Path

import numpy as np
from PIL import Image

from support import koi
from support.decoder import DEFLATED
from support.osc import bundle, message
from support.pictures import display_p3_profile, encoded, interlaced_png
from support.programs import SAMPLES, SCENES, Server


def bodies():
    with Server("--paused", "--grid", "32x18", "--wall", SAMPLES / "wall-v1.json") as pond:
        pond.do({"op": "obstacle", "radius": 0.4}, {"op": "wave", "wavelength": 9}, {"op": "wave", "bump": True},
                {"op": "look", "land": "garden"}, {"op": "obstacle", "x": 0, "radius": 0.5},
                {"op": "fish", "count": 2}, {"op": "floaters", "kind": "lily"}, {"op": "floaters", "lifetime": 1},
                {"op": "rain", "rate": 9}, {"op": "look", "transition": 9, "ambient": 0}, koi.release(),
                {"op": "feed", "x": 0.2, "y": 0.2, "colour": "red"})
        for model, keys in ("wave", {}), ("wave", {"region": [[0, 0], [0.5, 0.4]]}), ("water", {"format": 2}):
            pond.do({"op": "set", "model": model})
            connection = pond.connect()
            connection.subscribe(**keys)
            connection.do({"op": "stroke", "points": [[0.1, 0.1], [0.4, 0.3]], "duration": 0},
                          {"op": "step", "ticks": 3})
            yield b"".join(zlib.decompress(frame[40:], -15) if frame[5] & DEFLATED else frame[40:]
                           for frame in connection.frames)


def pictures():
    image, exif = Image.linear_gradient("L").resize((24, 16)), Image.Exif()
    exif[0x112] = 6
    yield interlaced_png(np.asarray(image))
    yield encoded(image.convert("CMYK"), "jpeg", progressive=True)
    for kind in "png", "jpeg", "webp":
        yield encoded(image.convert("RGB"), kind, exif=exif.tobytes(), icc_profile=display_p3_profile())


def main(folder):
    files = [*SCENES.glob("*.json"), *SAMPLES.glob("*.json*")]
    commands = [each for path in SCENES.glob("*.json") for each in json.loads(path.read_text())["commands"]]
    commands += [{"op": "wall", "rows": 2, "overlap": 9},
                 {"op": "tracker", "corners": [[0, 0], [1, 0], [1, 1], [0, 1]]},
                 {"op": "set", "size": [3, 2], "grid": [90, 60]}, {"op": "clear", "what": "scene"},
                 {"op": "remove", "name": "a"}, {"op": "invite", "script": [{"at": 1, "op": "lure", "x": 0, "y": 1}]}]
    commands += [koi.release(key=koi.key("Ann")), {"op": "koi", "action": "call", "id": 1}, {"op": "visit"},
                 {"op": "visitors", "title": "Pond", "koi": "approval"}, {"op": "feed", "x": 0, "y": 0}]
    tuio = [bundle(message(address, "source", "a@b"), message(address, "alive", 1, 2),
                   message(address, "set", 1, *[0.5] * 11),
                   message(address, "fseq", 7)) for address in ("/tuio/2Dcur", "/tuio/2Dobj", "/tuio/2Dblb")]
    tuio += [bundle(message("/tuio2/frm", 3, 0, 0, "a"), message("/tuio2/bnd", 1, *[0.5] * 6),
                    message("/tuio2/alv", 1)),
             message("/object/update", 1, 2, 3, *[0.5] * 12), b"\xc0" + message("/{a,b}", 0.5, 1.0) + b"\xc0",
             b"\0\0\0\x0c" + message("/b", 1), bundle(message("/pond/w?ve/[a-c]*/x", 0.5), message("/pond/look/*", 1))]
    clip = b"YUV4MPEG2 W16 H16 F20:1 Cmono\n" + b"".join(
        b"FRAME\n" + bytes(99 if n > 5 and (i - n) % 16 < 5 else 40 for i in range(256)) for n in range(12))
    seeds = {"camera": [clip, clip.replace(b"mono", b"420p10")],
             "markings": [koi.markings(koi.COLUMN // 6).encode(), b"\1\7\0\0\0" + b"\x81" * 768],
             "hours": [b"Mo-Fr 09:00-18:00,20:00-02:00, Sa; 2026 Dec 24-Jan 02,5 off", b"Sa,Su 11:00,15:00",
                       (SAMPLES / "usage-v1.csv").read_bytes()],
             "frames": bodies(),
             "pictures": pictures(),
             "commands": [json.dumps(commands[i:i + 3]).encode() for i in range(0, len(commands), 2)],
             "files": [*map(Path.read_bytes, files), (SAMPLES / "script-v1.jsonl").read_text().encode("utf-16")],
             "datagrams": [*tuio, bundle(message("/pond/stroke", 0.1, 0.2, 1, 1, "duration", 2),
                                         message("/pond/set/grid", 8, 8))]}
    for target, inputs in seeds.items():
        (folder / target).mkdir(parents=True, exist_ok=True)
        for index, data in enumerate(inputs):
            (folder / target / f"seed-{index}").write_bytes(data)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
