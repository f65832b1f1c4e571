"""Real Firefox and WebKit, on an X server. Their proxy is a closed port of loopback, so they reach nothing else."""
import glob
import itertools
import json
import os
import signal
import subprocess
import tempfile
import urllib.request
from pathlib import Path

import websocket

from support.browser import Page
from support.programs import PATIENCE, Stoppable, free_port, is_listening, wait_for


def finger_actions(points):
    moves = [{"type": "pointerMove", "x": x, "y": y} for x, y in points]
    actions = [moves[0], {"type": "pointerDown", "button": 0}, *moves[1:], {"type": "pointerUp", "button": 0}]
    return [{"type": "pointer", "id": "mouse", "actions": actions}]


class OtherBrowser(Page, Stoppable):
    def __init__(self):
        self.home, self.port, self.no_proxy = tempfile.TemporaryDirectory(), free_port(), free_port()

    def launch(self, screen, *command, **env):
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                                        start_new_session=True,
                                        env={"PATH": os.environ["PATH"], "HOME": self.home.name,
                                             "DISPLAY": screen.display, "GALLIVM_PERF": "nopt", **env})
        wait_for(lambda: is_listening(self.port), command[0])

    def stop(self):
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait(PATIENCE)


class Firefox(OtherBrowser):
    """By WebDriver BiDi, since Debian has no geckodriver."""

    def __init__(self, screen):
        super().__init__()
        preferences = {"network.proxy.type": 1, "network.proxy.socks": "127.0.0.1",
                       "network.proxy.socks_port": self.no_proxy,
                       "network.proxy.socks5_remote_dns": True, "network.proxy.failover_direct": False,
                       "network.proxy.allow_bypass": False, "network.dns.disabled": True, "network.trr.mode": 5,
                       "webgl.force-enabled": True}
        Path(self.home.name, "user.js").write_text(
            "".join(f"user_pref({json.dumps(key)}, {json.dumps(value)});\n" for key, value in preferences.items()))
        self.launch(screen, "firefox-esr", "--profile", self.home.name, "--remote-debugging-port", str(self.port),
                    "--width", "500", "--height", "400", "about:blank")
        self.socket = websocket.create_connection(f"ws://127.0.0.1:{self.port}/session", 2 * PATIENCE,
                                                  suppress_origin=True, http_no_proxy=["127.0.0.1"])
        self.numbers = itertools.count()
        self.call("session.new", capabilities={})
        self.tab = self.call("browsingContext.getTree")["contexts"][0]["context"]

    def call(self, method, **parameters):
        number = next(self.numbers)
        self.socket.send(json.dumps({"id": number, "method": method, "params": parameters}))
        while (answer := json.loads(self.socket.recv())).get("id") != number:
            pass
        assert answer["type"] == "success", answer
        return answer["result"]

    def open(self, url):
        self.call("browsingContext.navigate", context=self.tab, url=f"http://{url}", wait="complete")

    def run(self, script):
        found = self.call("script.evaluate", target={"context": self.tab}, awaitPromise=True,
                          expression=f"(async () => {{ {script} }})().then((value) => JSON.stringify(value ?? null))")
        assert found["type"] == "success", found
        return json.loads(found["result"]["value"])

    def drag(self, *points):
        self.call("input.performActions", context=self.tab, actions=finger_actions(points))


class WebKit(OtherBrowser):
    def __init__(self, screen):
        super().__init__()
        proxy = f"http://127.0.0.1:{self.no_proxy}"
        # Its sandbox needs user namespaces, which a container may lack.
        self.launch(screen, "WebKitWebDriver", f"--port={self.port}", WEBKIT_DISABLE_SANDBOX_THIS_IS_DANGEROUS="1",
                    http_proxy=proxy, https_proxy=proxy, no_proxy="127.0.0.1")
        options = {"binary": glob.glob("/usr/lib/*/webkit2gtk-4.1/MiniBrowser")[0],
                   "args": ["--automation", "--geometry=500x350"]}
        self.session = "session"
        capabilities = {"alwaysMatch": {"webkitgtk:browserOptions": options}}
        self.session += "/" + self.call("", capabilities=capabilities)["sessionId"]

    def call(self, path, **parameters):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(f"http://127.0.0.1:{self.port}/{self.session}{path}", json.dumps(parameters).encode(),
                         2 * PATIENCE) as answer:
            return json.load(answer)["value"]

    def open(self, url):
        self.call("/url", url=f"http://{url}")

    def run(self, script):
        return self.call("/execute/sync", script=script, args=[])

    def drag(self, *points):
        self.call("/actions", actions=finger_actions(points))
