"""Made-up clips from a camera over a floor, in Y4M, with the hardships of real ones."""
import numpy as np

RATE = 30


def disc(x, y, radius, time, columns, rows):
    """Someone seen from above: their cover of each pixel, and their brightness."""
    return np.hypot(columns - x, rows - y) < radius, 40


def upright(x, y, height, time, columns, rows):
    """Someone seen from the side, with their feet at x, y. A belt as pale as the floor cuts them in two."""
    across, up = (columns - x) / height, (y - rows) / height
    swing = 0.2 * np.sin(6 * time) * (0.48 - up)
    legs = (up > 0) & (up < 0.48) & (np.minimum(abs(across - swing - 0.04), abs(across + swing + 0.04)) < 0.055)
    trunk = (up > 0.56) & (up < 0.86) & (abs(across) < 0.14)
    return legs | trunk | (np.hypot(across, up - 0.93) < 0.07), 35 + 25 * (across > 0.03) + 130 * (up > 0.86)


def clip(people, seconds, size=(320, 240), depth=False, seed=1, figure=disc, shadows=False, light=None):
    """Yields its bytes, by frame. `people(time)` gives each one's x, y and size, in shares of the picture's width,
    height and width. An infrared picture has noise, flicker, and light that rises slowly and unevenly; `light(picture,
    time, x, y)` changes it further. A depth picture, in millimetres, has noise and holes."""
    random = np.random.default_rng(seed)
    width, height = size
    rows, columns = np.mgrid[:height, :width].astype(np.float32) + 0.5
    floor = 3000 + columns / 4 if depth else 110 + 30 * np.sin(columns / 17) * np.cos(rows / 23)
    noises = random.standard_normal((7, height, width), np.float32)
    yield f"YUV4MPEG2 W{width} H{height} F{RATE}:1 Ip A1:1 C{'mono16' if depth else 'mono'}\n".encode()
    for frame in range(round(seconds * RATE)):
        time, picture = frame / RATE, floor.copy()
        places = [(x * width, y * height, extent * width) for x, y, extent in people(time)]
        for x, y, extent in places * shadows:  # soft, and larger than who casts it
            away = np.hypot((columns - x) / 2 - 0.07 * width, rows - y) / (0.06 * width)
            picture *= 0.62 + 0.38 * np.clip(2 * away - 1, 0, 1)
        for place in places:
            cover, shade = figure(*place, time, columns, rows)
            picture = np.where(cover, 1400 if depth else shade, picture)
        noise = np.roll(noises[frame % 7], random.integers(width * height))
        if depth:
            samples = np.where(noise > 1.9, 0, picture + 15 * noise).astype("<u2")
        else:
            picture = light(picture, time, columns / width, rows / height) if light else picture
            flicker = (1 + 0.12 * np.sin(frame * 2.1)) * (1 + 0.012 * time * columns / width)
            samples = np.clip(picture * flicker + 6 * noise, 0, 255).astype(np.uint8)
        yield b"FRAME\n" + samples.tobytes()
