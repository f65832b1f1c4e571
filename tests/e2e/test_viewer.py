"""pond-viewer in real windows."""
import socket
import threading

import numpy as np
import pytest

from support.decoder import KEY
from support.programs import run, wait_for
from support.screen import difference

SIZE = (320, 180)


def settled(viewer):
    """The picture, once it is no longer blank or changing."""
    seen = []

    def check():
        seen.append(viewer.pixels())
        return len(seen) > 15 and seen[-1].std() > 1 and all(np.array_equal(seen[-1], other) for other in seen[-15:])
    wait_for(check, "a steady picture")
    return seen[-1]


def changed_near(viewer, before, x, y):
    return difference(viewer.pixels(), before)[y - 6:y + 6, x - 6:x + 6].max() > 8


def test_a_drag_in_one_viewer_shows_in_another(pond, view):
    viewers = [view(pond.url, SIZE), view(pond.url, SIZE, left=400)]
    wait_for(lambda: pond.status()["viewers"] == 2, "both viewers")
    before = [settled(viewer) for viewer in viewers]
    viewers[0].drag((40, 40), (160, 40))
    wait_for(lambda: all(changed_near(viewers[1], before[1], x, 40) for x in range(40, 160, 10)), "the whole wake")
    assert difference(viewers[1].pixels(), before[1])[100:].max() == 0
    assert not changed_near(viewers[1], before[1], 100, 56)
    pond.step(30)
    wait_for(lambda: changed_near(viewers[1], before[1], 100, 56), "the wake to spread")
    assert run("pondctl", "--url", pond.url, "drop", 0.75, 0.75).returncode == 0
    wait_for(lambda: all(changed_near(*pair, 240, 135) for pair in zip(viewers, before)), "the drop in both")


@pytest.mark.parametrize("size", [(200, 400), (700, 150)])
def test_a_touch_lands_under_the_pointer_in_any_window(pond, view, size):
    viewer = view(pond.url, SIZE)
    viewer.screen.xdotool("windowsize", "--sync", viewer.window, *size)
    viewer.size = size
    wait_for(lambda: pond.status()["viewers"], "the viewer")
    before = settled(viewer)
    x, y = size[0] // 5, size[1] * 2 // 3
    viewer.drag((x, y))
    wait_for(lambda: changed_near(viewer, before, x, y), "the dent")
    row, column = np.unravel_index(pond.heights().argmin(), (108, 192))
    cells_per_pixel = min(192 / size[0], 108 / size[1])
    assert abs(column + 0.5 - (96 + (x + 0.5 - size[0] / 2) * cells_per_pixel)) <= 0.51
    assert abs(row + 0.5 - (54 + (y + 0.5 - size[1] / 2) * cells_per_pixel)) <= 0.51


def test_the_viewer_waits_for_the_server_and_comes_back_to_it(start, view):
    first = start("--paused", "--grid", "192x108")
    first.stop()
    viewer = view(first.url, SIZE)
    viewer.wait_for_log("waiting for it")
    for x in 80, 240:
        pond = start("--paused", "--grid", "192x108", port=first.port)
        wait_for(lambda: pond.status()["viewers"], "the viewer")
        before = settled(viewer)
        pond.do({"op": "drop", "x": x / 320, "y": 0.5, "radius": 0.1})
        wait_for(lambda: changed_near(viewer, before, x, 90), "the drop")
        pond.kill()
        wait_for(lambda: not changed_near(viewer, before, x, 90), "the water to calm")
        wait_for(lambda: difference(viewer.pixels(), before)[140:].max() > 50, "the notice")
    viewer.press("q")
    assert viewer.wait() == 0, viewer.log()


def test_opengl_es_draws_the_same_picture(pond, screen, tmp_path):
    pond.do({"op": "look", "bump": 1}, {"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.2}, {"op": "step", "ticks": 30})
    desktop = screen.screenshot(pond, tmp_path / "gl.png", SIZE)
    es = screen.screenshot(pond, tmp_path / "es.png", SIZE, env={"MESA_GL_VERSION_OVERRIDE": "2.1"})
    assert desktop.shape == (180, 320, 3) and desktop.std() > 5 and difference(desktop, es).mean() < 1


class Saboteur:
    """Passes one connection on, but spoils the first frame that is not a keyframe."""

    def __init__(self, port):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.listener.settimeout(60)
        self.url = "127.0.0.1:%d" % self.listener.getsockname()[1]
        self.spoiled = False
        threading.Thread(target=self.serve, args=[port], daemon=True).start()

    def serve(self, port):
        client, server = self.listener.accept()[0], socket.create_connection(("127.0.0.1", port))
        threading.Thread(target=self.pump, args=[client, server], daemon=True).start()
        self.pump(server, client)

    def pump(self, source, sink):
        try:
            while data := bytearray(source.recv(65536)):
                at = data.find(b"POND")
                if at >= 0 and not self.spoiled and not data[at + 5] & KEY:
                    data[at + 42] ^= 1
                    self.spoiled = True
                sink.sendall(data)
        except OSError:
            pass


def test_a_damaged_frame_makes_the_viewer_ask_for_a_keyframe(pond, view):
    viewer = view(Saboteur(pond.port).url, SIZE)
    wait_for(lambda: pond.status()["viewers"], "the viewer")
    before = settled(viewer)
    pond.do({"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.1})
    viewer.wait_for_log("checksum: asking for a keyframe")
    wait_for(lambda: changed_near(viewer, before, 160, 90), "the drop")
