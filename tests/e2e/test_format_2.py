"""The stream's format 2, and format 1 under the `water` model."""
import itertools
import struct
import zlib

import numpy as np
import pytest

from support import physics, workloads
from support.decoder import Decoder, split_frames
from support.programs import RELEASE_SERVER, SAMPLES, SCENES

pytestmark = pytest.mark.solvers("cpu", "gpu")
WATER = {"op": "set", "model": "water"}
WAVE = {"op": "wave", "amplitude": 0.01, "wavelength": 0.7, "speed": 0.3}
WAVES = [{**WAVE, "angle": 30}, {**WAVE, "kind": "radial", "x": 0.3, "y": 0.6, "wavelength": 0.4}]
SHALLOWS = {"op": "obstacle", "x": 0.5, "y": 0.2, "radius": 0.3, "speed_factor": 0.5}
STATE, CORRECTION = 5, 8
TOLERANCE = 2e-5


def mended(decoder, frames):
    return [section for frame in frames for section in decoder.apply(frame).sections
            if section[0] in (STATE, CORRECTION)]


@pytest.mark.parametrize("grid, edges, edges_y", [("96x54", "reflect", "absorb"), ("101x57", "fixed", "wrap"),
                                                  ("128x72", "wrap", "fixed"), ("263x148", "absorb", "reflect")])
def test_a_second_decoder_predicts_the_gpu_with_no_correction(start, grid, edges, edges_y):
    pond = start("--paused", "--grid", grid)
    pond.do({**WATER, "depth": 3, "edges": edges, "edges_y": edges_y}, *WAVES, *workloads.ROCKS, SHALLOWS)
    connection = pond.connect()
    decoder = Decoder().apply(connection.subscribe(format=2))
    connection.take_frames()
    corners = [{"op": "drop", "x": x, "y": y, "radius": 0.2} for x in (0, 0.98) for y in (0.03, 1)]
    workloads.play(connection, itertools.chain([corners], workloads.busy_touches()), 30)
    assert decoder.format == 2 and mended(decoder, connection.take_frames()) == []
    assert np.abs(decoder.ripple() - pond.heights()).max() < TOLERANCE / 100
    swell = decoder.layers[1]
    y, x = (np.mgrid[:swell.rows, :swell.columns] + 0.5) * swell.cell
    size = decoder.width, decoder.height
    true = sum(physics.wave_height(wave, x + swell.left, y + swell.top, 0.5, size) for wave in WAVES)
    assert np.abs(swell.heights() - true).max() < TOLERANCE / 10
    late = pond.connect()
    late.subscribe(format=2)
    workloads.play(connection, workloads.busy_touches(), 5)
    late.do({"op": "ping"})
    assert np.array_equal(decoder.apply_all(connection.frames).ripple(), Decoder().apply_all(late.frames).ripple())


@pytest.mark.parametrize("keys", [{}, {"format": 1}, {"format": 2}, {"region": [[0.2, 0.2], [0.6, 0.7]]},
                                  {"format": 2, "region": [[0.2, 0.2], [0.6, 0.7]]}], ids=str)
def test_every_format_keeps_the_bound_as_the_model_changes(start, keys):
    pond = start("--paused", "--grid", "96x54")
    connection, decoder, workload = pond.connect(), Decoder(), workloads.busy_touches()
    connection.subscribe(**keys)
    for change in ([WATER], WAVES, workloads.ROCKS, [{"op": "set", "depth": 0.02, "wave_speed": 2}],
                   [{"op": "set", "edges": "absorb", "slow_motion": 3}], [{"op": "set", "model": "wave"}], [WATER]):
        workloads.play(connection, itertools.chain([change], workload), 6)
        layer = decoder.apply_all(connection.take_frames()).layers[0]
        true = pond.heights()[round(layer.top * 24):, round(layer.left * 24):][:layer.rows, :layer.columns]
        assert decoder.format == keys.get("format", 1) and np.abs(decoder.ripple() - true).max() <= TOLERANCE


