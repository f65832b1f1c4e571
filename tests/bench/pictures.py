"""What the largest pictures cost a running server."""
import re
import time
from pathlib import Path

from PIL import Image, ImageDraw

from bench.tools import GpuServer, row
from support.pictures import display_p3_profile, encoded, file_url


def photo(size):
    return Image.merge("RGB", [Image.effect_noise((size[0] // 6, size[1] // 6), 40) for _ in "RGB"]).resize(size)


def plan(size):
    image = Image.new("L", size, "white")
    for step in range(200, size[1] // 2, 400):
        ImageDraw.Draw(image).rectangle((step, step, size[0] - step, size[1] - step), outline="black", width=2)
    return image


def cases():
    exif = Image.Exif()
    exif[0x112] = 6
    yield "A 50-megapixel phone photo, as the floor", "look", "floor_picture", encoded(
        photo((8160, 6120)), "jpeg", quality=85, exif=exif.tobytes(), icc_profile=display_p3_profile())
    yield "An 8192 × 4096 panorama, as the sky", "look", "sky_picture", encoded(photo((8192, 4096)), "jpeg")
    yield "A floor plan of 70 million pixels, as a mask", "obstacle", "picture", encoded(plan((10000, 7000)))
    yield "A progressive CMYK JPEG of that size, as a mask", "obstacle", "picture", encoded(
        plan((10000, 7000)).convert("CMYK"), "jpeg", progressive=True)


def pictures():
    for name, op, key, data in cases():
        with GpuServer() as server:
            server.do({"op": "rain"})
            time.sleep(1)
            sender, watcher, before = server.connect(), server.connect(), server.memory()
            watcher.subscribe()
            revision = server.status()["scene_revision"]
            start = time.monotonic()
            sender.send({"op": op, key: file_url(data)})
            times, end = [time.monotonic()], None
            while not end or times[-1] < end + 0.3:
                done = watcher.do({"op": "status"})["scene_revision"] != revision
                times.append(time.monotonic())
                end = end or (done and times[-1])
                time.sleep(0.005)
            assert sender.reply()["ok"]
            peak = 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{server.process.pid}/status").read_text())[1])
            wait = max(later - earlier for earlier, later in zip(times, times[1:]))
            yield row(name, f"{end - start:.1f} s and {(peak - before) / 1e6:.0f} MB; "
                            f"another client waits at most {1000 * wait:.0f} ms", target="10 s and 1 GB",
                      met=end - start < 10 and peak - before < 1e9)
