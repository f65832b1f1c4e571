"""Formulas in double precision, to hold the server to."""
import numpy as np
from scipy.fft import dctn, idctn
from scipy.special import j0


def centres(heights, width=4.0):
    """The x and y in metres of every cell of a grid like `heights`."""
    rows, columns = heights.shape
    y, x = (np.mgrid[:rows, :columns] + 0.5) * width / columns
    return x, y


def bell(r, radius):
    return 0.5 + 0.5 * np.cos(np.pi * np.minimum(r / radius, 1))


def sums(u, mode="edge"):
    """Of the four edge neighbours, and of the four corner neighbours."""
    p = np.pad(u, 1, mode)
    return (p[1:-1, :-2] + p[1:-1, 2:] + p[:-2, 1:-1] + p[2:, 1:-1], p[:-2, :-2] + p[2:, :-2] + p[:-2, 2:] + p[2:, 2:])


def laplacian(u, mode="edge"):
    edges, corners = sums(u, mode)
    return 0.5 * edges + 0.25 * corners - 3 * u


def substeps(speed, cell):
    return int(np.ceil(speed / 60 / cell / 0.9))


def wave_model(start, ticks, cell, speed=0.4, damping=0.2, mode="edge"):
    count = substeps(speed, cell)
    dt = 1 / 60 / count
    fade = np.exp(-damping * dt)
    now = before = start.astype(float)
    for _ in range(ticks * count):
        now, before = fade * (2 * now + (speed * dt / cell) ** 2 * laplacian(now, mode)) - fade**2 * before, now
    return now


def exact_drop(r, time, radius, depth, speed=0.4, damping=0.2):
    """u'' + 2 damping u' = speed^2 laplacian(u) on an endless pond, from rest, by Hankel transform."""
    k = (np.arange(6000) + 0.5) * 0.1
    s = (np.arange(400) + 0.5) * radius / 400
    spectrum = -depth * j0(np.outer(k, s)) @ (bell(s, radius) * s) * radius / 400
    omega = np.sqrt((speed * k) ** 2 - damping**2 + 0j)
    swing = np.exp(-damping * time) * (np.cos(omega * time) + damping * np.sin(omega * time) / omega).real
    table = np.linspace(0, speed * time + 2 * radius, 800)
    return np.interp(r, table, j0(np.outer(table, k)) @ (spectrum * swing * k) * 0.1, right=0)


def wave_height(wave, x, y, time, size=(4, 2.25)):
    dx, dy = x - wave.get("x", 0) * size[0], y - wave.get("y", 0) * size[1]
    angle = np.radians(wave.get("angle", 0))
    s = np.hypot(dx, dy) if wave.get("kind") == "radial" else dx * np.cos(angle) + dy * np.sin(angle)
    return wave["amplitude"] * np.sin(2 * np.pi * (s - wave["speed"] * time) / wave["wavelength"]
                                      + np.radians(wave.get("phase", 0)))


def relative_error(found, expected):
    return np.linalg.norm(found - expected) / np.linalg.norm(expected)


def water_frequency(k, depth=0.15):
    """In radians a second, of real water's waves of k radians a metre."""
    return np.sqrt((9.81 * k + 7.3e-5 * k**3) * np.tanh(k * depth))


def wavenumbers(heights, width):
    """Of each of the grid's cosine modes, which are those of a pond with reflecting edges."""
    rows, columns = heights.shape
    return np.pi * columns / width * np.hypot(np.arange(rows)[:, None] / rows, np.arange(columns) / columns)


def exact_water(start, time, width=4.0, depth=0.15):
    """What undamped real water makes of these heights, from rest, between reflecting edges."""
    swing = np.cos(water_frequency(wavenumbers(start, width), depth) * time)
    return idctn(dctn(start.astype(float)) * swing)


def correlation(a, b):
    return np.corrcoef(a.ravel(), b.ravel())[0, 1]


def steady_wave(pond, period):
    """The complex amplitude in every cell, from four heights a quarter of a period apart."""
    total = 0
    for quarter in range(4):
        total = total + pond.heights() * 1j**quarter / 2
        pond.step(period // 4)
    return total
