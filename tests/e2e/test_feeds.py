"""Regions and overviews."""
import itertools

import numpy as np
import pytest

from support import workloads
from support.decoder import Decoder
from support.programs import RELEASE_SERVER

pytestmark = pytest.mark.solvers("cpu", "gpu")


@pytest.mark.parametrize("edges", ["reflect", "wrap", "absorb"])
def test_regions_keep_the_bound_for_early_and_late_joiners(pond, edges):
    pond.do({"op": "set", "edges": edges, "speed": 1.3}, *workloads.ROCKS, {"op": "obstacle", "speed_factor": 0.5})
    regions = [[[0, 0], [0.5, 0.5]], [[0.3, 0.35], [0.71, 0.8]], [[0.6, 0], [1, 1]], [[0, 0], [0.5, 0.5]]]
    watching, driver, workload = [], pond.connect(), workloads.busy_touches()
    for region in regions:
        connection = pond.connect()
        connection.subscribe(region=region)
        watching.append((region, connection, Decoder()))
        workloads.play(driver, workload, 15)
        true = pond.heights()
        for (start, end), connection, decoder in watching:
            connection.do({"op": "ping"})
            layer = decoder.apply_all(connection.take_frames()).layers[0]
            left, top = round(layer.left * 48), round(layer.top * 48)
            assert left <= start[0] * 192 < left + 20 and 0 <= left + layer.columns - end[0] * 192 < 12
            assert np.abs(decoder.ripple() - true[top:top + layer.rows, left:left + layer.columns]).max() <= 2e-5
    assert pond.status()["feeds"] == 3 and watching[0][2].feed == watching[3][2].feed
    assert np.array_equal(watching[0][2].ripple(), watching[3][2].ripple())


def test_feeds_are_bounded_and_latecomers_get_one_that_holds_their_region(pond):
    connections = []
    for x, y in itertools.product(range(9), range(8)):
        connections.append(pond.connect())
        layer = Decoder().apply(connections[-1].subscribe(region=[[x / 9, y / 8],
                                                                  [(x + 1) / 9, (y + 1) / 8]])).layers[0]
        assert layer.left <= x / 9 * 4 + 1e-5 and layer.left + layer.columns * layer.cell >= (x + 1) / 9 * 4 - 1e-5
    assert pond.status()["feeds"] == 63


def test_an_overview_is_within_the_tolerance_that_it_states(start):
    pond = start("--paused", "--grid", "1200x675")
    pond.do(workloads.ROCKS[1])
    connection = pond.connect()
    connection.subscribe(overview=True)
    workloads.play(connection, workloads.busy(), 25)
    decoder = Decoder().apply_all(connection.take_frames())
    means = pond.heights()[:674].reshape(337, 2, 600, 2).mean(axis=(1, 3)) * (decoder.layers[0].medium[:337] > 0)
    assert decoder.ripple().shape == (338, 600) and decoder.tolerance == pytest.approx(4e-4)
    assert np.abs(decoder.ripple()[:337] - means).max() <= decoder.tolerance < np.abs(means).max() / 5


@pytest.mark.parametrize("speed", [0.05, 0.36])
def test_an_overview_in_format_2_has_rings_where_format_1_has_grain(start, speed):
    pond = start("--paused", "--grid", "1200x512", "--size", "6.25x2.667", program=RELEASE_SERVER)
    pond.do({"op": "set", "speed": speed})
    connections, ticks = [pond.connect(), pond.connect()], round(min(20 / speed, 120))
    for number, connection in enumerate(connections, 1):
        connection.subscribe(overview=True, format=number)
    pond.do({"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.016, "depth": 0.001}, {"op": "step", "ticks": ticks})
    means = pond.heights().reshape(256, 2, 600, 2).mean(axis=(1, 3))
    old, new = (np.std(Decoder().apply(connection.subscribe(overview=True, format=number)).ripple() - means)
                for number, connection in enumerate(connections, 1))
    assert new < 0.7 * old


@pytest.mark.parametrize("model", ["water", "spring"])
def test_an_overview_keeps_pace_with_ripples_too_low_to_be_corrected(start, model):
    pond = start("--paused", "--grid", "1200x512", "--size", "6.25x2.667", program=RELEASE_SERVER)
    connection = pond.connect()
    connection.do({"op": "set", "model": model})
    connection.subscribe(overview=True, format=2)
    connection.do({"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.02, "depth": 0.0003}, {"op": "step", "ticks": 40})
    means = pond.heights().reshape(256, 2, 600, 2).mean(axis=(1, 3))
    assert np.std(Decoder().apply_all(connection.frames).ripple() - means) < 0.35 * means.std()


def test_a_small_pond_is_its_own_overview(pond):
    phone, screen = pond.connect(), pond.connect()
    assert Decoder().apply(phone.subscribe(overview=True)).tolerance == pytest.approx(2e-5)
    screen.subscribe()
    pond.do({"op": "drop", "x": 0.5, "y": 0.5})
    phone.do({"op": "ping"})
    screen.do({"op": "ping"})
    assert phone.frames[-1] == screen.frames[-1] and pond.status()["feeds"] == 1
