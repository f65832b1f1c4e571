"""Measures the real viewer's frames on moving water, and prints a table."""
import time

from support.programs import SCENES, Server
from support.screen import Screen, Viewer

LEVELS = ["lowest", "low", "medium", "high"]
WATERS = [("`pool`, from the top, with rocks", "garden-pond"), ("`pool`, in perspective", "pool"),
          ("`ocean`", "ocean-noon"), ("`facets`", "plane-waves")]


def frame_ms(screen, server, level):
    viewer = Viewer(screen, server.url, (1280, 720), "--quality", level)
    try:
        time.sleep(7)
    finally:
        viewer.stop()
    return float(viewer.wait_for_log(r"took ([\d.]+) ms")[1])


def main():
    print(f"| Style | {' | '.join(LEVELS)} |\n|{' --- |' * (1 + len(LEVELS))}")
    screen = Screen()
    try:
        for name, scene in WATERS:
            server = Server("--scene", SCENES / f"{scene}.json")
            try:
                print(f"| {name} |", *(f"{frame_ms(screen, server, level):.0f} |" for level in LEVELS), flush=True)
            finally:
                server.stop()
    finally:
        screen.stop()


if __name__ == "__main__":
    main()
