"""Counting what visitors do, and keeping that."""
import csv
import shutil
from datetime import datetime, timedelta

from support import koi
from support.osc import tuio
from support.programs import SAMPLES, wait_for
from support.udp import Sender
from support.wall_clock import WallClock

HEADING = "hour,touches,people,phones,feedings,koi\n"
FLAGS = "--paused", "--grid", "32x18", "--state"


def tap(**keys):
    return [{"op": "touch", "phase": phase, "x": 0.5, "y": 0.5, **keys} for phase in ("down", "move", "up")]


def counts(pond, **keys):
    return pond.do({"op": "usage", **keys})["csv"]


def test_visitors_are_counted_by_the_local_hour_and_scripts_are_not(start, tmp_path):
    clock = WallClock(tmp_path, "2026-12-21T14:50+05:30")
    pond = start(*FLAGS, tmp_path, **clock.options)
    pond.do({"op": "hours", "zone": "Asia/Kolkata", "open": "09:00-18:00"}, {"op": "fish"})
    phone = pond.connect()
    colour = phone.do({"op": "visit"})["visit"]["colour"]
    phone.do({"op": "visit"}, *tap(), *tap(), {"op": "feed", "x": 0.5, "y": 0.5}, koi.release())
    pond.connect().do({"op": "visit", "colour": colour})
    pond.do(*tap(at=0), *tap(at=0.1), {"op": "feed", "x": 0.5, "y": 0.5})
    pond.step(20)
    clock.set("2026-12-21T15:01+05:30")
    pond.do(*tap(body="person"))
    clock.set("2026-12-23T20:00+05:30")
    wait_for(lambda: not pond.status()["open"], "closing time")
    pond.do(*tap())
    expected = HEADING + "2026-12-21T14:00+05:30,2,0,1,1,1\n2026-12-21T15:00+05:30,0,1,0,0,0\n"
    assert counts(pond) == expected and counts(pond, days=1) == HEADING
    assert [pond.metric(f"{name}_total") for name in HEADING.strip().split(",")[1:]] == [2, 1, 1, 1, 1]
    pond.stop()
    assert counts(start(*FLAGS, tmp_path)) == expected


def test_a_trackers_person_counts_once_while_in_view(start, keep):
    pond = start("--grid", "32x18", "--tuio-port", 0)
    pond.do({"op": "tracker", "contacts": "people"})
    tracker = keep(Sender(pond, "TUIO"))
    for frame in range(1, 20):
        tracker.deliver(tuio(frame, [1, 2], (1, frame / 100, 0.2), (2, 0.8, frame / 100)))
    wait_for(lambda: pond.metric("people_total"), "the count")
    assert (pond.metric("people_total"), pond.metric("touches_total")) == (2, 0)


def test_the_sample_is_read_a_damaged_file_is_kept_and_a_later_one_is_left(start, tmp_path):
    file, sample = tmp_path / "usage.csv", (SAMPLES / "usage-v1.csv").read_text()
    shutil.copy(SAMPLES / "usage-v1.csv", file)
    with start(*FLAGS, tmp_path) as pond:
        assert counts(pond) == sample.split("\n", 1)[1]
    file.write_text(sample + "2026-12-0\n")
    with start(*FLAGS, tmp_path) as pond:
        assert "line 6" in pond.log()
    assert file.read_text() == sample and (tmp_path / "usage.csv.damaged").read_text().endswith("-0\n")
    file.write_text(later := sample.replace("version 1", "version 2"))
    with start(*FLAGS, tmp_path) as pond:
        pond.do(*tap())
        assert "from a later release" in pond.log()
    assert file.read_text() == later


def test_a_full_year_is_sent_and_the_oldest_hour_makes_room(start, tmp_path):
    hours = [f"{datetime(2020, 1, 1) + timedelta(hours=n):%Y-%m-%dT%H:%M}+00:00" for n in range(366 * 24)]
    (tmp_path / "usage.csv").write_text("".join(f"{hour},99999,9999,999,999,99\n" for hour in hours))
    pond = start(*FLAGS, tmp_path)
    pond.do(*tap())
    rows = list(csv.DictReader(counts(pond.connect()).splitlines()))
    assert [row["hour"] for row in rows[:-1]] == hours[1:] and rows[-1]["touches"] == "1"
