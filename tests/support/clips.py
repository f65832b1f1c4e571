"""Made-up clips from a camera above a floor, in Y4M."""
import numpy as np

RATE = 30


def clip(people, seconds, size=(320, 240), depth=False, seed=1):
    """Yields its bytes, by frame. `people(time)` gives each one's x, y and radius, in shares of the picture's width,
    height and width. An infrared picture has noise, flicker, and light that rises slowly and unevenly. A depth
    picture, in millimetres, has noise and holes."""
    random = np.random.default_rng(seed)
    width, height = size
    rows, columns = np.mgrid[:height, :width].astype(np.float32) + 0.5
    floor = 3000 + columns / 4 if depth else 110 + 30 * np.sin(columns / 17) * np.cos(rows / 23)
    noises = random.standard_normal((7, height, width), np.float32)
    yield f"YUV4MPEG2 W{width} H{height} F{RATE}:1 Ip A1:1 C{'mono16' if depth else 'mono'}\n".encode()
    for frame in range(round(seconds * RATE)):
        picture = floor.copy()
        for x, y, radius in people(frame / RATE):
            picture[np.hypot(columns - x * width, rows - y * height) < radius * width] = 1400 if depth else 40
        noise = np.roll(noises[frame % 7], random.integers(width * height))
        if depth:
            samples = np.where(noise > 1.9, 0, picture + 15 * noise).astype("<u2")
        else:
            light = (1 + 0.12 * np.sin(frame * 2.1)) * (1 + 0.012 * frame / RATE * columns / width)
            samples = np.clip(picture * light + 6 * noise, 0, 255).astype(np.uint8)
        yield b"FRAME\n" + samples.tobytes()
