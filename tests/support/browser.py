"""Real headless Chromium, kept to the pages that the tests serve on loopback."""
import base64
import contextlib
import io
import os
import re
import shutil

import numpy as np
from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

from support.programs import PATIENCE, Stoppable, wait_for

FLAGS = ["--headless=new", "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--no-proxy-server",
         "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic",
         "--no-first-run", "--disable-dev-shm-usage", "--hide-scrollbars",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"]


class Page:
    """What can be asked of the visitor's page in any browser that can `run` a script."""

    def wait_for_water(self):
        wait_for(lambda: self.run("return window.pond?.ripples() != null"), "water in the browser")

    def ripples(self):
        tick, rows, data = self.run("""
            const found = pond.ripples();
            const bytes = new Uint8Array(found.heights.buffer);
            return [found.tick, found.rows, btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))]""")
        return tick, np.frombuffer(base64.b64decode(data), np.float32).reshape(rows, -1)


class Browser(Page, Stoppable):
    def __init__(self, *flags):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in [*FLAGS, *flags, *(["--no-sandbox"] if os.geteuid() == 0 else [])]:
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        options.ignore_local_proxy_environment_variables()
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        self.driver.set_script_timeout(PATIENCE)

    @contextlib.contextmanager
    def fresh_tab(self):
        """Emulation and injected scripts end with it, as do any other tabs that were opened."""
        first = self.driver.current_window_handle
        self.driver.switch_to.new_window("tab")
        try:
            yield
        finally:
            for handle in set(self.driver.window_handles) - {first}:
                self.driver.switch_to.window(handle)
                self.driver.close()
            self.driver.switch_to.window(first)
            self.complaints()

    def devtools(self, method, **parameters):
        return self.driver.execute_cdp_cmd(method, parameters)

    def pretend_no_simd(self):
        self.devtools("Page.addScriptToEvaluateOnNewDocument", source="WebAssembly.validate = () => false")

    def resize(self, size, density=1, phone=False):
        self.devtools("Emulation.setDeviceMetricsOverride", width=size[0], height=size[1], deviceScaleFactor=density,
                      mobile=phone)
        self.devtools("Emulation.setTouchEmulationEnabled", enabled=phone, maxTouchPoints=5)

    def open(self, url, size=(320, 180), **screen):
        self.resize(size, **screen)
        self.driver.get(url if "://" in url else f"http://{url}")

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def find(self, selector):
        return wait_for(lambda: self.driver.find_elements("css selector", selector), selector)[0]

    def pixels(self):
        return np.asarray(Image.open(io.BytesIO(self.driver.get_screenshot_as_png())).convert("RGB"), float)

    def fingers(self, phase, *points):
        self.devtools("Input.dispatchTouchEvent", type=phase,
                      touchPoints=[{"x": x, "y": y, "id": index} for index, (x, y) in enumerate(points)])

    def complaints(self):
        """What the console holds beyond chatter: exceptions, refused loads, GL errors and damaged frames."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if entry["level"] == "SEVERE" or re.search("INVALID|keyframe", entry["message"])]

    def stop(self):
        self.driver.quit()
