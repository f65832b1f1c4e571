"""Setting up a room and watching over it on the operator's page, at a phone's size and a desktop's."""
import csv
import re
import shlex
import shutil

import pytest
from pytest import approx

from support.operator_page import SIZES, OperatorPage
from support.programs import Process, wait_for
from support.qr import scan
from support.screen import screenshot
from support.wall_clock import WallClock

PLAIN = {"op": "look", "style": "heights"}


@pytest.mark.parametrize("device", SIZES)
def test_a_first_visit_leads_through_size_screens_tracker_and_hours(start, browser, keep, tmp_path, device):
    pond = start("--grid", "96x54", "--state", tmp_path)
    pond.do(PLAIN)
    page = OperatorPage(browser, pond, device, "")
    page.type("#room-width", 6)
    wait_for(lambda: pond.status()["size"] == [6, 2.25], "the size")
    page.press("#guide-next")
    page.type("#columns", 2)
    page.type("#gap", 400)
    page.press("#set-layout")
    page.expect("#screen-cards", "Screen 1-2 not connected")
    assert page.item("wall")["screen_width"] == 3200
    program, *arguments = shlex.split(page.shown(".screen code").text)
    keep(Process(program, *arguments[:-2], "--video", "/dev/null", "--window", "32x18", "--fps", 2))
    page.expect("#screen-cards", "Screen 1-1 connected")
    page.press("#guide-next")
    page.expect("#no-inputs", "127.0.0.1")
    page.press("#guide-next")
    page.press("#always")
    wait_for(lambda: page.item("hours").get("open") == "Mo-Su 09:00-18:00", "the hours")
    page.press("#guide-next")
    page.expect("#health", "Screen 1-2 is not connected")
    page.go("room")
    page.type("#room-width", 8)
    wait_for(lambda: page.item("wall")["screen_width"] == 4200, "screens that follow the room")
    for task in "garden", "visitors", "expert":
        page.go(task)
        page.check_fit()
        assert not re.search(r"exp\(|invite invite", page.find("main").text)
    page = OperatorPage(browser, pond, device, "")
    assert page.shown("#panel-status") and not page.find("#guide").is_displayed()


@pytest.mark.parametrize("device", SIZES)
def test_corners_and_a_mask_are_dragged_and_nudged(pond, browser, device):
    pond.do(PLAIN, {"op": "wall", "columns": 1})
    page = OperatorPage(browser, pond, device, "#screens")

    def shows_pattern():
        return screenshot(pond, (96, 54), "--screen", "1-1").mean() < 120

    def expect(key, index, place):
        wait_for(lambda: page.item("1-1").get(key, [[]] * 9)[index] == approx(place, abs=2e-4), f"{key} at {place}")
    page.press(".screen button:nth-child(2)")
    wait_for(shows_pattern, "the pattern")
    width = page.run("return document.getElementById('pad').getBoundingClientRect().width")
    page.drag(page.place(".handle[aria-label='Top right']"), (-0.2 * width, 0))
    expect("corners", 1, [0.8, 0])
    page.drag(page.place("#pad"), (-0.2 * width, 0))
    expect("corners", 1, [0.78, 0])
    for _ in range(3):
        page.press("[aria-label='Nudge down']")
    expect("corners", 1, [0.78, 0.0015])
    page.press("#mirror")
    expect("corners", 0, [0.78, 0.0015])
    page.press("#aligned")
    wait_for(lambda: not shows_pattern(), "the water")
    page.press(".screen button:nth-child(3)")
    page.press("#add-point")
    page.drag(page.place(".handle[aria-label='Point 2']"), (0, 0.3 * width * 9 / 16))
    expect("mask", 1, [0.5, 0.3])
    page.press("#reset-points")
    wait_for(lambda: set(page.item("1-1")) == {"op", "name", "corners"}, "no mask")
    page.check_fit()


