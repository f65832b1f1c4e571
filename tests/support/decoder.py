"""A second decoder, which follows docs/stream.md and shares no code with the product."""
import itertools
import struct
import zlib

import numpy as np

from support.decoder_pyramid import blurs, sponge, tame

F = np.float32
KEY, DEFLATED, STILL, PAUSED = 1, 2, 4, 8
REFLECT, FIXED, ABSORB, WRAP = range(4)
LAST_SECTION = {1: 11, 2: 13}  # by format
HEADER = struct.Struct("<4sBBHIIQQII")
STATES = 17  # the kind of a group that holds the others' states


def varints(data):
    raw = np.frombuffer(data, np.uint8).astype(np.uint32)
    ends = np.flatnonzero(raw < 128)
    starts = np.concatenate([[0], ends[:-1] + 1])
    shifts = 7 * (np.arange(len(raw)) - np.repeat(starts, ends - starts + 1))
    zigzag = np.add.reduceat((raw & 127) << shifts.astype(np.uint32), starts).astype(np.uint32)
    return (zigzag >> 1).astype(np.int32) ^ -(zigzag & 1).astype(np.int32), ends + 1


def unguess(weights, misses):
    """No cell depends on another with the same x + 4y, so each such line is done at once."""
    rows, columns = misses.shape
    plane = np.zeros((rows + 3, columns + 6), np.int32)
    offsets = np.array([(tap // 7 - 3) * (columns + 6) + tap % 7 - 3 for tap in range(24)])
    for line in range(columns + 4 * rows):
        y = np.arange(max((line - columns) // 4 + 1, 0), min(line // 4 + 1, rows))
        at = (y + 3) * (columns + 6) + line - 4 * y + 3
        guess = (plane.ravel()[at[:, None] + offsets] @ weights + np.int32(128)) >> 8
        plane.flat[at] = guess + misses[y, line - 4 * y]
    return plane[3:, 3:-3]


def bell(q):
    q = np.minimum(q, F(1))
    c = F(1) + q * (F(-1.2337005) + q * (F(0.2536695) + q * (F(-0.02086348) + q * (F(0.00091926) + q * F(-0.0000248)))))
    return np.where(q < 1, c * c, F(0))


def ramp(t):
    t = np.clip(t, F(-1), F(1))
    return F(0.5) + t * (F(0.75) - F(0.25) * (t * t))


def sine(turns):
    t = turns - np.rint(turns)
    t = np.where(t * t > F(0.0625), np.copysign(F(0.5), t) - t, t)
    q = t * t
    return t * (F(6.2831852) + q * (F(-41.341656) + q * (F(81.601006) + q * (F(-76.549782) + q * F(39.536706)))))


def pad(cells, sides, level):
    for axis, rules in (1, sides[:2]), (0, sides[2:]):
        last = cells.shape[axis] - 1
        sources = [{REFLECT: 0, ABSORB: min(1, last), WRAP: last}, {REFLECT: last, ABSORB: max(last - 1, 0), WRAP: 0}]
        low, high = (np.full_like(cells.take([0], axis), level) if rule == FIXED else cells.take([source[rule]], axis)
                     for rule, source in zip(rules, sources))
        cells = np.concatenate([low, cells, high], axis)
    return cells


def neighbours(p):
    return ((p[1:-1, :-2] + p[1:-1, 2:]) + (p[:-2, 1:-1] + p[2:, 1:-1]),
            (p[:-2, :-2] + p[2:, :-2]) + (p[:-2, 2:] + p[2:, 2:]))


class Layer:
    def __init__(self, data=bytes(4)):
        self.columns, self.rows = struct.unpack_from("<HH", data)
        if self.columns:
            self.left, self.top, self.cell, self.unit, self.motion_unit = np.frombuffer(data, "<f4", 5, 4)
        self.flatten(b"")
        self.stencil(bytes(25))
        self.set_medium(b"")
        self.waves = []

    def heights(self):
        return self.now * self.unit

    def stencil(self, data):
        self.edge, self.corner, self.keep, self.pull, self.courant = np.frombuffer(data, "<f4", 5)
        self.substeps, *self.sides = data[20:]
        self.weights = []

    def dispersion(self, data):
        self.own, self.sharpen, self.viscosity, self.sponge = np.frombuffer(data, "<f4", 4)
        self.sponge_widths = struct.unpack_from("<4H", data, 16)
        self.weights = list(np.frombuffer(data, "<f4", 4 * data[24], 25).reshape(-1, 4))

    def set_waves(self, data):
        self.waves = [list(wave) for wave in struct.iter_unpack("<B6fQQ", data)]
        self.evaluate_waves()

    def evaluate_waves(self):
        self.flatten(b"")
        for radial, *numbers, phase, _ in self.waves:
            x, y, along_x, along_y, amplitude, per_metre = map(F, numbers)
            turns, size = F(phase >> 40) * F(2**-24), amplitude / self.unit
            dx = ((self.left + self.cell * (np.arange(self.columns, dtype=F) + F(0.5))) - x)[None, :]
            dy = ((self.top + self.cell * (np.arange(self.rows, dtype=F) + F(0.5))) - y)[:, None]
            if radial:
                self.now += size * sine(np.sqrt(dx * dx + dy * dy) * per_metre + turns)
            else:
                u, v = (dx * along_x) * per_metre, (dy * along_y) * per_metre + turns
                self.now += (size * sine(v + F(0.25))) * sine(u) + (size * sine(v)) * sine(u + F(0.25))
        self.now = tame(self.now)
        self.before = self.now.copy()

    def set_medium(self, data):
        self.medium = np.frombuffer(data or b"\x80" * self.now.size, np.uint8).reshape(self.now.shape).astype(F)
        self.now[self.medium == 0] = self.before[self.medium == 0] = 0

    def flatten(self, _):
        self.now, self.before = np.zeros((2, self.rows, self.columns), F)

    def restore(self, heights, motions):
        self.now = heights.astype(F)
        self.before = self.now - motions.astype(F) * self.motion_unit

    def state(self, data):
        self.restore(*(unguess(values[:24], values[24:].reshape(self.now.shape))
                       for values in varints(data)[0].reshape(2, -1)))

    def snap(self, _):
        self.restore(*(np.rint(np.clip(plane, -2**30, 2**30)).astype(np.int32)
                       for plane in (self.now, (self.now - self.before) / self.motion_unit)))

    def dents(self, data):
        while data:
            count = 7 if data[0] else 4
            x, y, radius, depth, *trench = np.frombuffer(data, "<f4", count, 1)
            data = data[1 + 4 * count:]
            dx = (np.arange(self.columns, dtype=F) + F(0.5))[None, :] - x
            dy = (np.arange(self.rows, dtype=F) + F(0.5))[:, None] - y
            r = F(1) / radius
            if trench and trench[2]:
                along = dx * trench[0] + dy * trench[1]
                across = (dy * trench[0] - dx * trench[1]) * r
                profile = bell(across * across) * (ramp(along * r) - ramp((along - trench[2]) * r))
            else:
                profile = bell((dx * dx + dy * dy) * (r * r))
            fall = np.where(self.medium > 0, (depth / self.unit) * profile, F(0))
            self.now, self.before = self.now - fall, self.before - fall

    def lead_border(self, data):
        sides, step = data[0], np.frombuffer(data, "<f4", 1, 1)[0]
        right, bottom = self.columns - 1, self.rows - 1
        rim = [(y, x) for y in sorted({0, bottom}) for x in range(self.columns)]
        rim += [(y, x) for x in sorted({0, right}) for y in range(1, bottom)]
        led = tuple(np.array([(y, x) for y, x in rim if self.medium[y, x] and sides & (
            (x == 0) | (x == right) << 1 | (y == 0) << 2 | (y == bottom) << 3)]).T)
        last, earlier = self.rises.get(sides) or [(self.now[led] - self.before[led]) * F(self.substeps)] * 2
        surprises = itertools.accumulate(varints(data[5:])[0].astype(F) * step, lambda a, b: F(0.625) * a + b)
        rise, start = (F(1.4) * last - F(0.7) * earlier) + np.array([*surprises], F), self.now[led]
        self.rises = {sides: (rise, last)}

        def lead(substep):
            t = F(substep) / F(self.substeps)
            second, bend = (t * (t - F(1))) / F(2), rise - last
            third, twist = (second * (t + F(1))) / F(3), bend - (last - earlier)
            self.now[led] = tame(start + ((t * rise + second * bend) + third * twist))
        self.advance(b"", lead)

    def laplacian(self, cells):
        edge_links, corner_links = neighbours(pad((self.medium > 0).astype(F), self.sides, 1))
        edges, corners = neighbours(pad(cells, self.sides, 0))
        return self.edge * (edges - edge_links * cells) + self.corner * (corners - corner_links * cells)

    def plain_substep(self):
        now, before, speed = self.now, self.before, self.medium / F(128)
        absorbing = np.zeros_like(now)
        for rule, rim in zip(self.sides, (np.s_[:, 0], np.s_[:, -1], np.s_[0], np.s_[-1])):
            absorbing[rim] += rule == ABSORB
        drag = self.courant * (absorbing * speed)
        new = now + ((self.keep * (now - before) + (speed * speed) * self.laplacian(now)) - self.pull * now)
        new = (new + drag * before) / (F(1) + drag)
        self.now, self.before = np.where(self.medium > 0, tame(new), F(0)), now

    def dispersive_substep(self):
        now, before, speed = self.now, self.before, self.medium / F(128)
        first = speed * self.laplacian(now)
        second = self.laplacian(first)
        force = (self.own * first - self.sharpen * second) + blurs(first, self.weights, self.sides, self.medium == 0)
        kept = (sponge(self.sponge, self.sponge_widths[:2], self.columns)[None, :]
                * sponge(self.sponge, self.sponge_widths[2:], self.rows)[:, None])
        self.now = tame(kept * (now + ((self.keep * (now - before) + speed * force) - self.pull * now)))
        self.before = tame(kept * (now - speed * (self.viscosity * second)))

    def advance(self, _, after_substep=lambda substep: None):
        if self.waves:
            for wave in self.waves:
                wave[-2] = (wave[-2] + wave[-1]) % 2**64
            self.evaluate_waves()
            return
        for substep in range(self.substeps):
            if self.weights:
                self.dispersive_substep()
            else:
                self.plain_substep()
            after_substep(substep + 1)

    def correct(self, data):
        height_step, motion_step = np.frombuffer(data, "<f4", 2)
        across, down = -(-self.columns // 8), -(-self.rows // 8)
        size = -(-across * down // 8)
        marked = np.flatnonzero(np.unpackbits(np.frombuffer(data, np.uint8, size, 8), bitorder="little"))
        index = np.arange(self.now.size).reshape(self.now.shape)
        cells = np.concatenate([index[b // across * 8:, b % across * 8:][:8, :8].ravel() for b in marked])
        heights, motions = varints(data[8 + size:])[0].astype(F).reshape(2, -1)
        self.now.flat[cells] += heights * height_step
        self.before.flat[cells] += heights * height_step
        self.before.flat[cells] -= motions * motion_step


ACTIONS = {3: Layer.stencil, 4: Layer.set_medium, 5: Layer.state, 6: Layer.dents, 7: Layer.advance,
           8: Layer.correct, 9: Layer.snap, 10: Layer.flatten, 11: Layer.lead_border, 12: Layer.dispersion,
           13: Layer.set_waves}


def split_frames(data):
    """Those of a sample, in which each follows its size."""
    while data:
        size = struct.unpack_from("<I", data)[0]
        yield data[4:4 + size]
        data = data[4 + size:]


class Decoder:
    sequence = None

    def apply(self, frame):
        header = HEADER.unpack_from(frame)
        magic, self.format, self.flags, self.feed, sequence, base, self.tick, self.time, size, checksum = header
        body = zlib.decompress(frame[40:], -15) if self.flags & DEFLATED else frame[40:]
        assert (magic, size) == (b"POND", len(body)) and self.format in LAST_SECTION
        assert checksum == zlib.crc32(frame[:5] + bytes([self.flags & ~DEFLATED]) + frame[6:36] + body)
        if self.flags & KEY:
            self.layers, self.notes = [Layer(), Layer()], {}
            self.tracks, self.decks = np.zeros((0, 2), np.int32), ({}, {})
        else:
            assert base == self.sequence
        self.sequence = sequence
        self.sections = []
        while body:
            kind, layer, size = struct.unpack_from("<BBI", body)
            data, body = body[6:6 + size], body[6 + size:]
            self.sections.append((kind, layer))
            if kind == 1:
                self.width, self.height, self.tick_rate, self.tolerance = struct.unpack("<4f", data)
            elif kind == 2:
                self.layers[layer] = Layer(data)
            elif kind == 192:
                count = int.from_bytes(data[:2], "little")
                self.tracks = np.array(varints(data[2:])[0] if count else [], np.int32).reshape(count, 2)
            elif kind == 193:
                if data:
                    skips, changes = varints(data)[0].astype(np.int32).reshape(-1, 2).T
                    self.tracks[np.cumsum(skips + 1) - 1, 1] += changes
                self.tracks[:, 0] += self.tracks[:, 1]
            elif kind == 194:
                self.take_cards(self.decks[layer], data)
            elif kind >= 128:
                self.notes[kind] = data
            else:
                assert kind <= LAST_SECTION[self.format]
                ACTIONS[kind](self.layers[layer], data)
            if 1 < kind < 128 and kind not in (6, 8, 11):
                self.layers[layer].rises = {}
        return self

    @staticmethod
    def take_cards(deck, data):
        while data:
            place, size = struct.unpack_from("<BH", data)
            deck[place], data = data[3:3 + size], data[3 + size:]
            if not size:
                del deck[place]

    def markings(self):
        """Of each painted koi, by its id."""
        assert all(card[0] == 1 for card in self.decks[0].values())
        return {int.from_bytes(card[1:5], "little"): "".join(f"{pair & 15}{pair >> 4}" for pair in card[5:])
                for card in self.decks[0].values()}

    def halos(self):
        """Each one's first tick, its x and y from 0 to 1, and its colour."""
        return sorted((tick, round(x / 65535, 4), round(y / 65535, 4), "#" + colour.hex())
                      for tick, x, y, colour in (struct.unpack("<xIHH3s", card) for card in self.decks[1].values()))

    def apply_all(self, frames):
        for frame in frames:
            self.apply(frame)
        return self

    def ripple(self):
        return self.layers[0].heights()

    def bodies(self):
        """Each one's kind, its x and y from 0 to 1, and its angle in degrees."""
        note, found, first = self.notes.get(132) or b"\1", [], 0
        assert note[0] == 1
        for kind, _, count, _, _, unit in struct.iter_unpack("<BBHIff8x", note[1:]):
            for _ in range(count):
                x, y, angle = self.tracks[first:first + 3, 0]
                if kind != STATES:
                    found.append((kind, x * unit / self.width, y * unit / self.height, angle % 2**15 * 360 / 2**15))
                first += 7 if kind == 16 else 3
        assert first == len(self.tracks)
        return found
