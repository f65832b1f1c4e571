"""Roles, tokens, other sites, TLS and a proxy."""
import json
import re
import signal
import ssl

import pytest
import websocket

from support.certificates import make_certificate
from support.nginx import Nginx
from support.osc import message
from support.programs import run, wait_for
from support.udp import Sender

SMALL = "--paused", "--grid", "64x36"
DROP, CHANGE = {"op": "drop", "x": 0.5, "y": 0.5}, {"op": "look", "style": "heights"}


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


def post(pond, command, headers):
    return pond.request("POST", "/api/commands", json.dumps(command), headers)[0]


def test_listening_widely_makes_a_token_that_is_kept_and_never_shown(start, tmp_path):
    pond = start(*SMALL, "--listen", "0.0.0.0", "--state", tmp_path)
    token = pond.token()
    assert (tmp_path / "control.token").stat().st_mode & 0o777 == 0o600 and len(token) == 40
    assert [post(pond, DROP, {}), post(pond, CHANGE, {}), post(pond, CHANGE, bearer(token))] == [200, 401, 200]
    for wrong in token[:-1], token + "0", token[:-1] + "x", "":
        assert post(pond, CHANGE, bearer(wrong)) == 401
    assert "control role" in pond.ctl("pattern", "on").stderr
    assert pond.ctl("pattern", "on", "--token-file", tmp_path / "control.token").returncode == 0
    assert pond.ctl("pattern", "off", env={"MILLPOND_TOKEN": token}).returncode == 0
    assert "token is wrong" in pond.ctl("status", env={"MILLPOND_TOKEN": "x" * 20}).stderr
    pond.stop()
    assert token not in pond.log()
    again = start(*SMALL, "--state", tmp_path)
    assert again.token() == token and post(again, CHANGE, {}) == 401


def test_each_role_may_do_just_what_the_table_says(start, tmp_path):
    pond = start(*SMALL, "--public", "none", "--state", tmp_path)
    ranks = ["none", "view", "touch", "control"]
    needs = dict(re.findall(r"### (\w+)\n\n.*Role: (\w+)\.", run("pondctl", "commands").stdout))
    assert {op for op, role in needs.items() if role != "control"} == {
        "drop", "touch", "stroke", "wait", "subscribe", "status", "picture", "probe", "ping", "login", "bodies",
        "preview", "feed", "visit", "release", "koi"}
    for rank, role in enumerate(ranks):
        connection, headers = pond.connect(), bearer(pond.token(role)) if rank else {}
        assert not rank or connection.do({"op": "login", "token": pond.token(role)})["role"] == role
        for op, needed in needs.items():
            code = connection.ask({"op": op, "nonsense": 1})["error"]["code"]
            assert code == ("unknown_key" if rank >= ranks.index(needed) else "forbidden" if rank else "unauthorized")
        for path in "/api/state", "/api/heights.npy", "/metrics":
            assert pond.request("GET", path, headers=headers)[0] == (200 if rank else 401)
    assert pond.request("GET", "/healthz")[0] == pond.request("GET", "/")[0] == 200


def test_osc_has_the_touch_role_unless_given_more(start, keep):
    for flags, style in ([], "pool"), (["--udp-role", "control"], "ocean"):
        pond = start(*SMALL, "--public", "touch", "--osc-port", 0, *flags).become_operator()
        osc = keep(Sender(pond, "OSC"))
        osc.send(message("/pond/look/style", "ocean"))
        osc.send(message("/pond/drop", 0.5, 0.5))
        wait_for(lambda: pond.heights().any(), "the drop")
        assert pond.commands()[1]["style"] == style