@pytest.mark.parametrize("device", SIZES)
def test_the_week_is_edited_and_the_pond_closed_by_hand(start, browser, tmp_path, device):
    clock = WallClock(tmp_path, "2026-12-21T12:00+01:00")
    pond = start("--paused", "--grid", "32x18", **clock.options)
    pond.do(PLAIN, {"op": "hours", "open": "Mo-Fr 9:00-18:00; Sa 22:00-26:00; Dec 25 off", "zone": "Europe/Paris"})
    page = OperatorPage(browser, pond, device, "#hours")
    page.expect("#opening", "Open until 18:00")
    page.press("[aria-label='Open on Tuesday']")
    page.press("[aria-label='Add hours to Friday']")
    page.shown("[aria-label='Monday, closes']").send_keys("0430P")
    page.type("#special-days", "Dec 32 off")
    page.expect("#refusal", 'hours: "open": at "32"')
    assert page.find("#special-days").get_property("value") == "Dec 32 off"
    page.type("#special-days", "Dec 31 off")
    week = "Mo 09:00-16:30; We-Th 09:00-18:00; Fr 09:00-18:00,19:00-22:00; Sa 22:00-02:00; Dec 31 off"
    wait_for(lambda: page.item("hours")["open"] == week, "the week")
    page.press("#by-hand")
    page.expect("#opening", "Closed until Wednesday at 09:00, by hand")
    page.press("#by-clock")
    page.expect("#opening", "Open until 16:30")
    page.press("#daylight input")
    page.shown("#sunset").send_keys("0830P")
    wait_for(lambda: page.item("hours").get("sunset") == 20.5, "the sunset")
    page.press("#new-show button")
    page.expect("#shows", "17:00: Night garden")
    (tmp_path / "show.jsonl").write_text('{"op": "rain"}\r\n\r\n{"at": 60, "op": "remove", "name": "rain"}\r\n')
    page.choose("#show-what", "A script\u2026")
    page.shown("#show-file").send_keys(str(tmp_path / "show.jsonl"))
    page.press("#new-show button")
    wait_for(lambda: len(page.item("show-2").get("script", [])) == 2, "the script")
    page.check_fit()


@pytest.mark.parametrize("device", SIZES)
def test_the_status_names_what_is_wrong_and_shows_the_code_and_the_use(start, browser, tmp_path, device):
    url, state = "http://pond.example/", tmp_path / "state"
    clock = WallClock(tmp_path, "2026-12-21T12:00+00:00")
    state.mkdir()
    (state / "usage.csv").write_text("2026-03-02T10:00+00:00,500,0,0,0,0\n2026-12-21T10:00+00:00,20,7,0,0,0\n")
    pond = start("--grid", "32x18", "--state", state, "--public-url", url, **clock.options).become_operator()
    pond.do(PLAIN, {"op": "hours", "open": "09:00-18:00"})
    screen = pond.connect()
    screen.subscribe(name="lobby")
    page = OperatorPage(browser, pond, device, f"#token={pond.token()}")
    page.expect("#health", "All is well. Open until 18:00")
    page.shown("#qr")
    wait_for(lambda: scan(browser.pixels()) == url, "the code")
    page.press("#handover summary")
    login = f"{url}admin#token={pond.token()}"
    wait_for(lambda: page.shown("#login-qr") and login in scan(browser.pixels()), "the code that logs in")
    page.expect("#totals", "20\nTouches\n7\nPeople")
    page.choose("#period", "The last 12 months")
    page.expect("#totals", "520\nTouches")
    assert "Mar: 500" in page.find("#chart").get_attribute("aria-label")
    browser.devtools("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(tmp_path))
    page.press("#download-use")
    wait_for((tmp_path / "pond-use.csv").exists, "the download")
    rows = list(csv.reader((tmp_path / "pond-use.csv").read_text().splitlines()))
    assert rows[1][:3] == ["2026-03-02", "10:00", "500"]
    page.check_fit()

    screen.close()
    page.expect("#health", "Screen lobby is not connected")
    shutil.rmtree(state)
    pond.post({"op": "tracker", "name": "roof"})
    page.expect("#problems", "The tracker roof is sending nothing")
    page.expect("#problems", "Changes are not being saved")
    pond.kill()
    page.expect("#health", "cannot be reached")


def test_late_ticks_a_silent_tracker_and_a_certificate_are_named(pond, browser):
    OperatorPage(browser, pond)
    texts = browser.driver.execute_async_script("""
        const status = {list: [{}], screens: [], saving: "ok", certificate_days: 4};
        const inputs = [{address: "10.0.0.9", contacts: [], silent: 90}, {address: "10.0.0.8", silent: 900}];
        const facts = {status, scene: {wall: {}, look: {}, items: []}, inputs, known: [], lateShare: 0.3};
        import("./problems.js").then(({findProblems}) => arguments[0](findProblems(facts).map(({text}) => text)))""")
    assert [text.split(". ")[0] for text in texts] == [
        "The tracker 10.0.0.9 is sending nothing", "The server cannot keep up, so the water runs slow",
        "The HTTPS certificate runs out within 5 days"]
