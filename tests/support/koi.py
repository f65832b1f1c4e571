"""Markings for painted koi."""
import numpy as np

ROW, COLUMN = np.mgrid[:32, :48]
WHITE, RED, ORANGE, GOLD, BLACK, BLUE, GREEN, PINK, VIOLET = range(9)


def markings(cells):
    return "".join(map(str, np.broadcast_to(cells, ROW.shape).ravel()))


def scribble(chance):
    """Twenty dabs of any colour and size."""
    cells = np.zeros_like(ROW)
    for _ in range(20):
        reach = np.hypot(ROW - chance.uniform(4, 28), COLUMN - chance.uniform(0, 48))
        cells[reach < chance.uniform(1, 6)] = chance.randrange(9)
    return markings(cells)
