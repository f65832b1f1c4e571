"""How well people are counted in real footage, beside OpenCV. The clips are not part of the project: FOOTAGE names
the folder that has them (see docs/performance.md)."""
import itertools
import os
import subprocess
import time
from pathlib import Path

import cv2
import numpy as np

from bench.tools import row
from support.programs import Server

# Model-labelled: for each frame, the people of whom about a third or more is in view. Nothing was tuned on these.
LABELS = {
    "vtest.avi": zip([*range(410, 650, 20), *range(650, 795, 25)],
                     [2, 3, 3, 4, 4, 7, 6, 6, 7, 6, 7, 6, 6, 7, 8, 8, 8, 8]),
    "one-by-one-person-detection.mp4": zip(range(700, 1394, 20),
                                           [0] * 3 + [1] * 6 + [0] * 3 + [1] * 13 + [0] * 2 + [1] * 6 + [0] * 2),
    "peopleCounter.avi": zip(range(255, 497, 15), [4, 4, 6, 5, 5, 4, 4, 3, 2, 2, 2, 2, 0, 0, 0, 0, 0]),
    "example_01.mp4": zip(range(30, 187, 10), [0, 1, 3, 2, 1, 0, 0, 2, 2, 1, 1, 0, 0, 3, 3, 3]),
}
HISTORIES, CLOSINGS, LEAST_AREAS = [500, 5000], [3, 9, 21], [0.0005, 0.001, 0.002, 0.005, 0.01]


def our_counts(path, frames):
    command = ["ffmpeg", "-v", "error", "-i", path, "-pix_fmt", "gray", "-f", "yuv4mpegpipe", "-"]
    header, _, data = subprocess.check_output(command).partition(b"\n")
    width, height = (int(word[1:]) for word in header.split()[1:3])
    size, counts = len(b"FRAME\n") + width * height, []
    with Server("--paused", "--grid", "96x54") as server:
        camera = server.background_ctl("camera", stdin=subprocess.PIPE)
        camera.process.stdin.write(header + b"\n")
        for first, last in zip([-1, *frames], frames):
            camera.process.stdin.write(data[(first + 1) * size:(last + 1) * size])
            camera.process.stdin.flush()
            time.sleep(0.3)
            counts.append(sum(len(each["contacts"]) for each in server.do({"op": "inputs"})["inputs"]))
        camera.process.stdin.close()
        camera.wait()
    return counts


def opencv_counts(path, frames):
    """For each of its settings: MOG2 on the colour frames, less its shadows, opened, closed and then counted."""
    counts = {}
    for history in HISTORIES:
        video, subtractor = cv2.VideoCapture(str(path)), cv2.createBackgroundSubtractorMOG2(history)
        for frame in range(frames[-1] + 1):
            mask = subtractor.apply(video.read()[1])
            for closing in CLOSINGS * (frame in frames):
                bodies = cv2.morphologyEx(np.uint8(mask == 255), cv2.MORPH_OPEN, np.ones((3, 3)))
                bodies = cv2.morphologyEx(bodies, cv2.MORPH_CLOSE, np.ones((closing, closing)))
                areas = cv2.connectedComponentsWithStats(bodies)[2][1:, cv2.CC_STAT_AREA] / mask.size
                for least in LEAST_AREAS:
                    counts.setdefault((history, closing, least), []).append(np.sum(areas >= least))
    return counts


def footage():
    if "FOOTAGE" not in os.environ:
        yield row("Counting people in real footage", "Not run: set FOOTAGE to the clips' folder")
        return
    ours, theirs = {}, {}
    for name, labels in LABELS.items():
        frames, truth = zip(*labels)
        path = Path(os.environ["FOOTAGE"]) / name
        ours[name] = np.abs(np.subtract(our_counts(path, frames), truth))
        theirs[name] = {key: np.abs(np.subtract(counts, truth)) for key, counts in opencv_counts(path, frames).items()}
    settings = list(itertools.product(HISTORIES, CLOSINGS, LEAST_AREAS))
    ours["All four"] = np.concatenate([ours[name] for name in LABELS])
    theirs["All four"] = {key: np.concatenate([theirs[name][key] for name in LABELS]) for key in settings}
    best = min(settings, key=lambda key: theirs["All four"][key].mean())
    for name, errors in ours.items():
        baseline, tuned = theirs[name][best].mean(), min(each.mean() for each in theirs[name].values())
        yield row(f"{name}, {len(errors)} frames", f"{errors.mean():.2f} people off",
                  f"MOG2: {baseline:.2f}; tuned for this row, {tuned:.2f}", "Under MOG2", errors.mean() < baseline,
                  settings=best)
