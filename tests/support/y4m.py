"""Reads the viewer's video."""
import subprocess

import numpy as np

from support.programs import PATIENCE


def split(data):
    """The header's words, and each frame's Y, U and V. A frame that is cut short is an error."""
    header, _, rest = data.partition(b"\n")
    words = header.decode().split()
    width, height = int(words[1][1:]), int(words[2][1:])
    shapes = [(height, width)] + [((height + 1) // 2, (width + 1) // 2)] * 2
    ends = np.cumsum([len(b"FRAME\n")] + [rows * columns for rows, columns in shapes])
    frames = np.frombuffer(rest, np.uint8).reshape(-1, ends[-1])
    assert all(frame[:ends[0]].tobytes() == b"FRAME\n" for frame in frames)
    return words, [[frame[start:end].reshape(shape).astype(int) for start, end, shape in zip(ends, ends[1:], shapes)]
                   for frame in frames]


def decode(path, size):
    """RGB frames, as ffmpeg gives them with no word on colours."""
    pixels = subprocess.check_output(["ffmpeg", "-v", "error", "-i", path, "-f", "rawvideo", "-pix_fmt", "rgb24", "-"],
                                     timeout=PATIENCE)
    return np.frombuffer(pixels, np.uint8).reshape(-1, size[1], size[0], 3).astype(float)
