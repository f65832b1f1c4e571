"""The visitor's page on emulated phones and poor networks."""
import json
import subprocess

import pytest

from support.programs import PATIENCE, ROOT, wait_for

PLAIN = {"op": "look", "style": "heights"}
PORTRAIT = (216, 384)
# Frames take `drawn` seconds if they are drawn, and come on a screen whose period changes after ten seconds.
METER = """
    const {RefreshMeter} = await import(`data:text/javascript,${encodeURIComponent(process.argv[1])}`);
    const [first, later, drawn] = JSON.parse(process.argv[2]);
    const meter = new RefreshMeter();
    let [time, skipped, right] = [0, 0, 0];
    while (time < 70) {
        const period = time < 10 ? first : later;
        const draws = meter.count(time);
        skipped += !draws;
        if (Math.abs(meter.period - period) > 1e-3) right = time;
        time += period * Math.max(Math.ceil((draws ? drawn : 0) / period), 1);
    }
    console.log(JSON.stringify([right, skipped]));"""


def tap(browser, listener, x, y):
    browser.run("return new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    browser.fingers("touchStart", (x, y))
    browser.fingers("touchEnd")
    touch = listener.take_touches(2)[0]
    return touch["x"], touch["y"]


def test_in_portrait_the_whole_pond_shows_and_one_can_look_closer_and_still_play(pond, browser):
    pond.do(PLAIN)
    listener = pond.connect().listen()
    browser.open(pond.url, PORTRAIT, phone=True)
    browser.wait_for_water()
    assert tap(browser, listener, 21.6, 38.4) == pytest.approx((0.1, 0.9), abs=0.01)
    assert tap(browser, listener, 194.4, 345.6) == pytest.approx((0.9, 0.1), abs=0.01)
    browser.find("#closer").click()
    browser.fingers("touchStart", (108, 170), (108, 214))
    browser.fingers("touchMove", (108, 148), (108, 236))
    browser.fingers("touchEnd")
    browser.fingers("touchStart", (108, 100))
    browser.fingers("touchMove", (108, 292))
    browser.fingers("touchEnd")
    browser.find("#closer").click()
    assert tap(browser, listener, 108, 192) == pytest.approx((0.375, 0.5), abs=0.01)
    browser.fingers("touchStart", (108, 115), (108, 269))
    browser.fingers("touchEnd")
    assert [touch["x"] for touch in listener.take_touches(4)[:2]] == pytest.approx([0.325, 0.425], abs=0.01)
    browser.find("#whole").click()
    assert tap(browser, listener, 21.6, 38.4) == pytest.approx((0.1, 0.9), abs=0.01)
    pond.do({"op": "look", "camera": "perspective", "camera_pitch": 20})
    wait_for(lambda: tap(browser, listener, 108, 340)[0] < 0.88, "the perspective")
    assert tap(browser, listener, 108, 100)[0] < 0.3


@pytest.mark.parametrize("first, later, drawn", [(1 / 60, 1 / 30, 0.005), (1 / 30, 1 / 60, 0.005),
                                                 (1 / 120, 1 / 120, 0.005), (1 / 60, 1 / 60, 0.025)])
def test_a_screen_held_to_30_hz_is_told_from_a_slow_gpu(first, later, drawn):
    source = (ROOT / "viewer/web/shared/refresh.js").read_text()
    result = subprocess.run(["node", "--input-type=module", "-e", METER, "--", source,
                             json.dumps([first, later, drawn])], capture_output=True, text=True, timeout=PATIENCE)
    right_from, skipped = json.loads(result.stdout)
    assert right_from < 10.5 and skipped < 0.01 * 70 * 60


@pytest.mark.parametrize("blocked", ["*.wasm", "*/page.js"])
def test_a_file_that_fails_to_load_is_fetched_again(pond, browser, blocked):
    pond.do(PLAIN)
    browser.devtools("Network.enable")
    browser.devtools("Network.setBlockedURLs", urls=[blocked])
    browser.open(pond.url)
    has_failed = "return performance.getEntriesByType('resource').some((each) => !each.responseStatus)"
    wait_for(lambda: browser.run(has_failed), "the failure")
    browser.devtools("Network.setBlockedURLs", urls=[])
    browser.wait_for_water()


def test_uploads_are_exact_and_a_kiosk_takes_a_wake_lock(pond, browser):
    pond.do(PLAIN)
    browser.devtools("Page.addScriptToEvaluateOnNewDocument", source="""
        window.locks = [];
        window.spare = [];
        navigator.wakeLock.request = async () => locks[locks.push(new EventTarget()) - 1];
        const {texSubImage2D} = WebGL2RenderingContext.prototype;
        WebGL2RenderingContext.prototype.texSubImage2D = function (...given) {
            spare.push(given[8].length - (given[6] === this.RG ? 2 : 4) * given[4] * given[5]);
            texSubImage2D.apply(this, given);
        };""")
    for query, locks in ("", 0), ("kiosk&sleep", 0), ("kiosk", 1):
        browser.open(f"{pond.url}/?{query}")
        browser.wait_for_water()
        assert browser.run("return [locks.length, [...new Set(spare)]]") == [locks, [0]]
    browser.run("locks[0].dispatchEvent(new Event('release'))")
    wait_for(lambda: browser.run("return locks.length") == 2, "the lock again")


def test_the_visitors_policy_lets_safari_15_run_webassembly(pond):
    def policy(path):
        return subprocess.run(["curl", "-sI", "--noproxy", "*", f"http://{pond.url}{path}"],
                              capture_output=True, text=True).stdout
    assert "script-src 'self' 'wasm-unsafe-eval' 'unsafe-eval';" in policy("/")
    assert "script-src 'self' 'wasm-unsafe-eval';" in policy("/admin")