@pytest.mark.parametrize("version", [1, 2])
def test_an_overview_of_water_is_within_the_tolerance_that_it_states(start, version):
    pond = start("--paused", "--grid", "1200x676", "--size", "6x3.38", program=RELEASE_SERVER)
    pond.do(WATER)
    connection = pond.connect()
    connection.subscribe(overview=True, format=version)
    workloads.play(connection, workloads.busy(), 12)
    decoder = Decoder().apply_all(connection.take_frames())
    means = pond.heights().reshape(338, 2, 600, 2).mean(axis=(1, 3))
    assert np.abs(decoder.ripple() - means).max() <= decoder.tolerance < np.abs(means).max() / 5


def test_a_region_of_a_large_pond_keeps_the_bound(start):
    pond = start("--paused", "--grid", "1792x896", "--size", "12x6", program=RELEASE_SERVER)
    pond.do({**WATER, "edges": "absorb"}, {"op": "obstacle", "x": 0.08, "y": 0.1})
    connection = pond.connect()
    connection.subscribe(format=2, region=[[0, 0], [0.1, 0.2]])
    connection.do({"op": "drop", "x": 0.11, "y": 0.15, "radius": 0.1}, {"op": "step", "ticks": 25})
    found = Decoder().apply_all(connection.frames).ripple()
    assert found.shape[1] < 250 and np.abs(found).max() > 10 * TOLERANCE
    assert np.abs(found - pond.heights()[:found.shape[0], :found.shape[1]]).max() <= TOLERANCE


@pytest.mark.solvers("gpu")
def test_busy_water_is_cheap_to_watch_and_to_join(start):
    pond = start("--paused", program=RELEASE_SERVER)
    pond.do(WATER)
    assert workloads.megabits(pond.connect(), workloads.busy(), 120, format=2) < 0.1
    assert len(pond.connect().subscribe(format=2)) < 400e3


@pytest.mark.solvers("gpu")
@pytest.mark.parametrize("scene", sorted(path.stem for path in SCENES.glob("*.json")))
def test_every_example_scene_is_cheap_when_left_alone(start, scene):
    connection = start("--paused", "--scene", SCENES / f"{scene}.json", program=RELEASE_SERVER).connect()
    connection.subscribe(format=2)
    workloads.play(connection, workloads.nothing(), 30)
    connection.take_frames()
    workloads.play(connection, workloads.nothing(), 60)
    assert sum(map(workloads.wire_size, connection.frames)) * 8 < 0.15e6


def test_format_1_leaves_out_ticks_rather_than_slow_the_pond(start):
    pond = start("--paused", program=RELEASE_SERVER, env={"GALLIVM_PERF": ""})  # solving is then the quicker part
    pond.do(WATER, {"op": "rain", "rate": 300}, {"op": "step", "ticks": 90}, {"op": "resume"})
    old, new = pond.connect(), pond.connect()
    old.subscribe()
    new.subscribe(format=2)
    for connection in old, new:
        while len(connection.frames) < 20:
            connection.receive()
    old_ticks, new_ticks = ([struct.unpack_from("<Q", frame, 16)[0] for frame in each.frames[5:]]
                            for each in (old, new))
    assert np.diff(new_ticks).max() == 1 < np.diff(old_ticks).mean()


def test_the_second_decoder_reads_the_stored_sample_to_the_same_bits():
    decoder, checksum, kinds = Decoder(), 0, set()
    for frame in split_frames((SAMPLES / "stream-v2.bin").read_bytes()):
        kinds |= {kind for kind, _ in decoder.apply(frame).sections}
        for layer in decoder.layers:
            checksum = zlib.crc32(layer.heights().tobytes(), checksum) if layer.columns else checksum
    assert kinds >= {4, 5, 6, 7, 9, 12, 13} and checksum == int((SAMPLES / "stream-v2.crc32").read_text(), 16)
