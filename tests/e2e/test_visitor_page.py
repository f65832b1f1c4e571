"""A visit from an emulated phone, from arriving to a koi of one's own; and the operator's part in it."""
import json
import subprocess

import numpy as np
import pytest
from PIL import Image
from selenium.webdriver import ActionChains, Keys

from support import koi
from support.programs import PATIENCE, ROOT, wait_for

PHONE = (300, 540)
MARKUP = '<img src=x onerror="window.run=1">'
NO_WEBGL = """const real = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (kind) {
        return kind === "2d" ? real.call(this, kind) : null;
    };"""
TABLE = """
    globalThis.location = {search: ""};
    Object.defineProperty(globalThis, "navigator", {value: {languages: ["nl", "pt-BR", "en"]}});
    const {LANGUAGES, WORDS, language} = await import(`data:text/javascript,${encodeURIComponent(process.argv[1])}`);
    console.log(JSON.stringify([LANGUAGES, WORDS, language]));"""


@pytest.fixture
def pond(start):
    server = start("--paused", "--grid", "96x54")
    server.do({"op": "look", "style": "heights"}, {"op": "fish", "count": 1}, {"op": "set", "visitor_koi": True})
    return server


def says(browser, selector, words):
    wait_for(lambda: words in browser.find(selector).text, words)


def press(browser, selector):
    wait_for(lambda: browser.find(selector).is_displayed(), selector)
    browser.find(selector).click()


def tap(browser, x, y):
    browser.fingers("touchStart", (x, y))
    browser.fingers("touchEnd")


def paint_and_release(browser):
    """Blue, over the koi's own left from its nose, if that is at the top."""
    press(browser, "#paint")
    press(browser, ".swatches button:nth-child(6)")
    box = browser.find(".easel canvas").rect
    browser.fingers("touchStart", (box["x"] + 0.35 * box["width"], box["y"] + 0.1 * box["height"]))
    browser.fingers("touchMove", (box["x"] + 0.35 * box["width"], box["y"] + 0.4 * box["height"]))
    browser.fingers("touchEnd")
    tap(browser, box["x"] + 0.5 * box["width"], box["y"] + 0.9 * box["height"])
    press(browser, "#undo")
    press(browser, "#release")
    wait_for(lambda: not browser.find("#painter").is_displayed(), "the release")


def test_hints_come_one_at_a_time_and_the_page_says_who_is_here(pond, browser):
    pond.do({"op": "visitors", "title": MARKUP, "welcome": "Hello"})
    other = pond.connect()
    other.do({"op": "visit"})
    browser.open(pond.url, PHONE, phone=True)
    says(browser, "#hint", "Touch the water")
    says(browser, "#heading", f"{MARKUP}\nHello\nPeople here: 2")
    browser.wait_for_water()
    tap(browser, 150, 270)
    says(browser, "#hint", "Hold a finger still")
    browser.fingers("touchStart", (150, 270))
    says(browser, "#hint", "hungry")
    browser.fingers("touchEnd")
    listener = pond.connect().listen()
    press(browser, "#feed")
    tap(browser, 150, 135)
    assert np.mean([each["x"] for each in wait_for(lambda: koi.pellets(pond), "food")]) == pytest.approx(0.25, abs=0.05)
    colour = browser.run("return document.getElementById('stage').style.getPropertyValue('--own')")
    browser.open(pond.url, PHONE, phone=True)
    says(browser, "#people", "People here")
    tap(browser, 150, 270)
    assert {each["colour"] for each in listener.take_touches(2)} == {colour}
    assert not browser.find("#hint").text and not browser.run("return window.run") and not browser.complaints()


