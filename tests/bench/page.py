"""The visitor's page in Chromium: how soon it shows moving water, and what it costs while the water is still."""
import time
from pathlib import Path

import numpy as np

from bench.tools import row
from support.browser import Browser
from support.programs import SCENES, Server, wait_for

# Notes when each stage is reached. A frame counts once the GPU has finished it.
WATCH = """
    const marks = window.marks = {frames: [], shaders: 0};
    for (const name of ["compileShader", "getShaderParameter", "linkProgram", "getProgramParameter"]) {
        const call = WebGL2RenderingContext.prototype[name];
        WebGL2RenderingContext.prototype[name] = function (...given) {
            const start = performance.now(), result = call.apply(this, given);
            marks.shaders += marks.frames.length ? 0 : performance.now() - start;
            return result;
        };
    }
    const request = requestAnimationFrame;
    window.requestAnimationFrame = (callback) => request((time) => {
        const start = performance.now();
        callback(time);
        if (!window.pond?.engine) return;
        marks.started ??= start;
        if (!pond.lastDrawn || !pond.engine.call.is_live() || marks.whole) return;
        const isWhole = marks.opened;
        marks.opened = !pond.engine.call.is_opening();
        if (marks.frames.length > 2 && !isWhole) return;
        marks.water ??= start;
        pond.gl.readPixels(0, 0, 1, 1, pond.gl.RGBA, pond.gl.UNSIGNED_BYTE, new Uint8Array(4));
        marks.frames.push(performance.now());
        marks.whole = isWhole;
    });"""


def slow_network(browser):
    browser.devtools("Network.enable")
    browser.devtools("Network.emulateNetworkConditions", offline=False, latency=50, downloadThroughput=1.25e6,
                     uploadThroughput=1.25e6)


def greet_once(server, is_running):
    """Seconds until the poster and the first hint are painted. A browser that `is_running` has shown plain text."""
    with Browser() as browser:
        slow_network(browser)
        if is_running:
            browser.open(f"{server.url}/healthz", (1280, 720))
            browser.pixels()
        browser.open(server.url, (1280, 720))
        painted = "return performance.getEntriesByName('first-contentful-paint')[0]?.startTime"
        return wait_for(lambda: browser.run(painted), "the first words") / 1000


def load_once(server):
    """Seconds for the files, the keyframe, compiling, the rest of the first picture, two more pictures, and
    the pictures after those, until one has the koi, the floaters and the plants."""
    with Browser() as browser:  # a new one has no cache
        browser.driver.set_script_timeout(120)
        slow_network(browser)
        browser.devtools("Page.addScriptToEvaluateOnNewDocument", source=WATCH)
        browser.open(server.url, (1280, 720))
        marks = browser.driver.execute_async_script(
            "setInterval(() => marks.whole && arguments[0](marks), 100)")
    first, _, third, whole = marks["frames"]
    return np.diff([0, marks["started"], marks["water"], marks["water"] + marks["shaders"], first, third,
                    whole]) / 1000


def loading(program, turns):
    with Server("--scene", SCENES / "garden-pond.json", program=program) as server:
        return np.median([load_once(server) for _ in range(turns)], axis=0)


def describe(parts):
    return ("%.1f s: files %.2f, keyframe %.2f, compiling %.2f, first picture %.2f, two more %.2f"
            % (parts[:-1].sum(), *parts[:-1]))


def descendants_cpu(pid):
    threads = [*Path(f"/proc/{pid}/task").iterdir()]
    return (sum(int((thread / "schedstat").read_text().split()[0]) for thread in threads) / 1e9
            + sum(descendants_cpu(child) for thread in threads for child in (thread / "children").read_text().split()))


def still_share(browser, url, is_ready):
    browser.open(url, (640, 360))
    wait_for(lambda: browser.run(is_ready), url)
    time.sleep(12)
    before = descendants_cpu(browser.driver.service.process.pid)
    time.sleep(10)
    return (descendants_cpu(browser.driver.service.process.pid) - before) / 10


def page():
    parts = loading("pond-server", 3)
    with Server("--scene", SCENES / "garden-pond.json") as server:
        running, new = (np.median([greet_once(server, is_running) for _ in range(3)]) for is_running in (True, False))
    yield row("From opening the page to a picture and a hint", f"{running:.2f} s",
              f"In a browser that is just starting: {new:.2f} s", "0.5 s", running <= 0.5)
    yield row("From opening the page to moving water", describe(parts),
              f"With koi, lilies and plants: {parts.sum():.1f} s", "3 s", parts[:-1].sum() <= 3,
              seconds=parts.tolist())
    with Server() as server, Browser() as browser:
        server.do({"op": "wall", "rows": 2, "columns": 2})
        empty = still_share(browser, f"{server.url}/healthz", "return true")
        share = still_share(browser, f"{server.url}/?screen=1-1&kiosk", "return window.pond?.ripples() != null")
    yield row("A wall's still screen, in Chromium", f"{share:.1%} of a core", f"A page of plain text: {empty:.1%}",
              "Under 1%", share < 0.01, share=share)
