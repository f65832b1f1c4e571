"""Slow links, and the small print of HTTP, WebSockets and TLS."""
import email.utils
import http.client
import json
import signal
import socket
import ssl
import subprocess
import time

import numpy as np
import pytest
import websocket
from PIL import Image

from support.certificates import make_certificate
from support.nats import Node
from support.osc import tuio
from support.pictures import data_url
from support.programs import FAKETIME, PATIENCE, RELEASE_SERVER, run, wait_for
from support.relay import Relay
from support.udp import packets

SMALL = "--paused", "--grid", "96x54"
HURRIED = {"LD_PRELOAD": FAKETIME, "FAKETIME": "+0 x15"}  # so that a minute's patience lasts four seconds


def exchange(pond, request):
    with pond.dial() as client:
        client.sendall(request)
        return client.makefile("rb").readline()


def test_a_picture_that_keeps_flowing_is_a_sign_of_life(start, keep, tmp_path):
    pond = start(*SMALL, env=HURRIED, program=RELEASE_SERVER)
    photo = Image.fromarray(np.random.default_rng(1).integers(0, 255, (500, 500, 3), np.uint8))
    photo.save(tmp_path / "photo.png")
    slow = keep(Relay(pond.port, rate=170000))  # six seconds each way
    for action in ["look", f"sky_picture={tmp_path / 'photo.png'}"], ["scene", "save", tmp_path / "scene.json"]:
        result = run(RELEASE_SERVER.with_name("pondctl"), "--url", slow.url, *action, env=HURRIED)
        assert result.returncode == 0, result.stderr
    assert json.loads((tmp_path / "scene.json").read_text())["commands"][1]["sky_picture"] == data_url(photo)


def test_a_viewer_that_stops_reading_skips_as_soon_with_tls_as_without(start, tmp_path):
    cert, key = make_certificate(tmp_path)
    ticks = []
    for scheme, flags in ("ws", []), ("wss", ["--tls-cert", cert, "--tls-key", key]):
        pond = start("--paused", "--grid", "32x18", *flags)
        viewer, operator = (websocket.create_connection(
            f"{scheme}://localhost:{pond.port}/ws", PATIENCE, sslopt={"ca_certs": cert}, http_no_proxy=["localhost"],
            sockopt=[(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)]) for _ in range(2))
        viewer.send('{"op": "subscribe"}{"op": "rain", "rate": 1000}')
        viewer.recv()
        metrics = ["curl", "-s", "--noproxy", "*", "--cacert", cert,
                   f"http{scheme[2:]}://localhost:{pond.port}/metrics"]
        while b"skips_total 0" in subprocess.check_output(metrics, timeout=PATIENCE):
            operator.send('{"op": "step", "ticks": 20}')
            tick = json.loads(operator.recv())["tick"]
        ticks.append(tick)
    assert ticks[1] <= 1.2 * ticks[0]


@pytest.mark.parametrize("target, header, size, status", [
    ("POST /api/commands", "", 1000, 100), ("POST /api/commands", "", 100000, 413),
    ("POST /api/command", "", 1000, 404), ("PUT /api/commands", "", 1000, 405),
    ("POST /api/commands", "Authorization: Bearer wrong\r\n", 1000, 401),
    ("POST /api/commands", "Origin: https://other.example\r\n", 1000, 403)])
def test_an_upload_that_will_be_refused_hears_so_before_it_starts(start, target, header, size, status):
    head = f"{target} HTTP/1.1\r\nHost: localhost\r\n{header}Expect: 100-continue\r\nContent-Length: {size}\r\n\r\n"
    assert int(exchange(start(*SMALL, "--public", "touch"), head.encode()).split()[1]) == status


def test_a_slow_upload_that_asked_nothing_hears_why_too(start):
    pond = start(*SMALL, "--public", "touch", env=HURRIED, program=RELEASE_SERVER)
    head = b"POST /api/commands HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000000\r\n\r\n"
    assert b" 413 " in exchange(pond, head + b"[")