def test_a_phone_with_no_webgl_still_plays_and_paints(pond, browser, tmp_path):
    browser.devtools("Page.addScriptToEvaluateOnNewDocument", source=NO_WEBGL)
    browser.devtools("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(tmp_path))
    listener = pond.connect().listen()
    browser.open(pond.url, PHONE, phone=True)
    says(browser, "#people", "1")
    says(browser, "#notice", "WebGL 2")
    middle = browser.pixels()[150:300]
    assert middle.std(axis=(0, 1)).min() > 4 and middle[..., 1].mean() > middle[..., 0].mean(), "it looks like water"
    tap(browser, 60, 162)
    down, _ = listener.take_touches(2)
    assert [down["x"], down["y"]] == pytest.approx([0.3, 0.8], abs=0.01)
    paint_and_release(browser)
    press(browser, "#save")
    wait_for((tmp_path / "koi.png").exists, "the picture")
    assert (np.asarray(Image.open(tmp_path / "koi.png").convert("RGB")) == (0x2c, 0x78, 0xe0)).all(axis=2).sum() > 1000


def test_a_koi_is_painted_found_again_followed_called_and_saved(pond, browser, tmp_path):
    pond.do({"op": "look", "style": "pool", "floor": "sand"})
    browser.devtools("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(tmp_path))
    browser.devtools("Emulation.setEmulatedMedia", features=[{"name": "prefers-reduced-motion", "value": "reduce"}])
    browser.open(f"{pond.url}/?quality=lowest", PHONE, phone=True)
    paint_and_release(browser)
    number, = koi.drawings(pond)
    text = pond.do({"op": "drawings", "id": number})["drawings"][0]["markings"]
    rows, columns = np.nonzero(np.array(list(text)).reshape(32, 48) == str(koi.BLUE))
    assert set(text) == {"0", "5"} and (rows.mean(), columns.mean()) == pytest.approx((20.3, 11.5), abs=1)

    pond.step(100)
    browser.open(f"{pond.url}/?quality=lowest", PHONE, phone=True)
    wait_for(browser.find("#own").is_displayed, "the ring")
    ring, fish = browser.find("#own").rect, koi.painted(pond)[number]
    assert (ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2) == pytest.approx(
        (300 * (1 - fish["y"]), 540 * fish["x"]), abs=6)
    press(browser, "#follow")
    where = f"return [...pond.engine.memory.floats(pond.engine.call.find_koi({number}), 3)]"
    wait_for(lambda: browser.run(where)[2] > 0.4, "a close view")
    press(browser, "#save")
    wait_for((tmp_path / "koi.png").exists, "the picture")
    picture = np.asarray(Image.open(tmp_path / "koi.png").convert("RGB"), float)
    assert picture.shape == (300, 300, 3) and (picture[..., 2] > 1.5 * picture[..., 0] + 20).sum() > 100

    listener = pond.connect()
    listener.do({"op": "subscribe", "frames": False, "commands": True})
    press(browser, "#call")
    tap(browser, 150, 135)
    wait_for(lambda: listener.do({"op": "ping"}) and listener.events, "the call")
    call, = listener.events[0]["commands"]
    assert (call["action"], call["id"], call["x"]) == ("call", number, pytest.approx(0.25, abs=0.01))
    pond.do({"op": "koi", "action": "remove", "id": number})
    says(browser, "#hint", "swum away")
    assert browser.run("return localStorage.length") == 0 and not browser.complaints()


def test_a_kiosk_shows_nothing_unless_asked_and_a_table_serves_one_after_another(pond, browser):
    browser.open(f"{pond.url}/?kiosk", PHONE, phone=True)
    browser.wait_for_water()
    assert not browser.find("main").text
    browser.open(f"{pond.url}/?kiosk&paint", PHONE, phone=True)
    says(browser, "main", "Paint a koi")
    assert browser.find("main").text == "Paint a koi"
    for _ in range(2):
        paint_and_release(browser)
    assert list(koi.drawings(pond).values()) == ["arriving"] * 2 and pond.status()["people"] == 0
    assert browser.run("return localStorage.length") == 0
    browser.open(f"{pond.url}/?kiosk&hints&lang=de", PHONE, phone=True)
    says(browser, "#hint", "Berühre")


def test_the_keyboard_touches_and_feeds(pond, browser):
    listener = pond.connect().listen()
    browser.open(pond.url, (480, 270))
    browser.wait_for_water()
    ActionChains(browser.driver).send_keys(Keys.TAB, Keys.RIGHT * 4).key_down(Keys.SPACE).send_keys(
        Keys.DOWN).key_up(Keys.SPACE).send_keys("f").perform()
    assert [(each["phase"], round(each["x"], 3), round(each["y"], 3)) for each in listener.take_touches(3)] == [
        ("down", 0.6, 0.5), ("move", 0.6, 0.525), ("up", 0.6, 0.525)]
    assert wait_for(lambda: koi.pellets(pond), "the food") and pond.status()["paused"]
    says(browser, "#hint", "Arrows move")


def test_words_follow_the_browsers_language(pond, browser):
    source = (ROOT / "viewer/web/shared/words.js").read_text()
    languages, words, chosen = json.loads(subprocess.run(["node", "--input-type=module", "-e", TABLE, "--", source],
                                                         capture_output=True, timeout=PATIENCE).stdout)
    assert languages == "en es fr de pt ja ko zh ar".split() and chosen == "pt"
    for row in words.values():
        assert len(row) == 9 and all(row) and len({each.count("#") for each in row}) == 1, row
    browser.devtools("Emulation.setUserAgentOverride", userAgent="phone", acceptLanguage="ar-EG,en")
    browser.open(pond.url, PHONE, phone=True)
    says(browser, "#hint", words["touch"][-1])
    assert browser.run("return [document.documentElement.lang, document.dir]") == ["ar", "rtl"]


def test_the_operator_sets_the_rule_and_approves_and_removes(pond, browser):
    browser.open(f"{pond.url}/admin?quality=lowest#visitors", (1000, 700))
    wait_for(lambda: browser.find("#visitor-news").text, "the page")
    browser.find("#visitor-settings select").send_keys(Keys.END)
    browser.find("#visitor-settings [aria-label=Title]").send_keys("Our pond", Keys.ENTER)
    wait_for(lambda: pond.do({"op": "visit"})["visit"]["title"] == "Our pond", "the title")
    pond.do(koi.release(koi.BLUE, key=koi.key("Ann")))
    wait_for(lambda: browser.find(".drawing.pending button").is_enabled(), "the drawing")
    assert browser.run("return [...document.querySelector('.drawing canvas').getContext('2d')"
                       ".getImageData(100, 96, 1, 1).data]") == [0x2c, 0x78, 0xe0, 255]
    press(browser, ".drawing.pending button")
    wait_for(lambda: list(koi.drawings(pond).values()) == ["arriving"], "the approval")
    press(browser, ".drawing.arriving button:last-child")
    wait_for(lambda: not koi.drawings(pond), "the removal")
    assert not browser.complaints()