def test_other_sites_and_names_are_kept_out(start):
    pond = start(*SMALL, "--allow-origin", "https://museum.example", "--allow-host", "pond.example")
    for origin, welcome in [(f"http://{pond.url}", True), ("https://museum.example", True), ("null", False),
                            ("http://museum.example", False), ("https://museum.example.evil.example", False),
                            ("http://127.0.0.1:1", False)]:
        assert post(pond, DROP, {"Origin": origin}) == (200 if welcome else 403), origin
        try:
            assert pond.connect(origin=origin).do(DROP) and welcome
        except websocket.WebSocketBadStatusException as refusal:
            assert refusal.status_code == 403 and not welcome
    for host, status in ("POND.example:80", 200), ("localhost", 200), ("[::1]:5", 200), ("evil.example", 403):
        assert pond.request("GET", "/api/state", headers={"Host": host})[0] == status
    with pytest.raises(websocket.WebSocketBadStatusException):
        pond.connect(host="evil.example", origin="http://evil.example")
    with pond.dial() as raw:
        raw.sendall(b"OPTIONS /api/commands HTTP/1.1\r\nHost: localhost\r\nOrigin: https://museum.example\r\n\r\n")
        assert b"Access-Control-Allow-Origin: https://museum.example\r\n" in raw.makefile("rb").read()


def test_tls_is_verified(start, tmp_path):
    cert, key = make_certificate(tmp_path)
    other, other_key = make_certificate(tmp_path, "other.example")
    pond, impostor = (start(*SMALL, "--tls-cert", pair[0], "--tls-key", pair[1])
                      for pair in [(cert, key), (other, other_key)])

    def ask(server, *arguments):
        return run("pondctl", "--url", f"https://localhost:{server.port}", *arguments)
    assert ask(pond, "--ca", cert, "capture", "--until-tick", 0, "--out", tmp_path / "a.npy").returncode == 0
    for result in ask(pond, "status"), ask(pond, "status", "--ca", other), ask(impostor, "status", "--ca", other):
        assert result.returncode == 1 and "certificate" in result.stderr, result.stderr
    for pair in (cert, other_key), (cert, tmp_path / "none"):
        result = run("pond-server", "--port", 0, "--tls-cert", pair[0], "--tls-key", pair[1])
        assert result.returncode == 1 and "--tls-key" in result.stderr


def test_sighup_reloads_the_certificate_and_a_bad_one_changes_nothing(start, tmp_path):
    cert, key = make_certificate(tmp_path)
    pond = start(*SMALL, "--tls-cert", cert, "--tls-key", key)
    viewer = websocket.create_connection(f"wss://localhost:{pond.port}/ws", sslopt={"ca_certs": str(cert)},
                                         http_no_proxy=["localhost"])
    first = cert.read_text()
    key.write_text("half written")
    pond.process.send_signal(signal.SIGHUP)
    pond.wait_for_log("--tls-key.*the old certificate stays")
    assert ssl.get_server_certificate(("127.0.0.1", pond.port)) == first
    make_certificate(tmp_path)
    pond.process.send_signal(signal.SIGHUP)
    pond.wait_for_log("reloaded the TLS certificate")
    assert ssl.get_server_certificate(("127.0.0.1", pond.port)) == cert.read_text() != first
    viewer.send(json.dumps(DROP))
    assert json.loads(viewer.recv())["ok"]


def test_the_nginx_recipe_under_a_sub_path(start, keep, browser, tmp_path):
    pond = start(*SMALL, "--trust-proxy")
    url = keep(Nginx(pond, tmp_path)).url
    assert "control role" in run("pondctl", "--url", url, "pattern", "on").stderr
    pond.become_operator().do({"op": "look", "style": "heights"})
    browser.open(f"{url}admin?quality=lowest", (600, 400))
    wait_for(browser.find("#token").is_displayed, "the form")
    browser.find("#token").send_keys(pond.token() + "\n")
    wait_for(lambda: browser.run("return document.querySelector('#viewer-count')?.textContent") == "(1)", "the page")
    browser.run("location.hash = 'expert'")
    wait_for(browser.find("#add-wave").is_displayed, "the panel")
    browser.find("#add-wave").send_keys(" ")
    wait_for(lambda: pond.commands()[2:], "the wave")
    browser.open(url.rstrip("/"))
    browser.wait_for_water()
    assert not browser.complaints()


def test_a_proxy_names_the_visitor_only_if_it_is_trusted(start):
    for flags, address in (["--trust-proxy"], "192.0.2.7"), (["--public", "touch"], "127.0.0.1"):
        pond = start(*SMALL, *flags).become_operator()
        visitor = pond.connect(header=["X-Forwarded-For: 198.51.100.1, 192.0.2.7"])
        visitor.subscribe()
        assert pond.do({"op": "viewers"})["list"][0]["address"] == address
