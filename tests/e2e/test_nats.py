"""An origin and edges, on real NATS servers."""
import json
import re
import signal
import struct
import time

import numpy as np
import pytest
from PIL import Image

from support import koi, workloads
from support.certificates import make_certificate
from support.decoder import KEY, Decoder
from support.nats import Client, Cluster, Node, wait_until_serving
from support.nats_credentials import make_credentials
from support.pictures import data_url
from support.programs import NO_EGL, PATIENCE, RELEASE_SERVER, SAMPLES, faked_wall_clock, free_port, run, wait_for
from support.relay import Relay
from support.screen import changed_near, settled

SMALL = "--paused", "--grid", "96x54"
DROP = {"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.2}


@pytest.fixture
def node(keep):
    return keep(Node())


@pytest.fixture
def start_edge(start):
    def begin(url, *arguments, **options):
        edge = start("--nats", url, "--edge", *arguments, env=NO_EGL, **options)
        wait_until_serving(edge)
        return edge
    return begin


def catch_up(connection, decoder, origin):
    true = origin.heights()

    def check():
        connection.do({"op": "ping"})
        return np.abs(decoder.apply_all(connection.take_frames()).ripple() - true).max() <= 2e-5
    wait_for(check, "the origin's heights")
    return decoder


def test_visitors_feed_and_release_through_an_edge(node, start, start_edge):
    origin = start("--nats", node.url, *SMALL)
    origin.do({"op": "visitors", "koi": "at_once", "koi_per_address": 1, "caption": "Scan"})
    edge = start_edge(node.url, "--public", "touch")
    direct, early, phone = origin.connect(), edge.connect(), edge.connect("127.0.1.1")
    direct.subscribe(format=2)
    early.subscribe(format=2)
    assert phone.do({"op": "visit"})["visit"]["people"] == 1
    phone.do(koi.release(key=koi.key("Ann")), {"op": "feed", "x": 0.5, "y": 0.5})
    assert edge.connect("127.0.1.1").ask(koi.release(key=koi.key("Bo")))["error"]["code"] == "limit"
    edge.connect("127.0.1.2").do(koi.release(koi.BLUE, key=koi.key("Bo")))
    origin.step(45)
    late = edge.connect()
    late.subscribe(format=2)
    origin.step(5)
    shown = [catch_up(connection, Decoder(), origin) for connection in (direct, early, late)]
    assert len(shown[0].markings()) == 2 and len(shown[0].halos()) == 1
    assert all((each.decks, each.bodies(), each.notes[133]) == (shown[0].decks, shown[0].bodies(), b"Scan")
               for each in shown)
    phone.close()
    wait_for(lambda: origin.status()["people"] == 0, "the phone to leave")


def test_life_is_the_same_through_an_edge(node, start, start_edge):
    origin = start("--nats", node.url, *SMALL)
    edge = start_edge(node.url)
    logo = data_url(Image.new("RGBA", (4, 4), "red"))
    edge.do(*workloads.LIFE, {"op": "floaters", "picture": logo})
    direct, early = origin.connect(), edge.connect()
    direct.subscribe(format=2)
    early.subscribe(format=2, life=True)
    origin.do(DROP, {"op": "step", "ticks": 40})
    late = edge.connect()
    late.subscribe(format=2)  # with a keyframe of the edge's own making
    origin.step(20)
    shown = [catch_up(connection, Decoder(), origin) for connection in (direct, early, late)]
    assert shown[0].bodies() == shown[1].bodies() == shown[2].bodies() and len(shown[0].bodies()) == 53
    assert edge.bodies() == origin.bodies()
    assert "startled" in {deed["what"] for event in early.events for deed in event["life"]} and not late.events
    assert logo.endswith(late.do({"op": "picture", "name": "floater-1"})["picture"]["data"])


def test_a_cluster_carries_touches_and_outlives_each_of_its_parts(keep, start, start_edge, view, tmp_path):
    nodes = keep(Cluster()).nodes
    arguments = "--paused", "--grid", "192x108", "--state", tmp_path, "--nats", nodes[0].url
    origin = start(*arguments)
    edges = [start_edge(node.url) for node in nodes[1:]]
    edges[0].do({"op": "look", "style": "heights"}, {"op": "obstacle", "name": "0", "x": 0.02, "y": 0.05})
    viewers = [view(edge.url, (320, 180), left=400 * index) for index, edge in enumerate(edges)]
    before = [settled(viewer) for viewer in viewers]

    def check(turn):
        x = 50 + 60 * turn
        wait_for(lambda: all(edge.post({"op": "status"})[1].get("viewers") for edge in edges), "the viewers")
        edges[turn % 2].do({"op": "obstacle", "name": str(turn + 1), "x": 0.02, "y": 0.05})
        viewers[0].drag((x, 100), (x + 20, 100))
        wait_for(lambda: all(changed_near(*pair, x + 10, 100) for pair in zip(viewers, before)), "the wake")
        connection = edges[1].connect()
        connection.subscribe()
        assert catch_up(connection, Decoder(), origin).ripple().any()
        connection.close()
        assert [each["name"] for each in edges[1].commands()[2:]] == [*map(str, range(turn + 2))]
    check(0)
    edges[1].kill()
    edges[1] = start_edge(nodes[2].url, port=edges[1].port)
    check(1)
    nodes[0].kill()
    origin.wait_for_log("(?s)lost the connection to NATS.*connected to NATS")
    wait_for(lambda: all(edge.post({"op": "state"})[0] == 200 for edge in edges), "the edges")
    check(2)
    origin.kill()
    assert edges[0].post(DROP)[0] == 503
    wait_for(lambda: all(edge.request("GET", "/healthz")[0] == 503 for edge in edges), "the alarm")
    assert "an edge with no origin" in edges[0].ctl("status").stderr
    assert "no pond at that path" in run("pondctl", "--url", f"{edges[0].url}/admin/", "status").stderr
    origin = start(*arguments[:-1], nodes[1].url)
    wait_until_serving(*edges)
    check(3)


def test_an_edge_answers_as_the_origin_does(node, start, start_edge):
    origin = start(*SMALL, "--nats", node.url)
    edge = start_edge(node.url, "--public", "touch").become_operator()
    edge.do({"op": "wall", "columns": 2}, {"op": "wave", "speed": 0.1 + 0.2}, DROP, {"op": "step", "ticks": 3})
    for path in "/", "/viewer.wasm", "/api/state", "/api/heights.npy?layer=total", "/api/schema.json":
        assert edge.request("GET", path) == origin.request("GET", path)
    for command in ({"op": "remove", "name": "a", "req": 1}, {"op": "subscribe"}, [], {"op": "nope"}, {"op": "probe"},
                    [{"op": "state"}, {"op": "viewers"}], {"op": "login", "token": edge.token(), "req": "x"}):
        assert edge.post(command) == origin.post(command)
    for now in "open", "closed":
        edge.do({"op": "edit", "name": "one"}, {"op": "hours", "open": "09:00-18:00", "now": now})
    assert not edge.do({"op": "visit"})["visit"]["open"] and edge.do({"op": "usage"})["csv"].startswith("hour,")
    assert edge.do({"op": "undo"}, {"op": "status"})["changes_at"] is None
    visitor, listener = edge.connect(), edge.connect().listen()
    for command, code in [({"op": "pause"}, "unauthorized"), ({**DROP, "depth": 0.5}, "forbidden"),
                          ({"op": "subscribe", "screen": "9"}, "not_found")]:
        assert visitor.ask(command)["error"]["code"] == code
    for number in range(20):  # the edge answers some, and the origin the others
        visitor.send({"op": "ping", "req": number} if number % 2 else
                     {"op": "touch", "phase": "move", "x": number / 99, "y": 0, "req": number})
    assert [visitor.reply()["req"] for _ in range(20)] == [*range(20)]
    region = Decoder().apply(visitor.subscribe(screen="1-1", region=[[0, 0], [0.5, 1]])).ripple()
    assert region.shape == (54, 48) and np.abs(region - origin.heights()[:, :48]).max() <= 2e-5
    visitor.close()
    assert [each["phase"] for each in listener.take_touches(11)] == ["down", *["move"] * 9, "up"]
    listener.do({"op": "login", "token": edge.token()})
    listener.do({"op": "probe", "every": 0.05}, {"op": "step", "ticks": 6})
    assert [event["tick"] for event in listener.events] == [6, 9]
    clocks = [server.do({"op": "ping"})["time"] for server in (origin, edge, origin)]
    assert clocks[0] - 0.02 < clocks[1] < clocks[2] + 0.02


def test_the_origin_does_not_work_for_each_viewer(node, start, start_edge):
    origin = start(*SMALL, "--nats", node.url)
    edges, spy = [start_edge(node.url) for _ in range(2)], Client(node.port)
    origin.do({"op": "look", "floor_picture": data_url(Image.new("RGB", (4, 4)))})
    firsts = [edge.connect() for edge in edges]
    for each in firsts:
        each.subscribe(overview=each is firsts[0])
        picture = each.do({"op": "picture", "name": "floor"})["picture"]
    spy.subscribe("millpond.main.>")
    spy.take()
    keyframes, workload, joiners = None, workloads.busy(), []
    for turn in range(6):
        workloads.play(origin.connect(), workload, 5)
        keyframes = keyframes or origin.metric("keyframes_total")  # a step sends any that the edges still wanted
        joiners.append(edges[turn % 2].connect())
        joiners[-1].subscribe()
        assert joiners[-1].do({"op": "picture", "name": "floor"})["picture"] == picture
    heights = [catch_up(each, Decoder(), origin).ripple() for each in firsts + joiners]
    assert all(np.abs(each - heights[0]).max() <= 2e-6 for each in heights)
    assert origin.metric("keyframes_total") == keyframes, [edge.log() for edge in edges]
    seen = spy.take()
    frames = [data for subject, data in seen if ".feed." in subject]
    assert len(frames) == len(set(frames)) == 30 + 6 and not any(b"picture" in data for _, data in seen)


def test_large_things_travel_in_parts_and_gaps_are_mended(keep, start, start_edge, tmp_path):
    (tmp_path / "nats.conf").write_text("max_payload: 4096")
    node, losses = keep(Node("-c", tmp_path / "nats.conf")), []

    def lose(data):
        found = losses and re.search(rb"MSG millpond.main.%s\S+ \d+ (\d+)\r\n" % losses[0], data)
        if found and found.end() + int(found[1]) + 2 <= len(data):
            del data[found.start():found.end() + int(found[1]) + 2]
            losses.pop()
    origin = start("--paused", "--grid", "192x108", "--nats", node.url)
    edge = start_edge("nats://" + keep(Relay(node.port, tamper=lose)).url)
    noise = data_url(Image.fromarray(np.random.default_rng(1).integers(0, 255, (200, 200, 3), np.uint8)))
    edge.do({"op": "look", "sky_picture": noise}, {"op": "rain", "rate": 200}, {"op": "step", "ticks": 60})
    assert edge.commands()[1]["sky_picture"] == noise
    connection, decoder = edge.connect(), Decoder()
    assert len(connection.subscribe()) > 3 * 4096
    for ticks in 3, 1:  # with one, no later frame shows the gap
        catch_up(connection, decoder, origin)
        losses.append(b"feed")
        origin.step(ticks)
        while not (connection.frames and connection.frames[-1][5] & KEY):
            connection.receive()
    catch_up(connection, decoder, origin)
    assert edge.log().count("a frame from the origin was lost") == 2
    losses.append(b"edge")
    edge.wait_for_log("(?s)a message from the origin was lost.*serving")
    assert edge.do(DROP)


def test_named_ponds_scripts_and_a_second_origin(node, start, start_edge):
    ponds = {name: start(*SMALL, "--nats", node.url, "--pond", name) for name in ("east", "west")}
    script = Client(node.port)
    assert script.request("millpond.west.commands", {**DROP, "req": 5}) == {"ok": True, "tick": 0, "req": 5}
    assert script.request("millpond.east.commands", {"op": "drp"})["error"]["code"] == "unknown_op"
    assert start_edge(node.url, "--pond", "west").heights().any() and not ponds["east"].heights().any()
    result = run("pond-server", "--port", 0, "--nats", node.url, "--pond", "east")
    assert result.returncode == 1 and '"east" already has an origin' in result.stderr


def test_origins_wait_for_nats_and_the_younger_gives_way(keep, start, start_edge):
    port = free_port()
    older, younger = (start(*SMALL, "--nats", f"nats://127.0.0.1:{port}") for _ in range(2))
    assert "cannot be reached yet" in older.log() and younger.do({"op": "status"})
    node = keep(Node(port=port))
    younger.wait_for_log("has an older origin")
    start_edge(node.url).do(DROP)
    assert older.heights().any() and not younger.heights().any()


def test_credentials_and_tls(keep, start, start_edge, tmp_path):
    cert, key = make_certificate(tmp_path)
    other = make_certificate(tmp_path, "other.example")[0]
    (tmp_path / "nats.conf").write_text(make_credentials(tmp_path / "user.creds"))
    secure = keep(Node("--tlsverify", "--tlscert", cert, "--tlskey", key, "--tlscacert", cert, "--user", "pond",
                       "--pass", "s3cret"))
    url, tls = f"tls://pond:s3cret@localhost:{secure.port}", ["--nats-ca", cert, "--nats-cert", cert, "--nats-key", key]
    signed = keep(Node("-c", tmp_path / "nats.conf"))
    for good in [url, *tls], [signed.url, "--nats-creds", tmp_path / "user.creds"]:
        origin = start(*SMALL, "--nats", *good)
        assert start_edge(*good).do(DROP) and origin.heights().any() and "s3cret" not in origin.log()
    for bad in [url.replace("s3cret", "s3cr3t"), *tls], [url, *tls, "--nats-ca", other], [signed.url]:
        result = run("pond-server", "--port", 0, "--edge", "--nats", *bad)
        assert result.returncode == 1 and "cannot use NATS" in result.stderr and "s3cr" not in result.stderr


def test_a_user_of_only_the_ponds_subjects_with_an_odd_password_is_enough(keep, start, start_edge, tmp_path):
    permissions = 'permissions: {publish: "millpond.main.>", subscribe: "millpond.main.>"}'
    (tmp_path / "nats.conf").write_text(
        f'authorization {{users: [{{user: "a@b", password: "p@:s/,w %", {permissions}}},'
        f'{{user: plain, password: "100%41%", {permissions}}}]}}')
    node = keep(Node("-c", tmp_path / "nats.conf"))
    url = node.url.replace("//", "//a%40b:p%40%3As%2F%2Cw%20%25@")
    origin, edge = start(*SMALL, "--nats", url), start_edge(node.url.replace("//", "//plain:100%41%@"))
    assert edge.do(DROP) and origin.heights().any()
    assert "already has an origin" in run("pond-server", "--port", 0, *SMALL, "--nats", url).stderr
    assert "Violation" not in node.log()


def test_servers_come_back_after_nats_has_refused_them_for_a_while(keep, start, start_edge):
    node = keep(Node("--auth", "right"))
    url = node.url.replace("//", "//right@")
    origin, edge = start(*SMALL, "--nats", url), start_edge(url)
    node.kill()
    with Node("--auth", "wrong", port=node.port):
        for server in origin, edge:
            server.wait_for_log("(?i)cannot use NATS .authorization")
    keep(Node("--auth", "right", port=node.port))
    wait_for(lambda: edge.post(DROP)[0] == 200, "the origin")
    assert origin.heights().any()


@pytest.mark.parametrize("flags, status, cause", [
    (["--pond", "east"], 2, "need --nats"), (["--nats", "127.0.0.1:1", "--pond", "a.b"], 2, "letters"),
    (["--nats", "127.0.0.1:1", "--nats-creds", "absent"], 2, "cannot read absent"),
    (["--nats", "127.0.0.1:1", "--edge", "--paused"], 2, "no water of its own"),
    (["--edge", "--nats", "127.0.0.1:x"], 1, "URLs like"), (["--edge", "--nats", "127.0.0.1:1," * 17], 1, "1 to 16")])
def test_wrong_flags_are_explained(flags, status, cause):
    result = run("pond-server", "--port", 0, *flags)
    assert result.returncode == status and cause in result.stderr, result.stderr


def test_the_origin_understands_an_edge_of_version_1(node, start):
    """The sample is a ping, a record of an unknown type, and a visitor's drop, from the edge 0x11."""
    origin, edge, records = start(*SMALL, "--nats", node.url), Client(node.port), {}
    edge.subscribe("millpond.main.edge.0000000000000011")
    wait_for(lambda: edge.is_heard("millpond.main.origin"), "the origin")
    edge.publish("millpond.main.origin", (SAMPLES / "edge-v1.bin").read_bytes())
    while len(records) < 2:
        for _, part in wait_for(edge.take, "an answer"):
            assert struct.unpack_from("<BQIBBHI", part)[:4] == (1, 0x11, len(records), 3)
            records[part[14], part[15]] = part[21:]
    assert struct.unpack("<ddQdBH", records[64, 0])[::2] == (1.5, 0, 1 | 8), "paused, and with format 2"
    assert records[65, 70][:11] == bytes(11) and json.loads(records[65, 70][11:]) == {"ok": True, "tick": 0}
    assert origin.heights().any()


def test_a_hung_nats_does_not_hold_up_the_origins_own_clients(node, start, start_edge):
    origin = start("--grid", "96x54", "--nats", node.url)
    edge = start_edge(node.url)
    origin.do({"op": "wave"})
    watcher, local = edge.connect(), origin.connect()
    watcher.subscribe()
    node.process.send_signal(signal.SIGSTOP)
    clocks, lost = [], None
    while not lost or clocks[-1] < lost + 3:  # libnats holds its lock for 2 s at each attempt
        clocks.append(local.do({"op": "ping"})["time"])
        assert edge.request("GET", "/metrics")[0] == 200 and clocks[-1] < clocks[0] + PATIENCE
        lost = lost or ("lost the connection" in origin.log() and clocks[-1])
        time.sleep(0.05)
    assert np.diff(clocks).max() < 1.5
    node.process.send_signal(signal.SIGCONT)
    wait_for(lambda: edge.post(DROP)[0] == 200, "the origin")


def test_an_edge_leaves_a_hung_node_after_the_wall_clock_is_set_back(keep, start, tmp_path):
    first, second, _ = keep(Cluster()).nodes
    start("--paused", "--grid", "32x18", "--nats", second.url)
    offset = tmp_path / "offset"
    offset.write_text("+0")
    edge = start("--edge", "--nats", first.url, env=faked_wall_clock(offset), program=RELEASE_SERVER)
    wait_until_serving(edge)
    (tmp_path / "draft").write_text("-1h")
    (tmp_path / "draft").replace(offset)
    time.sleep(2)  # for the ping that libnats had timed already
    first.process.send_signal(signal.SIGSTOP)
    edge.wait_for_log("(?s)lost the connection.*connected to NATS")
    wait_for(lambda: edge.post(DROP)[0] == 200, "the origin")
