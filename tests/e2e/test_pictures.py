"""Users' own pictures: their formats, sizes, places and paths, and how they travel."""
import io
import json

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageOps

from support.nats import Node, wait_until_serving
from support.pictures import data_url, display_p3_profile, encoded, fetch, file_url, interlaced_png
from support.programs import RELEASE_SERVER, ROOT, SAMPLES, run, wait_for
from support.relay import Relay

RELEASE_CTL = ROOT / "build/bin/pondctl"
RED, GREEN = (200, 30, 30), (92, 189, 67)
PLAIN = {"op": "look", "clarity": 100, "floor_depth": 0.01, "reflection": 0, "floor": "sand"}


def quarters():
    image = Image.new("RGB", (48, 32), "white")
    for box, colour in ((0, 0, 24, 16), "black"), ((24, 0, 48, 16), RED), ((0, 16, 24, 32), GREEN):
        image.paste(colour, box)
    return image


def shown(pond, data):
    pond.do({"op": "look", "floor_picture": file_url(data)})
    image = Image.open(io.BytesIO(fetch(pond)))
    assert image.format in ("PNG", "JPEG") and not {"exif", "icc_profile"} & set(image.info)
    return np.asarray(image.convert("RGBA"), float)


def water(pond, data):
    pond.do({"op": "clear", "what": "scene"}, {"op": "obstacle", "picture": file_url(data)},
            {"op": "drop", "x": 0.5, "y": 0.5, "radius": 10})
    return pond.heights() != 0


def noise(width, height):
    return Image.fromarray(np.random.default_rng(1).integers(0, 256, (height, width, 3), np.uint8))


@pytest.mark.parametrize("kind", ["jpeg", "png", "webp"])
def test_every_orientation_is_upright_for_viewers_and_masks(pond, kind):
    for orientation in range(1, 9):
        exif = Image.Exif()
        exif[0x112] = orientation
        data = encoded(quarters(), kind, exif=exif.tobytes(), quality=98, subsampling=0, lossless=True)
        upright = ImageOps.exif_transpose(Image.open(io.BytesIO(data))).convert("RGBA")
        assert np.abs(shown(pond, data) - np.asarray(upright)).mean() < 1, orientation
        assert np.array_equal(water(pond, data), water(pond, encoded(upright))), orientation


