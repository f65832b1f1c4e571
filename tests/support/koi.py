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


def release(cells=RED, **keys):
    return {"op": "release", "markings": markings(cells), **keys}


def key(name):
    return f"{name}'s secret".ljust(16, "!")


def painted(server):
    """Those in the water, by id."""
    return {body["id"]: body for body in server.bodies() if "id" in body}


def pellets(server):
    return [body for body in server.bodies() if body["kind"] == "food"]


def drawings(server):
    return {each["id"]: each["state"] for each in server.do({"op": "drawings"})["drawings"]}
