"""The operator's page, used as on a phone or at a desk."""
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

from support.programs import wait_for

SIZES = {"phone": (375, 740), "desktop": (1200, 800)}


class OperatorPage:
    def __init__(self, browser, pond, device="desktop", fragment="#status"):
        self.browser, self.pond, self.is_phone = browser, pond, device == "phone"
        self.find, self.run = browser.find, browser.run
        browser.open(f"{pond.url}/admin?quality=lowest{fragment}", SIZES[device], phone=self.is_phone)
        wait_for(lambda: self.find("#viewer-count").get_property("textContent"), "the page")

    def shown(self, selector):
        """Waits for it, and scrolls to it."""
        script = "return [...document.querySelectorAll(arguments[0])].find((each) => each.checkVisibility())"
        element = wait_for(lambda: self.run(script, selector), selector)
        self.run("arguments[0].scrollIntoView({block: 'center'})", element)
        return element

    def go(self, task):
        self.press(f"#tabs [href='#{task}']")
        self.shown(f"#panel-{task}")

    def place(self, selector, x=0.5, y=0.5):
        """In the window, of that share of an element."""
        box = self.run("return arguments[0].getBoundingClientRect()", self.shown(selector))
        return box["x"] + x * box["width"], box["y"] + y * box["height"]

    def drag(self, start, by=(0, 0)):
        """By so many pixels, with a real finger or the mouse."""
        path = [(start[0] + by[0] * part / 4, start[1] + by[1] * part / 4) for part in range(5 if any(by) else 1)]
        if self.is_phone:
            for index, point in enumerate(path):
                self.browser.fingers("touchMove" if index else "touchStart", point)
            self.browser.fingers("touchEnd")
            return
        moves = [("mouseMoved", at) for at in path[1:]]
        for kind, (x, y) in [("mousePressed", start), *moves, ("mouseReleased", path[-1])]:
            self.browser.devtools("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def press(self, selector):
        element = self.shown(selector)
        wait_for(element.is_enabled, selector)
        element.click()

    def type(self, selector, text):
        self.shown(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, str(text), Keys.TAB)

    def choose(self, selector, text):
        wait_for(lambda: text in self.shown(selector).text, text)
        Select(self.shown(selector)).select_by_visible_text(text)

    def expect(self, selector, text):
        wait_for(lambda: text in self.find(selector).text, f"{text!r} in {selector}")

    def item(self, name):
        commands = self.pond.do({"op": "state", "parts": True, "pictures": False})["scene"]["commands"]
        return next((each for each in commands if each.get("name", each["op"]) == name), {})

    def check_fit(self):
        assert self.run("return document.documentElement.scrollWidth <= innerWidth && visualViewport.scale == 1")
        assert not self.find("#refusal").text and not self.browser.complaints()