def test_profiles_inks_and_depths_all_become_srgb(pond):
    for kind in "jpeg", "png", "webp":
        data = encoded(Image.new("RGB", (16, 16), GREEN), kind, icc_profile=display_p3_profile(), lossless=True)
        assert shown(pond, data)[8, 8] == pytest.approx([30, 192, 33, 255], abs=4), kind
    damaged = encoded(quarters(), "webp", icc_profile=b"nonsense" * 40, lossless=True)
    assert shown(pond, damaged)[24, 8].tolist() == [*GREEN, 255]
    assert shown(pond, encoded(quarters().convert("CMYK"), "jpeg"))[8, 36] == pytest.approx([*RED, 255], abs=4)
    half = encoded(Image.new("RGBA", (8, 8), (*RED, 100)), "webp", lossless=True)
    assert shown(pond, half)[4, 4].tolist() == [*RED, 100]
    rows = np.repeat(np.arange(32)[:, None] // 5 % 2 * 65535, 48, axis=1).astype(np.uint16)
    assert np.array_equal(shown(pond, interlaced_png(rows))[..., 0], rows // 257)
    assert np.array_equal(water(pond, interlaced_png(rows)), water(pond, encoded(Image.fromarray(rows > 0))))


def test_a_file_that_is_cut_short_is_refused(pond):
    for kind in "jpeg", "png", "webp":
        data = encoded(noise(64, 64), kind)
        status, reply = pond.post({"op": "look", "sky_picture": file_url(data[:len(data) // 2])})
        assert status == 400 and kind in reply["error"]["message"].lower()


def test_a_huge_photo_is_scaled_down_while_others_are_served(start):
    pond = start("--grid", "96x54", program=RELEASE_SERVER)
    photo = data_url(quarters().resize((8160, 6120), Image.NEAREST), "jpeg")
    sender, other, revision = pond.connect(), pond.connect(), pond.status()["scene_revision"]
    sender.send({"op": "look", "floor_picture": photo, "req": "first"})
    sender.send({"op": "state", "pictures": False, "req": "second"})
    ticks = set()
    while (status := other.do({"op": "status"}))["scene_revision"] == revision:
        ticks.add(status["tick"])
    assert len(ticks) > 3 and sender.reply()["req"] == "first"
    assert sender.reply()["scene"]["commands"][1]["floor_picture"].startswith("jpeg of ")
    assert [Image.open(io.BytesIO(fetch(pond, small=small))).size for small in (False, True)] == [
        (4096, 3072), (2048, 1536)]
    assert pond.commands()[1]["floor_picture"] == photo
    pond.do({"op": "look", "sky_picture": data_url(Image.new("L", (8192, 4096), 99))})
    assert Image.open(io.BytesIO(fetch(pond, "sky"))).size == (4096, 2048)


def test_sixteen_mebibytes_go_through_an_edge(start, keep, tmp_path):
    node = keep(Node())
    origin = start("--paused", "--grid", "96x54", "--nats", node.url, program=RELEASE_SERVER)
    edge = start("--nats", node.url, "--edge", program=RELEASE_SERVER)
    wait_until_serving(edge)
    data = encoded(noise(2360, 2360), compress_level=0).ljust(16 << 20, b"\0")
    (tmp_path / "big.png").write_bytes(data)
    result = run(RELEASE_CTL, "--url", edge.url, "look", "floor_picture=big.png", cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    assert fetch(origin) == data and len(fetch(edge, small=True)) <= 2 << 20 and fetch(edge) == data
    both = {"op": "look", "floor_picture": file_url(data), "sky_picture": file_url(data)}
    assert "one picture at a time" in edge.post(both)[1]["error"]["message"] and origin.do(both)
    assert "16777216" in origin.post({"op": "look", "sky_picture": file_url(data + b"\0")})[1]["error"]["message"]


def test_a_server_stops_cleanly_with_pictures_waiting(pond):
    """They are many and small, since it finishes the one that it is reading, however busy the machine is."""
    connection = pond.connect()
    picture = data_url(Image.new("L", (600, 400)))
    for _ in range(100):
        connection.send({"op": "look", "floor_picture": picture})
    assert connection.reply()["ok"]
    pond.stop()


def zero_masked_frame(text):
    """Masking a hundred megabytes in Python would take long."""
    return b"\x81\xff" + len(text).to_bytes(8, "big") + bytes(4) + text


def test_pictures_that_wait_are_limited_and_their_room_comes_back(start):
    pond = start("--paused", "--grid", "1024x576", program=RELEASE_SERVER)
    connection = pond.connect()
    connection.send([{"op": "rain", "rate": 50}, {"op": "step", "ticks": 36000}])
    huge = zero_masked_frame(b'{"op": "look", "floor_picture": "data:' + b"x" * (110 << 20) + b'"}')
    for _ in range(4):  # once the last has gone, the third has been read
        connection.socket.sock.sendall(huge)
    pond.do({"op": "pause"})
    assert connection.reply()["interrupted"]
    errors = [connection.reply()["error"] for _ in range(4)]
    assert [error["code"] for error in errors[:3]] == ["wrong_type", "wrong_type", "busy"]
    assert "335544320 bytes of pictures are waiting" in errors[2]["message"]
    connection.socket.sock.sendall(huge)
    assert connection.reply()["error"]["code"] == "wrong_type"


@pytest.mark.parametrize("quality", ["low", "high"])
def test_a_slide_stays_until_the_next_has_come_whole(pond, keep, view, quality):
    pond.do({**PLAIN, "floor_picture": data_url(Image.new("RGB", (8, 8), RED))})
    viewer = view(keep(Relay(pond.port, rate=400_000)).url, (160, 90), "--quality", quality)
    check_slides(pond, viewer)


def test_a_slide_stays_in_a_browser_too(pond, keep, browser):
    pond.do({**PLAIN, "floor_picture": data_url(Image.new("RGB", (8, 8), RED))})
    browser.open(keep(Relay(pond.port, rate=400_000)).url + "/?kiosk&quality=low")
    check_slides(pond, browser)


def test_a_slide_that_came_to_a_small_window_is_sharp_in_a_large_one(pond, view):
    pond.do({**PLAIN, "floor_picture": data_url(Image.new("RGB", (8, 8), RED))})
    viewer = view(pond.url, (160, 90))

    def redness():
        picture = viewer.pixels()
        return (picture[..., 0] - picture[..., 1]).mean()
    wait_for(lambda: redness() > 40, "the first slide")
    stripes = np.tile(np.uint8([0] * 4 + [255] * 4), (900, 200))
    pond.do({"op": "look", "floor_picture": data_url(Image.fromarray(stripes))})
    wait_for(lambda: redness() < 10, "the next")
    viewer.size = 800, 450
    viewer.screen.xdotool("windowsize", viewer.window, *viewer.size)
    wait_for(lambda: np.abs(np.diff(viewer.pixels()[..., 1])).mean() > 10, "its stripes")


def check_slides(pond, viewer):
    seen = []

    def shows(colour):
        picture = viewer.pixels()
        redness = picture[..., 0] - picture[..., 1]
        seen.append("red" if (redness > 40).all() else "green" if (redness < -20).all() else "neither")
        return seen[-1] == colour
    wait_for(lambda: shows("red"), "the first slide")
    seen.clear()
    grainy = np.asarray(noise(1200, 700)) // 128 + np.uint8(GREEN)
    pond.do({"op": "look", "floor_picture": data_url(Image.fromarray(grainy))})
    wait_for(lambda: shows("green"), "the next")
    assert len(seen) > 2 and set(seen[:-1]) == {"red"}


def test_a_slide_show_of_fifty_plays(start, tmp_path):
    pond = start("--grid", "64x36")
    listener = pond.connect()
    listener.do({"op": "subscribe", "frames": False, "commands": True})
    slides = [encoded(Image.new("RGB", (4, 4), (number, 0, 0))) for number in range(50)]
    for number, slide in enumerate(slides):
        (tmp_path / f"{number}.png").write_bytes(slide)
    (tmp_path / "show.json").write_text(json.dumps(
        [{"at": number / 25, "op": "look", "floor_picture": f"{number}.png"} for number in range(50)]))
    assert pond.ctl("play", tmp_path / "show.json").returncode == 0
    listener.do({"op": "ping"})
    played = [each["floor_picture"] for event in listener.events for each in event["commands"]]
    assert played == [*map(file_url, slides)]
    assert start("--paused", "--grid", "64x36", "--scene", tmp_path / "show.json").status()["scheduled"] == 49


@pytest.mark.parametrize("written, word", [
    (r"art\\new.png", None), (r"art\new.png", None), (r".\\art\\new.png", None), (r"art\logo.png", "backslash"),
    (r"C:\\art\\new.png", "Windows"), (r"\\\\host\\art\\new.png", "Windows")])
def test_backslashes_work_or_are_explained(tmp_path, written, word):
    (tmp_path / "art").mkdir()
    quarters().save(tmp_path / "art/new.png")
    (tmp_path / "scene.json").write_text('{"op": "look", "floor_picture": "%s"}' % written)
    result = run("pondctl", "check", tmp_path / "scene.json")
    assert (result.returncode, (word or "") in result.stderr) == (1 if word else 0, True), result.stderr


def test_a_logo_lies_on_the_floor_where_it_is_put(shot):
    logo = Image.new("RGBA", (200, 100), (0, 255, 0, 0))
    ImageDraw.Draw(logo).rectangle((0, 0, 99, 99), "red")
    bare = shot(PLAIN, quality="low")
    laid = shot({"op": "look", "floor_picture": data_url(logo), "floor_picture_width": 1, "floor_picture_x": 0.25,
                 "floor_picture_angle": 90}, quality="low")
    y, x = np.nonzero(laid[..., 0] > 2 * laid[..., 1])  # 120 pixels make a metre
    assert (x.min(), x.max(), y.min(), y.max()) == pytest.approx((90, 150, 75, 135), abs=2)
    assert np.abs(laid - bare)[150:].max() <= 1, "its transparent half shows the floor"


def test_a_phone_asks_for_the_small_picture_and_shows_the_same(pond, browser, shot):
    photo = encoded(Image.new("RGB", (2400, 16), GREEN), "jpeg", icc_profile=display_p3_profile())
    native = shot({**PLAIN, "floor_picture": file_url(photo)}, quality="lowest", size=(320, 180))
    browser.devtools("Page.addScriptToEvaluateOnNewDocument", source="""
        const send = WebSocket.prototype.send;
        WebSocket.prototype.send = function (text) { window.sent += text; send.call(this, text); }""")
    browser.open(f"{pond.url}/?quality=lowest&hints=0", phone=True)
    wait_for(lambda: np.abs(browser.pixels()[90, 160] - native[90, 160]).max() < 4, "the same green")
    assert '"small":true' in browser.run("return window.sent")


def test_a_stored_scene_with_placed_pictures_opens_whole(start):
    stored = json.loads((SAMPLES / "scene-v1-pictures.json").read_text())["commands"]
    loaded = start("--paused", "--scene", SAMPLES / "scene-v1-pictures.json").commands()
    assert [{key: now[key] for key in then} for then, now in zip(stored, loaded, strict=True)] == stored


def test_a_screenshot_is_what_its_name_says(pond, tmp_path):
    pond.do({"op": "look", "style": "heights"})
    for name, kind in ("a.JPG", "JPEG"), ("a.webp", "WEBP"), ("a", "PNG"):
        assert run("pond-viewer", pond.url, "--window", "64x36", "--screenshot", tmp_path / name).returncode == 0
        assert Image.open(tmp_path / name).format == kind
    result = run("pond-viewer", "--screenshot", "a.gif")
    assert result.returncode == 2 and ".gif" in result.stderr


@pytest.mark.parametrize("kind, width", [("png", 4100), ("jpeg", 4100), ("jpeg", 9000)])
def test_a_large_picture_is_scaled_down_no_more_than_it_must_be(pond, kind, width):
    ramp = Image.linear_gradient("L").transpose(Image.Transpose.TRANSPOSE).resize((width, 200)).convert("RGB")
    pond.do({"op": "look", "floor_picture": data_url(ramp, kind)})
    for side, keys in (4096, {}), (2048, {"small": True}):
        sent = Image.open(io.BytesIO(fetch(pond, **keys))).convert("RGB")
        assert sent.size == (side, round(side * ramp.height / width))
        assert np.abs(np.asarray(sent, int) - np.asarray(ramp.resize(sent.size))).max() <= 3