def test_the_health_check_is_true_by_options_too(pond, start, keep):
    assert pond.request("OPTIONS", "/healthz")[0] == 200
    assert b" 503 " in exchange(start("--edge", "--nats", keep(Node()).url), b"OPTIONS /healthz HTTP/1.0\r\n\r\n")


def test_headers(pond):
    def get(encodings):
        connection = http.client.HTTPConnection("127.0.0.1", pond.port, PATIENCE)
        connection.request("GET", "/", headers={"Accept-Encoding": encodings})
        return connection.getresponse().headers
    assert abs(email.utils.parsedate_to_datetime(get("")["Date"]).timestamp() - time.time()) < PATIENCE
    for encodings, packed in ("gzip;q=0", None), ("br, gzip ; Q=0.000", None), ("gzip;q=0.5", "gzip"), (
            "br;q=0, gzip", "gzip"):
        assert get(encodings)["Content-Encoding"] == packed
    for head, status in [("1.1", 400), ("1.0", 200), ("1.1\r\nHost: localhost\r\nHost: localhost", 400),
                         ("1.1\r\nHost: localhost\r\nCookie: " + "a" * 17000, 431)]:
        assert int(exchange(pond, f"GET /healthz HTTP/{head}\r\n\r\n".encode()).split()[1]) == status


@pytest.mark.parametrize("frame, code", [(b'\x81\x0d{"op":"ping"}', 1002), (b"\x81\x83\0\0\0\0a\xffb", 1007),
                                         (b"\x01\x81\0\0\0\0\xed\x80\x82\0\0\0\0\xa0\x80", 1007),
                                         (b"\x88\x82\0\0\0\0\x03\xf4", 1000), (b"\x88\x82\0\0\0\0\x03\xf5", 1000)])
def test_close_codes_for_bad_frames_and_in_answer_to_1012_and_1013(pond, frame, code):
    connection = pond.connect()
    connection.socket.sock.sendall(frame)
    closing = connection.socket.recv_frame()
    assert closing.opcode == websocket.ABNF.OPCODE_CLOSE and int.from_bytes(closing.data[:2], "big") == code


def test_sighup_keeps_a_good_certificate_over_an_expired_one(start, tmp_path):
    cert, key = make_certificate(tmp_path)
    trust = ssl.create_default_context(cafile=cert)
    pond = start(*SMALL, "--tls-cert", cert, "--tls-key", key)
    make_certificate(tmp_path, days_ago=3)
    pond.process.send_signal(signal.SIGHUP)
    pond.wait_for_log("expired on .* the old certificate stays")
    connection = http.client.HTTPSConnection("localhost", pond.port, context=trust, timeout=PATIENCE)
    connection.request("GET", "/metrics")
    expiry = ssl.cert_time_to_seconds(connection.sock.getpeercert()["notAfter"])
    assert f"millpond_tls_certificate_expiry_seconds {expiry}\n" in connection.getresponse().read().decode()
    wait_for(lambda: expiry - time.time() < 2 * 24 * 3600 - 1.1, "less than two whole days to be left")
    connection.request("POST", "/api/commands", '{"op": "status"}')
    assert json.load(connection.getresponse())["certificate_days"] == 1
    assert "expired on" in start(*SMALL, "--tls-cert", cert, "--tls-key", key).log()


def test_localhost_is_both_addresses_and_ports_may_be_repeated(start):
    pond = start(*SMALL, "--listen", "localhost", "--tuio-port", 0, "--tuio-port", 0, "--grid", "64x36")
    assert "--grid is given more than once" in pond.log()
    with socket.create_connection(("::1", pond.port), PATIENCE) as client:
        client.sendall(b"GET /healthz HTTP/1.0\r\n\r\n")
        assert b" 200 " in client.recv(100)
    ports = [int(line.split()[-1]) for line in pond.log().splitlines() if "TUIO on UDP port" in line]
    for port in ports:
        for family, host in (socket.AF_INET, "127.0.0.1"), (socket.AF_INET6, "::1"):
            with socket.socket(family, socket.SOCK_DGRAM) as tracker:
                tracker.sendto(tuio(1, [1], [1, 0.5, 0.5]), (host, port))
    wait_for(lambda: packets(pond) == 4, "the trackers")
