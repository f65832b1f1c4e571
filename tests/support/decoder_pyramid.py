"""The second decoder's blur pyramid, for format 2. It follows docs/stream.md, as decoder.py does."""
import functools

import numpy as np

F = np.float32
FIXED, WRAP = 1, 3


def tame(values):
    return np.where((abs(values) >= 2.0**-30) & (abs(values) < 2.0**30), values, F(0))


def spline(distance):
    d = abs(distance)
    return np.where(d < 0.5, F(0.75) - d * d, np.where(d < 1.5, F(0.5) * ((F(1.5) - d) * (F(1.5) - d)), F(0)))


def kernel(fine, fines, coarse, coarses):
    d = abs((2 * fine + 1) * coarses - (2 * coarse + 1) * fines).astype(F) / F(2 * coarses)
    return (((spline(d + F(2)) + spline(d - F(2))) + F(4) * (spline(d + F(1)) + spline(d - F(1))))
            + F(6) * spline(d)) / F(16)


def halving(fines):
    """Each of these two gives the inputs and their weights, as [tap, output]."""
    coarses, count = (fines + 1) // 2, 7 if fines % 2 else 6
    outputs = np.arange(coarses)
    inputs = 2 * outputs + 4 - count + np.arange(count)[:, None]
    return inputs, kernel(inputs, fines, outputs, coarses)


def enlarging(fines):
    coarses, count = (fines + 1) // 2, 7 if fines == 1 else 5 if fines % 2 else 3
    outputs = np.arange(fines)
    inputs = outputs // 2 - count // 2 + np.arange(count)[:, None]
    return inputs, kernel(outputs, fines, inputs, coarses) * (F(fines) / F(coarses))


def fold(index, count, rules):
    sign = 1
    while not 0 <= index < count:
        rule = rules[0 if index < 0 else 1]
        if rule == WRAP:
            index += count if index < 0 else -count
        else:
            index = -1 - index if index < 0 else 2 * count - 1 - index
            sign *= -1 if rule == FIXED else 1
    return index, sign


@functools.lru_cache(maxsize=None)
def folded_taps(kind, cells, count, rules):
    inputs, weights = kind(cells)
    inputs, signs = np.vectorize(lambda index: fold(index, count, rules))(inputs)
    return inputs, weights * signs.astype(F)


def filtered(plane, kind, shape, sides):
    """Down the columns, and then along the rows."""
    for cells, rules in zip(shape, (sides[2:], sides[:2])):
        inputs, weights = folded_taps(kind, cells, len(plane), tuple(rules))
        plane = sum(weight[:, None] * plane[rows] for rows, weight in zip(inputs, weights)).T
    return plane


def blurred(plane, weights, sides):
    def shifted(cells, by, rules):
        inputs, signs = np.array([fold(index + by, len(cells), rules) for index in range(len(cells))]).T
        return signs.astype(F)[:, None] * cells[inputs]
    centre, across, down, corner = weights
    above, below = shifted(plane, -1, sides[2:]), shifted(plane, 1, sides[2:])
    middle, side = (down * above + centre * plane) + down * below, (corner * above + across * plane) + corner * below
    return (shifted(side.T, -1, sides[:2]).T + middle) + shifted(side.T, 1, sides[:2]).T


def distances(solid, sides):
    found = np.where(solid, 0, 30000)
    while True:
        around = found
        for axis, rule in (0, sides[2]), (1, sides[0]):
            widths = [(int(axis == 0),) * 2, (int(axis == 1),) * 2]
            around = np.pad(around, widths, "wrap") if rule == WRAP else np.pad(around, widths, constant_values=30000)
        rows, columns = found.shape
        nearer = np.min([around[y:y + rows, x:x + columns] + [0, 3, 4][(y != 1) + (x != 1)]
                         for y in range(3) for x in range(3)], 0)
        if (nearer == found).all():
            return found
        found = nearer


@functools.lru_cache(maxsize=32)
def fade(solid_bytes, grid, sides, shape, size):
    solid = np.frombuffer(solid_bytes, bool).reshape(grid)
    if not solid.any():
        return F(1)
    found = distances(solid, sides)
    ys, xs = ((2 * np.arange(count) + 1) * whole // (2 * count) for count, whole in zip(shape, grid))
    total = sum(found[np.ix_(y, x)] for y in (np.maximum(ys - 1, 0), ys) for x in (np.maximum(xs - 1, 0), xs))
    return np.clip(total.astype(F) / F(12 * size) - F(0.5), F(0), F(1))


def blurs(plane, weights, sides, solid, size=2):
    """The weighted sum of the levels beyond `plane`, enlarged to its size."""
    halved = filtered(plane, halving, plane.shape, sides)
    share = fade(solid.tobytes(), solid.shape, tuple(sides), halved.shape, size)
    halved = tame(halved * share)
    total = blurred(halved, weights[0], sides)
    if weights[1:]:
        total = total + blurs(halved, weights[1:], sides, solid, 2 * size)
    return filtered(tame(total * share), enlarging, plane.shape, sides)


def sponge(strength, widths, count):
    depth, from_low = np.zeros(count, F), np.arange(count, dtype=F) + F(0.5)
    for width, from_side in zip(widths, (from_low, from_low[::-1])):
        if width:
            depth = np.maximum(depth, F(1) - from_side / F(width))
    return F(1) - strength * (depth * depth)
