"""HTTP as real clients use it: kept alive, back to back, cut off, and on a busy machine."""
import http.client
import json
import re
import socket
import ssl
import subprocess
from typing import NamedTuple

import pytest

from support import conversations
from support.certificates import make_certificate
from support.conversations import CLOSE, HANDSHAKE, TEXT, frame, post, read_frame, read_response, request
from support.nginx import Nginx
from support.programs import PATIENCE, Process, Server, environment, wait_for

SMALL = "--paused", "--grid", "96x54"
NODE_CLIENT = """
const [url, count] = process.argv.slice(1);
const http = require(url.split(":")[0]);
const agent = new http.Agent({ keepAlive: true, maxSockets: 4, family: 4 });  // Node 18 would try only ::1
const ask = (req) => new Promise((resolve) => {
  const call = http.request(url, { method: "POST", agent }, (answer) => answer.on("data", resolve));
  call.write(JSON.stringify({ op: "status", req }));  // which makes it chunked
  call.end();
});
Promise.all(Array.from({ length: count }, (_, req) => ask(req))).then((replies) => {
  console.log(JSON.stringify(replies.map((reply) => JSON.parse(reply).req)));
  agent.destroy();
});
"""


class Way(NamedTuple):
    pond: Server
    url: str
    cert: str = ""

    @property
    def tls(self):
        return ssl.create_default_context(cafile=self.cert) if self.cert else None

    def dial(self):
        return self.tls.wrap_socket(self.pond.dial(), server_hostname="localhost") if self.cert else self.pond.dial()


@pytest.fixture
def way(request, start, keep, tmp_path):
    if request.param == "tls":
        cert, key = make_certificate(tmp_path)
        pond = start(*SMALL, "--tls-cert", cert, "--tls-key", key)
        return Way(pond, f"https://localhost:{pond.port}/", str(cert))
    pond = start(*SMALL)
    return Way(pond, f"http://{keep(Nginx(pond, tmp_path)).url if request.param == 'nginx' else pond.url + '/'}")


direct = pytest.mark.parametrize("way", ["plain", "tls"], indirect=True)


def output(*command, **variables):
    return subprocess.run(command, capture_output=True, text=True, timeout=2 * PATIENCE, check=True,
                          env=environment(no_proxy="*", **variables)).stdout


@direct
def test_random_conversations_get_every_answer_and_leave_nothing_behind(way):
    before = way.pond.descriptors()
    conversations.play(way.pond, range(400), way.tls)
    wait_for(lambda: way.pond.descriptors() <= before, "the sockets to close")


@pytest.mark.parametrize("way", ["plain", "tls", "nginx"], indirect=True)
def test_curl_node_and_wrk_in_loops_on_a_busy_machine(way, tmp_path):
    url, trust = f"{way.url}api/commands", ["--cacert", way.cert] if way.cert else []
    hogs = [Process("/usr/bin/timeout", 4 * PATIENCE, "sha256sum", "/dev/zero") for _ in range(2)]
    try:
        replies = output("curl", "-sS", "--fail-early", *trust, "-d", '{"op":"step"}', "-w", " %{num_connects}\n",
                         f"{url}?[1-500]").splitlines()
        assert replies == [f'{{"ok":true,"tick":{tick}}} {int(tick == 1)}' for tick in range(1, 501)]
        assert json.loads(output("node", "-e", NODE_CLIENT, url, "300", NODE_EXTRA_CA_CERTS=way.cert)) == [*range(300)]
        if "/pond/" in url:
            assert way.pond.metric("connections") > 1, "nginx keeps its connections to the pond"
        (tmp_path / "post.lua").write_text('wrk.method = "POST"; wrk.body = [[{"op": "status"}]]')
        load = output("wrk", "-t1", "-c20", "-d2s", "--timeout", "20s", "-s", tmp_path / "post.lua",
                      url.replace("localhost", "127.0.0.1"))
        assert int(re.search(r"(\d+) requests in", load)[1]) > 20 and "errors" not in load and "Non-2xx" not in load
    finally:
        for hog in hogs:
            hog.process.terminate()
            hog.wait()


def test_one_http_connection_serves_many_requests(pond):
    connection = http.client.HTTPConnection("127.0.0.1", pond.port, timeout=PATIENCE)
    ports = set()
    for tick in range(1, 200):
        for method, path, body, expected in [
                ("POST", "/api/commands", b'{"op": "step"}', b'"tick":%d' % tick), ("HEAD", "/api/state", None, b""),
                ("POST", "/nowhere", b"x" * 50000, b"not_found"), ("GET", "/api/heights.npy", None, b"NUMPY")]:
            connection.request(method, path, body)
            ports.add(connection.sock.getsockname())
            assert expected in connection.getresponse().read()
    assert len(ports) == 1


@pytest.mark.parametrize("options", [[], ["--http2"], ["--http1.0"], ["-H", "Transfer-Encoding: chunked"],
                                     ["-H", "Expect: 100-continue"]])
def test_curl_in_its_many_moods(pond, options):
    reply = output("curl", "-sS", *options, "-d", '{"op": "step", "ticks": 2}', f"{pond.url}/api/commands")
    assert json.loads(reply) == {"ok": True, "tick": 2}


@direct
def test_a_client_that_half_closes_gets_even_a_slow_reply_whole(way):
    with way.dial() as client, client.makefile("rb") as file:
        client.sendall(post(b'[{"op": "set", "grid": [320, 180], "damping": 0}, {"op": "drop", "x": 0.5, "y": 0.5},'
                            b'{"op": "step", "ticks": 1500}]'))
        socket.socket.shutdown(client, socket.SHUT_WR)
        assert json.loads(read_response(file)[2]) == {"ok": True, "tick": 1500}


@direct
def test_a_viewer_that_reads_late_gets_a_large_message_whole(way):
    with way.dial() as client, client.makefile("rb") as file:
        client.sendall(request("GET", "/ws", HANDSHAKE))
        assert read_response(file)[0] == 101
        points = [[index / 1024, 0.123456789] for index in range(1024)]
        client.sendall(frame(TEXT, json.dumps({"op": "obstacle", "points": points}).encode()))
        client.sendall(frame(TEXT, b'{"op": "state"}') * 200)
        replies = [json.loads(read_frame(file)[1]) for _ in range(201)]
        assert all(reply["scene"]["commands"][2]["points"] == points for reply in replies[1:])


@direct
def test_websockets_get_a_close_frame_at_shutdown(way):
    clients = [way.dial() for _ in range(3)]
    files = [client.makefile("rb") for client in clients]
    for client, file in zip(clients, files):
        client.sendall(request("GET", "/ws", HANDSHAKE) + frame(TEXT, b'{"op": "ping"}'))
        assert read_response(file)[0] == 101 and read_frame(file)[0] == TEXT
    clients[0].sendall(frame(TEXT, b'{"op": "subscribe"}'))
    wait_for(lambda: len(files[0].peek()), "the reply")
    way.pond.stop()
    for file in files:
        while (message := read_frame(file))[0] != CLOSE:
            pass
        assert message[1] == (1001).to_bytes(2, "big")
