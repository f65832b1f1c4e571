"""The visitor's page, in real Chromium."""
import gzip

import numpy as np
import pytest
from PIL import Image

from support import workloads
from support.browser import Browser
from support.pictures import data_url
from support.programs import SCENES, Process, wait_for
from support.qr import scan
from support.relay import Relay
from support.screen import changed_near, difference, screenshot, settled

SIZE = (320, 180)
PLAIN = {"op": "look", "style": "heights"}
WEAK_PHONE = """
    const {getParameter, texImage2D} = WebGL2RenderingContext.prototype;
    Object.assign(WebGL2RenderingContext.prototype, {
        getExtension: () => null,
        getParameter(name) { return name === this.MAX_TEXTURE_SIZE ? 512 : getParameter.call(this, name); },
        texImage2D(...given) {
            if (Math.max(given[3], given[4]) > 512) throw new Error("too large");
            texImage2D.apply(this, given);
        }});"""


@pytest.mark.parametrize("module", ["viewer-simd.wasm", "viewer.wasm"])
@pytest.mark.parametrize("model", ["wave", "water"])
def test_heights_equal_the_native_decoders_bit_for_bit(start, browser, tmp_path, module, model):
    if "simd" not in module:
        browser.pretend_no_simd()
    pond = start("--paused", "--grid", "203x114")
    pond.do(PLAIN, {"op": "set", "edges": "absorb", "model": model}, *workloads.ROCKS,
            {"op": "obstacle", "speed_factor": 0.5})
    browser.open(pond.url)
    browser.wait_for_water()
    assert browser.run("return performance.getEntriesByName(arguments[0]).length", f"http://{pond.url}/{module}")
    capture = Process("pondctl", "--url", pond.url, "capture", "--until-tick", 150, "--out", tmp_path / "native.npy")
    capture.wait_for_log("ready")
    workloads.play(pond.connect(), workloads.busy_touches(), 150)
    assert capture.wait() == 0
    wait_for(lambda: browser.ripples()[0] == 150, "the last tick")
    native = np.load(tmp_path / "native.npy")
    assert native.any() and browser.ripples()[1].tobytes() == native.tobytes()
    for tolerance in range(20, 60):  # each is a deflated frame, and they end in many ways
        pond.do({"op": "set", "tolerance": tolerance * 1e-6})
    pond.step(1)
    wait_for(lambda: browser.ripples()[0] == 151, "the deflated frames")
    assert not browser.complaints()


@pytest.mark.parametrize("scene", ["garden-pond", "ocean-sunset"])
def test_the_picture_matches_the_native_viewers(start, browser, scene):
    pond = start("--paused", "--scene", SCENES / f"{scene}.json", "--grid", "192x108")
    pond.do({"op": "drop", "x": 0.4, "y": 0.5, "radius": 0.1}, {"op": "step", "ticks": 40})
    browser.open(f"{pond.url}/?quality=medium&hints=0")
    browser.wait_for_water()
    native = screenshot(pond, SIZE, "--quality", "medium")
    assert native.std() > 10 and difference(settled(browser, 2), native).mean() < 3
    assert not browser.complaints()


def test_drafts_give_way_to_the_whole_picture_and_a_still_page_dozes_until_it_is_touched(pond, browser, shot):
    whole = shot({"op": "obstacle", "radius": 0.5}, quality="lowest", size=SIZE)
    browser.open(f"{pond.url}/?hints=0")
    wait_for(lambda: browser.run("return window.pond?.dozing && pond.ripples() != null"), "the page to doze")
    before = browser.pixels()
    assert difference(before, whole).mean() < 1.5
    browser.run("window.asked = 0; const ask = requestAnimationFrame;"
                "requestAnimationFrame = (call) => (asked++, ask(call))")
    browser.pixels()
    assert browser.run("return asked") == 0
    pond.do({"op": "drop", "x": 0.2, "y": 0.5, "radius": 0.3, "depth": 0.05})
    wait_for(lambda: browser.run("return asked") and changed_near(browser, before, 50, 90), "the drop")
    assert not browser.complaints()


