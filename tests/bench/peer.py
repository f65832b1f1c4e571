"""The `pool` scene beside evanw/webgl-water, in one Chromium. WEBGL_WATER names a checkout of it, to be run."""
import base64
import contextlib
import functools
import http.server
import os
import threading

import numpy as np

from bench.tools import row
from support import workloads
from support.browser import Browser
from support.programs import SCENES, Server, wait_for

SIZE = 1280, 720
TURNS, FRAMES = 5, 4

# Frames are drawn only when asked for, each to its end, and what they give the GPU is counted.
HARNESS = """
    window.requestAnimationFrame = (callback) => { window.nextFrame = callback; };
    let counts = {};
    const add = (name, amount) => { counts[name] = (counts[name] || 0) + amount; };
    for (const {prototype} of [WebGLRenderingContext, WebGL2RenderingContext]) {
        const watch = (name, note) => {
            const call = prototype[name];
            prototype[name] = function (...given) { note(...given); return call.apply(this, given); };
        };
        const draw = (vertices) => { add("draws", 1); add("vertices", vertices); };
        watch("drawArrays", (mode, first, count) => draw(count));
        watch("drawElements", (mode, count) => draw(count));
        watch("drawArraysInstanced", (mode, first, count, instances) => draw(count * instances));
        watch("texSubImage2D", (...given) => add("bytes", given[8].byteLength));
    }
    window.timeFrames = (gl, frames, draw) => Array.from({length: frames}, () => {
        counts = {bytes: 0};
        const start = performance.now();
        draw();
        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        return {ms: performance.now() - start, ...counts};
    });"""

# From above and close by, so that its water fills the picture.
ZOOM = """
    angleX = -62;
    const translate = gl.translate;
    gl.translate = (x, y, z) => translate(x, 0, z && -0.95);
    document.getElementById("help").style.display = "none";
    window.innerWidth += 20;
    onresize();"""
PEER_FRAMES = """
    return timeFrames(gl, arguments[0], () => {
        Date.prototype.getTime = () => (window.clock = (window.clock || 0) + 16); // it skips its step after a pause
        nextFrame();
    });"""

STARTED = "window.nextFrame?.(0) || window.pond?.engine"  # the page starts its viewer after a frame

# Each of our frames decodes one recorded tick, and draws it.
REPLAY = """
    const {call, memory} = pond.engine;
    const frames = arguments[0].map((text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0)));
    pond.link.handlers = {};
    call.set_connected(0);
    window.ourFrame = () => {
        const frame = frames.shift();
        const time = Number(new DataView(frame.buffer).getBigUint64(24, true)) / 1e6;
        memory.put(frame);
        call.receive(time);
        call.update(time + 0.2);
        if (call.draw(pond.canvas.width, pond.canvas.height)) throw new Error("it was not drawn");
    };
    pond.fit();"""
OUR_FRAMES = "return timeFrames(pond.gl, arguments[0], ourFrame)"


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextlib.contextmanager
def serving(folder):
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(QuietHandler, directory=folder)) as web:
        threading.Thread(target=web.serve_forever, daemon=True).start()
        yield f"127.0.0.1:{web.server_port}"
        web.shutdown()


def record(server, ticks):
    connection, workload = server.connect(), workloads.calm()
    workloads.play(connection, workload, 150)
    connection.subscribe(format=2)
    workloads.play(connection, workload, ticks)
    return [base64.b64encode(frame).decode() for frame in connection.frames]


def open_tab(browser, url, ready, script, *arguments):
    browser.driver.switch_to.new_window("tab")
    browser.devtools("Page.addScriptToEvaluateOnNewDocument", source=HARNESS)
    browser.open(url, SIZE)
    wait_for(lambda: browser.run(f"return Boolean({ready})"), url)
    browser.run(script, *arguments)
    return browser.driver.current_window_handle


def describe(frames):
    last = frames[-1]
    return (f"{np.median([frame['ms'] for frame in frames]):.0f} ms; {last['draws']} draws, "
            f"{last['vertices'] / 1000:.0f} thousand vertices, {last['bytes'] / 1e6:.1f} MB uploaded")


def peer():
    if "WEBGL_WATER" not in os.environ:
        yield row("`pool` beside evanw/webgl-water", "Not measured: set WEBGL_WATER to a checkout of it")
        return
    with Server("--paused", "--scene", SCENES / "pool.json") as server, Browser() as browser, serving(
            os.environ["WEBGL_WATER"]) as url:
        browser.driver.set_script_timeout(300)
        recorded = record(server, (TURNS + 1) * FRAMES)
        tabs = {"peer": (open_tab(browser, url, "window.nextFrame", ZOOM), PEER_FRAMES)}
        for level in "high", "low":
            tabs[level] = open_tab(browser, f"{server.url}/?quality={level}", STARTED, REPLAY, recorded), OUR_FRAMES
        frames = {name: [] for name in tabs}
        for turn in range(TURNS + 1):
            for name, (tab, script) in tabs.items():
                browser.driver.switch_to.window(tab)
                drawn = browser.run(script, FRAMES)
                frames[name] += drawn if turn else []  # the first compiles the shaders
    times = {name: np.median([frame["ms"] for frame in drawn]) for name, drawn in frames.items()}
    for level, target in ("high", 0.6), ("low", 0.25):
        ratio = times[level] / times["peer"]
        yield row(f"`pool` at `{level}`, in Chromium", f"{ratio:.2f} of the peer: {describe(frames[level])}",
                  f"The peer: {describe(frames['peer'])}", f"{target}", ratio <= target, ratio=ratio)
