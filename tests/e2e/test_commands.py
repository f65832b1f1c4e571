"""Commands, replies and refusals, over HTTP and WebSockets."""
import json

import numpy as np
import pytest
import websocket
from PIL import Image

from support.pictures import data_url
from support.programs import PATIENCE, wait_for

DROP = {"op": "drop", "x": 0.5, "y": 0.5}

BAD = [
    (b'', "bad_json", ["empty"]),
    (b'{"op": "drop", "x": 0.5', "bad_json", ["line 1", "closing bracket"]),
    (b'{"op": "pause"} junk', "bad_json", ["column 17", "junk"]),
    (b'{"op": "drop" "x": 0.5}', "bad_json", ["column 15"]),
    (b"{'op': 'pause'}", "bad_json", ["double quotes"]),
    (b'{"op": "drop", "x": NaN, "y": 0}', "bad_json", ['"x"', "finite"]),
    (b'{"op": "drop", "x": 0.1, "x": 0.2, "y": 0}', "bad_json", ['"x"', "twice"]),
    (b'{"op": "wave", "name": "a\\u0000b"}', "bad_json", ["escape"]),
    (b'{"op": "wave", "name": "caf\xe9"}', "bad_json", ["UTF-8", "column 28"]),
    (b'[' * 5000, "bad_json", ["16 levels"]),
    (b'42', "wrong_type", ["object"]),
    (b'{"x": 1}', "missing_key", ['"op"', "drop"]),
    (b'{"op": "dorp"}', "unknown_op", ['did you mean "drop"', "subscribe"]),
    (b'{"op": "drop", "x": 0, "y": 0, "radious": 1}', "unknown_key", ['"radious"', 'did you mean "radius"', "depth"]),
    (b'{"op": "drop", "X": 0, "y": 0}', "unknown_key", ['"X"', 'did you mean "x"']),
    (b'{"op": "drop", "x": 0}', "missing_key", ['"y"', "from 0 to 1"]),
    (b'{"op": "drop", "x": "0.5", "y": 0}', "wrong_type", ['"x"', "a number from 0 to 1"]),
    (b'{"op": "drop", "x": 640, "y": 0}', "out_of_range", ['"x"', "from 0 to 1", "640", "pixels"]),
    (b'{"op": "drop", "x": 0, "y": 0, "depth": 1e999}', "out_of_range", ['"depth"', "finite"]),
    (b'{"op": "touch", "phase": "hover", "x": 0, "y": 0}', "out_of_range", ['"phase"', '"down", "move" or "up"']),
    (b'{"op": "touch", "phase": "down"}', "missing_key", ['"x"']),
    (b'{"op": "step", "ticks": 1.5}', "wrong_type", ['"ticks"', "whole number"]),
    (b'[{"op": "resume"}, {"op": "step"}]', "conflict", ["command 2", "pause"]),
    (b'[{"op": "step", "ticks": 36000}, {"op": "step"}]', "limit", ["36000"]),
    (b'{"op": "set", "speed": 50, "grid": [4096, 8]}', "out_of_range", ['"size"']),
    (b'{"op": "set", "speed": 50, "grid": [2048, 1152]}', "out_of_range", ['"speed"', "at most"]),
    (b'{"op": "set", "size": [4, 4], "grid": [100, 50]}', "out_of_range", ["square", "100 x 100"]),
    (b'{"op": "wave", "wavelength": 0.01}', "out_of_range", ['"wavelength"', "bump"]),
    (b'{"op": "wave", "amplitude": 10.0}', "out_of_range", ['"amplitude"', '"tolerance"']),
    (b'{"op": "remove", "name": "kpet"}', "not_found", ['did you mean "kept"']),
    (b'{"op": "look", "water_colour": "bluish"}', "out_of_range", ['"water_colour"', "#3080a0"]),
    (b'{"op": "look", "floor_picture": "floor.png"}', "wrong_type", ['"floor_picture"', "data:"]),
    (b'{"op": "look", "sky_picture": "data:image/png;base64,R0lGODlh"}', "wrong_type", ["PNG", "JPEG"]),
    (b'{"op": "look", "sky_picture": "data:image/png;base64,iVBORw0KGgoA"}', "bad_request", ["damaged"]),
    (b'{"op": "look", "sky_picture": "data:image/jpeg;base64,/9j/4AAQ"}', "bad_request", ["JPEG"]),
    (json.dumps({"op": "obstacle", "picture": data_url(Image.new("1", (16385, 1)))}).encode(), "too_large", ["16384"]),
    (json.dumps([{"op": "obstacle", "picture": data_url(Image.new("1", (1, 1)))}] * 5).encode(), "limit", ["4 masks"]),
    (b'{"op": "picture", "name": "sky"}', "not_found", ["picture"]),
    (b'{"op": "obstacle", "shape": "circle", "width": 1}', "unknown_key", ['"width"', "rectangle"]),
    (b'{"op": "obstacle", "points": [[0, 0], [1, 1]]}', "missing_key", ["at least 3"]),
    (b'{"op": "obstacle", "name": "kept"}', "conflict", ["wave"]),
    (b'{"op": "stroke", "points": [[0, 0], [640, 1]]}', "out_of_range", ['"points"', "pixels"]),
    (json.dumps([{"op": "stroke", "points": [[0, 0], [1, 1]]}] * 65).encode(), "limit", ["64"]),
    (b'{"op": "pause", "req": {}}', "wrong_type", ['"req"']),
    (json.dumps({"op": "wave", "name": "\u00e9" * 40}, ensure_ascii=False).encode(), "out_of_range", ["64 bytes"]),
    (json.dumps({"op": "pause", "x" + "\u20ac" * 40: 1}, ensure_ascii=False).encode(), "unknown_key", ["\u20ac"]),
    (json.dumps([{"op": "wave"}] * 32).encode(), "limit", ["32"]),
    (json.dumps([{"op": "touch", "id": i, "phase": "down", "x": 0, "y": 0} for i in range(1025)]).encode(),
     "limit", ["1024"]),
    (json.dumps([{"op": "status"}] * 10001).encode(), "too_large", ["10000"]),
    (b'{"op": "pause"}' + b" " * 3_000_000, "too_large", ["1048576"]),
]