def test_two_fingers_make_two_wakes_that_a_native_viewer_sees(pond, browser, view):
    pond.do(PLAIN, {"op": "drop", "x": 0, "y": 0, "radius": 0.3})
    viewer = view(pond.url, SIZE)
    before = settled(viewer)
    browser.open(pond.url, phone=True, density=2)
    browser.wait_for_water()
    browser.fingers("touchStart", (140, 50), (180, 130))
    assert len(browser.driver.find_elements("css selector", ".ring")) == 2
    browser.fingers("touchMove", (60, 50), (280, 130))  # as if to zoom
    browser.fingers("touchEnd")
    wait_for(lambda: changed_near(viewer, before, 90, 50) and changed_near(viewer, before, 240, 130), "both wakes")
    assert not changed_near(viewer, before, 160, 90)
    assert browser.run("return [visualViewport.scale, scrollX, scrollY]") == [1, 0, 0]


def test_a_touch_lands_under_the_finger_on_any_screen(start, browser):
    museum = start("--paused", "--grid", "16x9")
    pond = start("--paused", "--grid", "192x108", "--allow-origin", f"http://{museum.url}")
    pond.do(PLAIN)

    def check(size, offset=(0, 0)):
        x, y = size[0] * 0.3, size[1] * 0.8

        def tap():
            pond.do({"op": "clear"})
            browser.fingers("touchStart", (x + offset[0], y + offset[1]))
            browser.fingers("touchEnd")
            browser.run("return new Promise(requestAnimationFrame)")
            return pond.heights().any()
        wait_for(tap, "the dent")
        row, column = np.unravel_index(pond.heights().argmin(), (108, 192))
        cells = min(192 / size[0], 108 / size[1])
        assert (column + 0.5, row + 0.5) == pytest.approx(
            (96 + (x - size[0] / 2) * cells, 54 + (y - size[1] / 2) * cells), abs=0.6)
    browser.open(f"{pond.url}/?turn=0", phone=True)
    browser.wait_for_water()
    for size, density in ((180, 390), 3), ((390, 180), 2.625), ((300, 300), 1):
        browser.resize(size, density, phone=True)
        wait_for(lambda: browser.run("return pond.canvas.width") == round(size[0] * density), "the new size")
        check(size)
    browser.open(f"{museum.url}/healthz", (400, 300))
    browser.run("document.body.innerHTML = arguments[0]",
                f'<iframe src="http://{pond.url}/" style="position: absolute; '
                'left: 70px; top: 30px; width: 300px; height: 200px; border: 0"></iframe>')
    wait_for(lambda: pond.status()["viewers"] == 1, "the iframe")
    check((300, 200), (70, 30))


def test_it_recovers_from_a_lost_context_and_a_restart(start, browser):
    scene = {"op": "look", "floor_depth": 0.05,
             "floor_picture": data_url(Image.new("RGB", (8, 8), "red"))}, {"op": "wave"}
    pond = start("--paused", "--grid", "96x54")
    pond.do(*scene)
    browser.open(f"{pond.url}/?quality=low&hints=0")
    wait_for(lambda: browser.pixels().mean(axis=(0, 1)) @ [1, -2, 0] > 0, "the red floor")
    before = settled(browser, 2)
    browser.run("window.saboteur = pond.gl.getExtension('WEBGL_lose_context'); saboteur.loseContext()")
    wait_for(lambda: "interrupted" in browser.find("#notice").text and not pond.status()["viewers"], "the loss")
    browser.run("saboteur.restoreContext()")
    wait_for(lambda: np.array_equal(browser.pixels(), before), "the picture")
    pond.kill()
    wait_for(lambda: "Waiting" in browser.find("#notice").text, "the notice")
    start("--paused", "--grid", "96x54", port=pond.port).do(*scene)
    # A keyframe rounds the swell, and this time the page may have joined before there was any.
    wait_for(lambda: np.abs(browser.pixels() - before).max() <= 2, "the picture again")


