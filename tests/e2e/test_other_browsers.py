"""The visitor's and operator's pages in Firefox and WebKit."""
import base64
import io

import numpy as np
import pytest
from PIL import Image

from support import koi, workloads
from support.decoder import Decoder
from support.other_browsers import Firefox, WebKit
from support.pictures import data_url
from support.programs import SCENES, wait_for
from support.screen import difference, screenshot

DRAW = "pond.engine.call.draw(pond.canvas.width, pond.canvas.height); return pond.canvas.toDataURL()"


def canvas(browser):
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(browser.run(DRAW).split(",")[1]))).convert("RGB"), float)


@pytest.mark.parametrize("kind", [Firefox, WebKit])
def test_it_decodes_draws_touches_and_recovers(start, screen, keep, kind):
    browser = keep(kind(screen))
    pond = start("--paused", "--scene", SCENES / "garden-pond.json", "--grid", "192x108")
    pond.do({"op": "floaters", "picture": data_url(Image.new("RGBA", (8, 8), "#ff00ff")), "x": 0.5, "y": 0.5})
    watcher = pond.connect()
    watcher.subscribe(format=2)
    browser.open(f"{pond.url}/?quality=low")
    browser.wait_for_water()
    workloads.play(watcher, workloads.busy(), 30)
    wait_for(lambda: browser.ripples()[0] == 30, "the last tick")
    assert browser.ripples()[1].tobytes() == Decoder().apply_all(watcher.frames).ripple().astype(np.float32).tobytes()

    width, height = browser.run("return [pond.canvas.width, pond.canvas.height]")
    native = screenshot(pond, (width, height), "--quality", "low")
    wait_for(lambda: difference(canvas(browser), native).mean() < 3, "the native viewer's picture")

    listener = pond.connect().listen()
    browser.drag((width // 2, height // 2), (width * 3 // 4, height // 2))
    first, *_, last = listener.take_touches(3)
    assert (first["x"], first["y"]) == pytest.approx((0.5, 0.5), abs=0.01) and last["x"] > 0.6

    browser.run("document.getElementById('paint').click()")
    wait_for(lambda: browser.run("return document.querySelector('#painter:not([hidden])') != null"), "the painter")
    browser.drag((width // 8, height // 2), (width // 3, height // 2))
    browser.run("document.getElementById('release').click()")
    number, = wait_for(lambda: koi.drawings(pond), "the koi")
    assert str(koi.RED) in pond.do({"op": "drawings", "id": number})["drawings"][0]["markings"]
    pond.step(1)
    wait_for(lambda: browser.run("return document.getElementById('painter').hidden"), "the pond again")
    browser.run("document.getElementById('feed').click()")
    browser.drag((width // 2, height // 2))
    wait_for(lambda: koi.pellets(pond), "the food")
    pond.step(40)
    wait_for(lambda: browser.run("return !document.getElementById('own').hidden"), "the ring round the koi")

    browser.run("window.saboteur = pond.gl.getExtension('WEBGL_lose_context'); saboteur.loseContext()")
    wait_for(lambda: browser.run("return !pond.engine"), "the loss")
    pond.kill()
    pond = start("--paused", "--grid", "96x54", port=pond.port)
    pond.do({"op": "look", "style": "heights"})
    browser.run("saboteur.restoreContext()")
    wait_for(lambda: browser.run("return pond.ripples()?.columns") == 96, "the new pond")
    browser.open(f"{pond.url}/admin?quality=lowest")
    wait_for(lambda: browser.run("return document.getElementById('viewer-count').textContent") == "(1)", "the page")
