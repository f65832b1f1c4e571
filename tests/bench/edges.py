"""An origin and two edges on a NATS cluster of three."""
import contextlib
import time

import numpy as np

from bench.server import touch_delays
from bench.tools import GpuServer, cpu_seconds, crowd, kept_busy, row
from bench.wall import synchrony
from support.nats import Cluster, wait_until_serving


@contextlib.contextmanager
def spread(*arguments):
    with Cluster() as cluster, GpuServer("--nats", cluster.nodes[0].url, *arguments) as origin, \
            GpuServer("--nats", cluster.nodes[1].url, "--edge") as first, \
            GpuServer("--nats", cluster.nodes[2].url, "--edge") as second:
        wait_until_serving(first, second)
        yield origin, first, second


def load(count):
    """The origin's cores and bytes a second, an edge's cores, and the worst viewer's share of frames."""
    with spread() as (origin, *edges), kept_busy(origin), crowd(21, count, *edges) as result:
        def read():
            return np.array([cpu_seconds(origin), origin.metric("nats_sent_bytes_total"), cpu_seconds(edges[0])])
        first = read()
        time.sleep(20)
        return *((read() - first) / 20), min(result()[0], 1)


def edges():
    few, many = load(10), load(1000)
    yield row("The origin's CPU, 1,000 viewers on edges", f"{many[0]:.3f} cores: {many[0] / few[0] - 1:+.0%}",
              f"10 viewers: {few[0]:.3f} cores",
              "Within 10%", abs(many[0] / few[0] - 1) <= 0.1, cores=[few[0], many[0]])
    yield row("Its bytes", f"{many[1] * 8e-6:.3f} Mbit/s: {many[1] / few[1] - 1:+.0%}",
              f"10 viewers: {few[1] * 8e-6:.3f} Mbit/s",
              "Within 10%", abs(many[1] / few[1] - 1) <= 0.1, bytes=[few[1], many[1]])
    yield row("An edge with 500 viewers", f"{many[2]:.2f} cores; the worst gets {many[3]:.1%} of frames",
              f"5 viewers: {few[2]:.2f} cores", cores=[few[2], many[2]])
    with spread() as (origin, first, second), kept_busy(origin):
        direct, through = np.mean(touch_delays(origin, origin)), np.mean(touch_delays(first, second))
    yield row("Touch at one edge to a frame at another", f"Mean {through:.1f} ms: {through - direct:.1f} ms more",
              f"At the origin: {direct:.1f} ms", ms=[direct, through])
    with spread("--grid", "192x108") as (origin, first, _):
        error, share = synchrony(origin, first)
    yield row("Four screens through an edge",
              f"p99 clock error {1000 * error:.1f} ms; within a frame {share:.2%} of the time",
              "", "2 ms; 99%", error < 0.002 and share >= 0.99)
