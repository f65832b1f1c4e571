"""Measures the browser viewer's decoding in Chromium."""
import base64

from support.browser import Browser
from support.programs import Server

# The page's own engine takes the frames, one by one, and draws nothing meanwhile.
REPLAY = """
    const {call, memory} = pond.engine;
    const frames = arguments[0].map((text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0)));
    const play = (some) => {
        const start = performance.now();
        for (const frame of some) {
            const time = Number(new DataView(frame.buffer).getBigUint64(24, true)) / 1e6;
            memory.put(frame);
            call.receive(time);
            call.update(time + 0.2);
        }
        return (performance.now() - start) / some.length;
    };
    call.set_connected(0);
    const times = [0, 1, 2].map(() => [play(frames.slice(0, 1)), play(frames.slice(1))]).pop();
    return [...times, pond.ripples().tick];"""


def decode_ms(frames, last_tick, simd):
    """Milliseconds for the keyframe, and for each frame after it."""
    with Server("--paused", "--grid", "16x9") as server, Browser() as browser:
        server.do({"op": "look", "style": "heights"})
        if not simd:
            browser.pretend_no_simd()
        browser.open(server.url, (16, 16))
        browser.wait_for_water()
        keyframe, each, tick = browser.run(REPLAY, [base64.b64encode(frame).decode() for frame in frames])
        assert tick == last_tick
        return keyframe, each