def test_bad_input_is_explained_and_harms_nothing(pond):
    connection = pond.connect()
    connection.do({"op": "wave", "name": "kept"}, {"op": "touch", "id": 7, "phase": "down", "x": 0.1, "y": 0.5})
    connection.subscribe()
    state, heights = pond.state(), pond.heights("total")
    for message, code, words in BAD:
        status, reply = pond.post(message)
        is_text = message.decode(errors="ignore").encode() == message  # or a WebSocket could not carry it
        assert 400 <= status < 500 and (not is_text or connection.ask(message) == reply)
        assert reply["ok"] is False and reply["error"]["code"] == code, reply
        assert all(word in reply["error"]["message"] for word in words), reply
    connection.socket.send_binary(b'{"op": "resume"}')
    assert "text" in connection.reply()["error"]["message"]
    assert pond.state() == state and np.array_equal(pond.heights("total"), heights)
    connection.take_frames()
    connection.do({"op": "touch", "id": 7, "phase": "move", "x": 0.9, "y": 0.5})
    assert pond.heights()[54, 96] < -0.004 and connection.frames


def test_a_batch_is_applied_whole_or_not_at_all(pond):
    state = pond.state()
    status, reply = pond.post([DROP, {"op": "wave"}, {"op": "step"}, {"op": "remove", "name": "b", "req": 4}, DROP])
    assert status == 404 and reply["req"] == 4 and "command 4" in reply["error"]["message"]
    assert pond.state() == state and not pond.heights("total").any()
    lines = "\n".join(map(json.dumps, [DROP, {"op": "step", "ticks": 3}, {"op": "wave"}, {"op": "step", "req": "x"}]))
    assert pond.post(lines.encode()) == (200, {"ok": True, "tick": 4, "req": "x"})


def test_replies_keep_their_order_in_a_flood(pond):
    connection = pond.connect()
    for number in range(600):
        connection.send({"op": "status" if number % 3 else "nonsense", "req": number})
    assert [connection.reply()["req"] for _ in range(600)] == list(range(600))


def test_a_message_may_come_in_fragments(pond):
    connection = pond.connect()
    text = json.dumps([DROP] * 900 + [{"op": "status", "req": "\u00e9"}], ensure_ascii=False).encode()
    pieces = [text[:5], text[5:-4], text[-4:]]
    for index, piece in enumerate(pieces):
        connection.socket.send_frame(websocket.ABNF.create_frame(piece, 0 if index else 1, index == 2))
    assert connection.reply()["req"] == "\u00e9"


def test_time_runs_and_pauses(start):
    pond = start("--grid", "64x36")
    wait_for(lambda: pond.state()["tick"] > 10, "ticks")
    paused = pond.do({"op": "pause"})["tick"]
    clock = pond.status()["time"]
    wait_for(lambda: pond.status()["time"] > clock + 0.2, "the clock")
    assert pond.step(5) == paused + 5 and pond.state()["paused"]
    pond.do({"op": "resume"})
    wait_for(lambda: pond.state()["tick"] > paused + 10, "more ticks")


def test_a_long_step_starves_nobody(start):
    pond = start("--paused")
    stepping, other = pond.connect(), pond.connect()
    stepping.send([{"op": "set", "damping": 0}, DROP, {"op": "step", "ticks": 36000}])
    wait_for(lambda: pond.state()["tick"] > 0, "the step to begin")
    assert pond.request("GET", "/healthz")[0] == 200
    assert other.subscribe() and 0 < other.do({"op": "status"})["tick"] < 36000


def test_routes(pond):
    assert pond.request("GET", "/healthz") == (200, b'{"ok":true}\n')
    for method, path, status, word in [
            ("GET", "/nowhere", 404, "/api/state"), ("GET", "/api/commands", 405, "POST"),
            ("POST", "/api/state", 405, "GET"), ("DELETE", "/healthz", 405, "GET"), ("GET", "/ws", 400, "WebSocket"),
            ("GET", "/api/heights.npy?layer=foam", 400, "swell"), ("POST", "/api/commands", 400, "empty")]:
        found, body = pond.request(method, path)
        assert found == status and word in json.loads(body)["error"]["message"]
    assert "/ws" in pond.post({"op": "subscribe"})[1]["error"]["message"]
    with pytest.raises(websocket.WebSocketBadStatusException, match="404"):
        websocket.create_connection(f"ws://{pond.url}/other", timeout=PATIENCE, http_no_proxy=["127.0.0.1"])