def test_a_hidden_tab_or_a_dead_network_resumes_from_a_keyframe(pond, browser, keep):
    relay = keep(Relay(pond.port))
    pond.do(PLAIN)
    browser.open(relay.url)
    browser.wait_for_water()
    page = browser.driver.current_window_handle
    browser.driver.switch_to.new_window("tab")
    wait_for(lambda: not pond.status()["viewers"], "the stream to stop")
    pond.do({"op": "drop", "x": 0.5, "y": 0.5}, {"op": "step", "ticks": 9})
    browser.driver.switch_to.window(page)
    wait_for(lambda: browser.run("return pond.ripples()?.tick") == 9, "the stream to resume")
    relay.silence()
    pond.step(5)
    wait_for(lambda: browser.run("return pond.ripples()?.tick") == 14, "a new connection")
    assert np.abs(browser.ripples()[1] - pond.heights()).max() <= 2e-5


def test_a_phone_with_no_float_extensions_and_small_textures(start, browser):
    pond = start("--paused", "--scene", SCENES / "garden-pond.json")
    browser.devtools("Page.addScriptToEvaluateOnNewDocument", source=WEAK_PHONE)
    browser.open(f"{pond.url}/?quality=low&hints=0")
    browser.wait_for_water()
    native = screenshot(pond, SIZE, "--quality", "low")
    assert difference(settled(browser, 2), native).mean() < 12 and not browser.complaints()


def test_it_asks_for_the_quicker_provoking_vertex_where_that_is_offered(pond, browser):
    browser.devtools("Page.addScriptToEvaluateOnNewDocument", source="""
        const real = WebGL2RenderingContext.prototype.getExtension;
        const offered = {FIRST_VERTEX_CONVENTION_WEBGL: 0x8e4d, provokingVertexWEBGL(mode) { window.mode = mode; }};
        WebGL2RenderingContext.prototype.getExtension = function (name) {
          return name === "WEBGL_provoking_vertex" ? offered : real.call(this, name);
        };""")
    pond.do(PLAIN)
    browser.open(pond.url)
    browser.wait_for_water()
    assert browser.run("return window.mode") == 0x8e4d


def test_without_webgl_2_the_page_says_so(pond, keep):
    browser = keep(Browser("--disable-3d-apis"))
    browser.open(pond.url)
    wait_for(lambda: "WebGL 2" in browser.find("#notice").text, "the notice")


def test_the_page_is_small_and_loads_nothing_from_elsewhere(pond, browser):
    pond.do(PLAIN)
    browser.open(pond.url)
    browser.wait_for_water()
    urls = browser.run("return performance.getEntries().filter((entry) => 'transferSize' in entry).map((e) => e.name)")
    assert all(url.startswith(f"http://{pond.url}/") for url in urls) and any(".wasm" in url for url in urls)
    paths = [url.removeprefix(f"http://{pond.url}") for url in urls]
    packed = [pond.request("GET", path, headers={"Accept-Encoding": "gzip"})[1] for path in paths]
    assert sum(map(len, packed)) < 150_000
    assert list(map(gzip.decompress, packed)) == [pond.request("GET", path)[1] for path in paths]


def test_the_qr_codes_lead_to_the_pond(start, pond):
    assert "--listen 0.0.0.0" in pond.log() and "\u2588" not in pond.log()
    url = "https://pond.example/lobby/"
    server = start("--paused", "--grid", "64x36", "--public-url", url)
    lines = [line for line in server.log().splitlines() if line.startswith("\u2588")]
    light = np.array([[mark in half for mark in line] for line in lines for half in ("\u2588\u2580", "\u2588\u2584")])
    assert url in server.log() and scan(255 * light.repeat(4, 0).repeat(4, 1)) == url
    picture = screenshot(server, SIZE, "--qr", "--quality", "lowest")
    assert scan(picture) == url
