"""Whatever visitors ask for, and however many they are, the pond goes on."""
import concurrent.futures
import http.client
import json
import resource

import numpy as np
import pytest
from PIL import Image, ImageDraw

from support.nats import Node, wait_until_serving
from support.osc import message
from support.pictures import data_url
from support.programs import PATIENCE, RELEASE_SERVER, wait_for
from support.udp import Sender

PUBLIC = "--paused", "--grid", "96x54", "--public", "touch"
GET_STATE = b"GET /api/state HTTP/1.1\r\nHost: localhost\r\n\r\n"


def noise(seed, side):
    return data_url(Image.fromarray(np.random.default_rng(seed).integers(0, 255, (side, side, 3), np.uint8)))


def test_readers_of_the_state_share_its_pictures(start):
    pond = start(*PUBLIC, program=RELEASE_SERVER).become_operator()
    look = {"floor_picture": noise(1, 1150), "sky_picture": noise(2, 1151)}
    pond.do({"op": "look", **look})
    before = pond.metric("heap_bytes")
    readers = [pond.dial(f"127.0.0.{2 + n}") for n in range(20)]
    for reader in readers:
        reader.sendall(GET_STATE)
    answers = [http.client.HTTPResponse(reader) for reader in readers]
    for answer in answers:
        answer.begin()
    assert pond.metric("heap_bytes") - before < len(look["floor_picture"])
    pond.do({"op": "look", "floor_picture": ""})
    for answer in answers:
        assert answer.status == 200 and json.load(answer)["scene"]["commands"][1].items() >= look.items()


def test_the_state_is_whole_by_every_way(start, keep):
    nats = "--nats", keep(Node()).url
    origin, edge = start("--paused", "--grid", "96x54", *nats), start("--edge", *nats)
    wait_until_serving(edge)
    listeners = [pond.connect() for pond in (origin, edge)]
    for listener in listeners:
        listener.do({"op": "subscribe", "frames": False, "commands": True})
    items = [{"op": "obstacle", "name": f'"{side}', "shape": "mask", "picture": noise(side, side), "cut": "plain"}
             for side in (150, 151, 152)]
    items.append({"op": "map", "name": "m", "address": "/a", "script": [{"op": "look", "sky_picture": noise(1, 9)}]})
    origin.do(*items)
    for pond, listener in zip((origin, edge), listeners):
        assert pond.commands()[2:] == listener.do({"op": "state"})["scene"]["commands"][2:] == items
        assert pond.request("HEAD", "/api/state") == (200, b"")
        while not listener.events:
            listener.receive()
        assert listener.events[0]["commands"] == items


def test_downloads_take_turns_and_those_who_leave_give_theirs_up(start):
    pond = start(*PUBLIC).become_operator()
    corners = np.random.default_rng(1).uniform(0, 1, (1024, 2)).tolist()
    pond.do(*[{"op": "obstacle", "points": corners}] * 4)
    for n in range(30):
        with pond.dial(f"127.0.1.{1 + n}") as leaver:
            leaver.sendall(GET_STATE)

    def download(n):
        connection = http.client.HTTPConnection("127.0.0.1", pond.port, PATIENCE, (f"127.0.2.{1 + n}", 0))
        connection.request("GET", "/api/state" if n % 2 else "/api/heights.npy")
        return connection.getresponse().status
    with concurrent.futures.ThreadPoolExecutor(12) as crowd:
        assert list(crowd.map(download, range(12))) == [200] * 12


def test_a_visitor_gets_the_heights_that_the_operator_gets(start):
    pond = start(*PUBLIC).become_operator()
    pond.do({"op": "wave", "angle": 30}, {"op": "wave", "kind": "radial"}, {"op": "drop", "x": 0.5, "y": 0.5},
            {"op": "step", "ticks": 9})
    operators = {layer: pond.heights(layer) for layer in ("ripple", "swell", "total")}
    pond.headers = {}
    for layer, heights in operators.items():
        assert np.abs(pond.heights(layer) - heights).max() < 1e-5 * np.abs(heights).max()


def test_the_water_goes_on_while_a_mask_is_laid(start, keep):
    pond = start("--paused", "--grid", "1536x864", "--osc-port", 0)
    plan = Image.new("L", (600, 340), "white")
    for x in range(0, 600, 9):
        ImageDraw.Draw(plan).line((x, 0, x + 40, 300), "black")
    mask = {"op": "obstacle", "name": "plan", "picture": data_url(plan), "width": 3}
    pond.do({"op": "map", "address": "/go", "script": [mask]})
    other, osc = pond.connect(), keep(Sender(pond, "OSC"))
    revision = other.do({"op": "status"})["scene_revision"]
    osc.send(message("/go"))
    wait_for(lambda: pond.metric("datagrams_total"), "the press")
    assert other.do({"op": "status"})["scene_revision"] == revision
    wait_for(lambda: pond.commands()[-1].get("picture") == mask["picture"], "the mask")


@pytest.mark.parametrize("flags, phones", [((), 200), (("--max-per-address", 30), 20)])
def test_phones_behind_one_address_get_in_though_browsers_leave_connections_open(start, flags, phones):
    pond, held = start(*PUBLIC, *flags, program=RELEASE_SERVER), []
    if not flags:
        resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    for _ in range(phones):
        for _ in range(6):
            held.append(http.client.HTTPConnection("127.0.0.1", pond.port, PATIENCE))
            held[-1].request("GET", "/pond.css")
            assert (answer := held[-1].getresponse()).status == 200 and answer.read()
        held.append(pond.connect())
        held[-1].do({"op": "subscribe"})
    assert pond.status()["viewers"] == phones
    for each in held:
        each.close()


def test_a_proxy_may_give_addresses_with_ports(start):
    pond = start(*PUBLIC, "--trust-proxy", "--max-per-address", 1).become_operator()
    claims = {"192.0.2.1:5000": "192.0.2.1", "10.0.0.1, 192.0.2.2:5000": "192.0.2.2", "2001:db8:1::7": "2001:db8:1::7",
              "[2001:db8:2::7]:443": "2001:db8:2::7", "[2001:db8:3::7]": "2001:db8:3::7"}
    viewers = [pond.connect(header=[f"X-Forwarded-For: {claim}"]) for claim in claims]
    for viewer in viewers:
        viewer.subscribe()
    assert {each["address"] for each in pond.do({"op": "viewers"})["list"]} == set(claims.values())
    assert pond.request("GET", "/healthz", headers={"X-Forwarded-For": "192.0.2.1:6000"})[0] == 429
