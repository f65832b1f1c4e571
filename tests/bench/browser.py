"""Measures the browser viewer's decoding in Chromium."""
import base64

from support import workloads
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


def decode_ms(frames, last_tick):
    """Milliseconds for the keyframe, and for each frame after it."""
    server, browser = Server("--paused", "--grid", "16x9"), Browser()
    try:
        server.do({"op": "look", "style": "heights"})
        browser.open(server.url, (16, 16))
        browser.wait_for_water()
        keyframe, each, tick = browser.run(REPLAY, [base64.b64encode(frame).decode() for frame in frames])
        assert tick == last_tick
        return keyframe, each
    finally:
        browser.stop()
        server.stop()


def main():
    server = Server("--paused")
    try:
        connection, workload = server.connect(), workloads.busy()
        workloads.play(connection, workload, workloads.WARM_UP_TICKS)
        connection.subscribe()
        workloads.play(connection, workload, 600)
        print("In Chromium, busy water decodes in %.0f ms for a keyframe, and %.2f ms a frame."
              % decode_ms(connection.frames, server.status()["tick"]))
    finally:
        server.stop()


if __name__ == "__main__":
    main()
