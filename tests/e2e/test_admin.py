"""The operator's page, in real Chromium: the expert's panel, files, controllers and trackers."""
import io
import json
import subprocess

import pytest
from PIL import Image
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

from support.clips import clip
from support.operator_page import OperatorPage
from support.osc import message, tuio
from support.pictures import SVG, data_url, fetch
from support.programs import run, wait_for
from support.udp import Sender

MARKUP = '<img src=x onerror="window.run=1">'


@pytest.fixture
def admin(pond, browser):
    pond.do({"op": "look", "style": "heights"})
    OperatorPage(browser, pond, fragment="#expert")
    return browser


def test_controls_come_from_the_table_and_work_both_ways(pond, admin):
    for panel, command in zip(["#water", "#look"], pond.commands()):
        shown = admin.find(panel).get_property("textContent") + " op"
        assert {key for key in command if key not in shown} <= {
            "size", "floor_picture", "sky_picture"}
    damping = admin.find("[aria-label^='Calming'][type=number]")
    wait_for(lambda: damping.get_property("value") == "0.2", "the present value")
    admin.find("[aria-label^='Calming'][type=range]").send_keys(Keys.RIGHT * 5)
    wait_for(lambda: 0.21 < pond.commands()[0]["damping"] < 0.3, "the slider")
    pond.do({"op": "set", "damping": 3})
    wait_for(lambda: damping.get_property("value") == "3", "another's change")
    admin.find("#add-wave").send_keys(Keys.ENTER)
    admin.find("#items summary").send_keys(Keys.ENTER)
    admin.find("#items [aria-label^='Amplitude'][type=number]").send_keys(Keys.CONTROL, "a", Keys.NULL, "0.02",
                                                                          Keys.TAB)
    wait_for(lambda: pond.commands()[2]["amplitude"] == 0.02, "the wave")
    admin.find("#items [aria-label^='Wavelength'][type=range]").send_keys(Keys.HOME)
    wait_for(lambda: "at least" in admin.find("#refusal").text, "the server's refusal")
    admin.find("#items button").send_keys(Keys.ENTER)
    wait_for(lambda: len(pond.commands()) == 2, "the removal")
    assert not admin.complaints()


def test_only_the_settings_that_apply_are_shown_with_their_meanings(pond, admin):
    def labels(panel):
        return [row.text.split(" (")[0] for row in admin.driver.find_elements(
            "css selector", f"{panel} .row > :first-child") if row.text]
    wait_for(lambda: labels("#water") == ["Model", "Speed", "Calming", "Width of a touch", "Strength of a touch",
                                          "People wade", "Spray"], "wave's")
    assert labels("#look") == ["Style", "Height range", "Height of the ripples", "Brightness"]
    pond.do({"op": "set", "model": "spring"}, {"op": "look", "style": "wireframe"})
    wait_for(lambda: labels("#water")[:5] == ["Model", "Calming", "Stiffness", "Corner springs", "Side springs"],
             "spring's")
    assert "Stiffness" in admin.find("#water").text and "Facet cells" in labels("#look")


def test_pictures_and_a_scene_are_picked_from_files(pond, admin, tmp_path):
    Image.effect_noise((1200, 1200), 99).save(tmp_path / "big.png")  # more than a message may have of text
    Image.new("RGB", (8, 8), "white").save(tmp_path / "white.webp")
    admin.run("""window.seen = new Set(); const text = document.getElementById("upload-text");
                 new MutationObserver(() => seen.add(text.textContent)).observe(text, {childList: true})""")
    admin.find("[href='#room']").click()
    admin.find("#sky-picture").send_keys(str(tmp_path / "big.png"))
    admin.find("#floor-logo").send_keys(str(tmp_path / "white.webp"))
    wait_for(lambda: admin.find("#no-sky-picture").is_displayed(), "the sky")
    wait_for(lambda: pond.commands()[1]["floor_picture_width"] > 1, "the logo")
    assert len(pond.commands()[1]["sky_picture"]) > 1 << 20 and "Sending big.png" in admin.run("return [...seen]")
    admin.find("#room-mask").send_keys(str(tmp_path / "white.webp"))
    wait_for(lambda: "white.webp: the mask gives no obstacle" in admin.find("#refusal").text, "the warning")
    (tmp_path / "mine.json").write_text("""{"version": 1, "commands": [ // with a comment
        {"op": "set", "grid": [64, 36]}, {"op": "look", "style": "heights", "sky_picture": "art/white.webp"}]}""")
    admin.find("#scene-file").send_keys(f"{tmp_path / 'mine.json'}\n{tmp_path / 'white.webp'}")
    admin.driver.switch_to.alert.accept()
    wait_for(lambda: len(pond.commands()) == 2, "the scene")
    assert pond.commands()[1]["sky_picture"].startswith("data:image/webp") and not admin.complaints()


def test_it_takes_what_the_browser_can_draw_and_reads_scenes_as_json(pond, admin, tmp_path):
    (tmp_path / "logo.svg").write_text(SVG)
    admin.find("#floor-logo").send_keys(str(tmp_path / "logo.svg"))
    wait_for(lambda: pond.commands()[1]["floor_picture"], "the logo")
    logo = Image.open(io.BytesIO(fetch(pond)))
    assert logo.size == (4096, 2048) and [logo.getpixel((x, 999)) for x in (99, 3999)] == [(255, 0, 0, 255), (0,) * 4]
    Image.new("RGB", (8, 8)).save(tmp_path / "plan.pdf")
    admin.find("#room-mask").send_keys(str(tmp_path / "plan.pdf"))
    wait_for(lambda: "send it with pondctl" in admin.find("#refusal").text, "the advice")
    pictures = [tmp_path / name for name in ("caf\u00e9.gif", "new.png")]
    for path in pictures:
        Image.new("RGB", (8, 8), "blue").save(path)
    pond.do({"op": "tracker"})
    (tmp_path / "mine.json").write_text(r"""{"about": "http://a/ \"picture\": \"no.png\"", "commands": [
        // {"op": "look", "sky_picture": "gone.png"},
        {"op": "set", "grid": [64, 36]}, /* "picture": "gone.png" */ {"op": "tracker", "flip_x": true},
        {"op": "look", "style": "heights", "sky_picture": "caf\u00e9.gif", "floor_picture" : "art\new.png"}]}""")
    admin.find("#with-hardware").click()
    admin.find("#scene-file").send_keys("\n".join(map(str, [tmp_path / "mine.json", *pictures])))
    admin.driver.switch_to.alert.accept()
    wait_for(lambda: pond.commands()[2].get("flip_x"), "the scene")
    for name in "sky", "floor":
        assert Image.open(io.BytesIO(fetch(pond, name))).getpixel((4, 4))[:3] == (0, 0, 255)


def test_a_masks_cut_can_be_chosen(pond, admin):
    pond.do({"op": "obstacle", "name": "room", "picture": data_url(Image.new("L", (8, 8), "white"))})
    wait_for(lambda: admin.run("return document.querySelector('#items summary')"), "the mask").click()
    admin.find("#items select").send_keys("plain")
    wait_for(lambda: pond.commands()[2].get("cut") == "plain", "the change")


def test_fish_floaters_and_the_invitation(pond, admin, tmp_path):
    def click(label):
        admin.driver.find_element("xpath", f"//button[.='{label}']").click()
    click("Add koi")
    wait_for(lambda: len(pond.bodies()) == 9, "the koi")
    pond.step(30)
    before = pond.bodies()
    wait_for(lambda: admin.find("#life").text, "their row")
    admin.find("#life summary").click()
    count = admin.find("#life [aria-label^='Number of koi'][type=number]")
    count.send_keys(Keys.CONTROL, "a", Keys.NULL, "12", Keys.TAB)
    wait_for(lambda: len(pond.bodies()) == 12, "three more")
    assert pond.bodies()[:9] == before
    pond.do({"op": "drop", "x": before[0]["x"], "y": before[0]["y"]}, {"op": "step"})
    wait_for(lambda: "startled" in admin.find("#life-news").text, "the event")
    pond.do({"op": "remove", "name": "fish-1"})
    click("Invite when idle")
    wait_for(lambda: admin.find("#life").text == "Invitation when idle", "its row")
    admin.find("#life summary").click()
    admin.find("#life textarea").send_keys('[{"op": "lure", "x": 0.2, "y": 0.3}]', Keys.TAB)
    wait_for(lambda: pond.commands()[2].get("script") == [{"op": "lure", "x": 0.2, "y": 0.3}], "the script")
    Select(admin.find("#tool")).select_by_value("ball")
    admin.find("#preview").send_keys(Keys.ENTER)
    Image.new("RGBA", (8, 8), "red").save(tmp_path / "logo.png")
    admin.find("#float-picture").send_keys(str(tmp_path / "logo.png"))
    wait_for(lambda: [body["kind"] for body in pond.bodies()] == ["ball", "picture"], "the floaters")
    assert not admin.complaints()


def test_examples_load_and_the_scene_downloads(pond, admin, start, tmp_path):
    admin.devtools("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(tmp_path))
    pond.do({"op": "set", "size": [6, 2]})
    wait_for(lambda: admin.find("#room-width").get_property("value") == "6", "the size")
    admin.find("#teaching summary").click()
    admin.driver.find_element("xpath", "//button[.='Double slit']").click()
    admin.driver.switch_to.alert.accept()
    wait_for(lambda: any(command["op"] == "source" for command in pond.commands()), "the example")
    assert pond.status()["size"] == [6, 2]
    admin.find("#download").click()
    wait_for((tmp_path / "scene.json").exists, "the download")
    assert start("--paused", "--scene", tmp_path / "scene.json").commands() == pond.commands()


def test_viewers_are_listed_names_stay_text_and_it_fits_a_phone(pond, admin, view):
    view(pond.url, (64, 36), "--name", MARKUP)
    pond.do({"op": "wave", "name": MARKUP}, {"op": "resume"})
    wait_for(lambda: MARKUP in admin.find("#items").text, "the wave's name")
    admin.find("#tabs [href='#status']").click()
    wait_for(lambda: MARKUP in admin.find("#viewers").text, "the viewer's")

    def measured():
        listed = json.loads(run("pondctl", "--url", pond.url, "send", '{"op": "viewers"}').stdout)["list"]
        return [each for each in listed if each["name"] == MARKUP and each.get("delay")]
    viewer = wait_for(measured, "a delay")[0]
    assert viewer["address"] == "127.0.0.1" and viewer["bits_per_second"] > 5000 and 0 < viewer["delay"] < 2
    wait_for(lambda: admin.find("#viewers").text.count(" ms") == 2, "the delays")
    admin.resize((360, 740), 2, phone=True)
    assert admin.run("return [window.run, document.querySelector('img[src=x]'), document.documentElement.scrollWidth]"
                     ) == [None, None, 360]


def test_a_control_is_learnt_and_a_tracker_is_calibrated(start, browser, keep):
    pond = start("--paused", "--grid", "96x54", "--osc-port", 0, "--tuio-port", 0)
    pond.do({"op": "look", "style": "heights"}, {"op": "rain", "name": "shower", "rate": 10})
    desk, tracker = keep(Sender(pond, "OSC")), keep(Sender(pond, "TUIO"))
    OperatorPage(browser, pond, fragment="#trackers")
    desk.deliver(message("/<b>1</b>/fader1", 0.5))
    wait_for(lambda: browser.find("#learn-control").text == "/<b>1</b>/fader1", "the control")
    assert "has no map" in browser.find("#inputs").text
    Select(browser.find("#learn-target")).select_by_visible_text("Fader: rain shower rate")
    browser.find("#learn-map").send_keys(Keys.ENTER)
    wait_for(lambda: any(each["op"] == "map" for each in pond.commands()), "the map")
    desk.deliver(message("/<b>1</b>/fader1", 0.5))
    assert [each["rate"] for each in pond.commands() if each["op"] == "rain"] == [20]

    def stand(x, y, sides=(-20, 20)):
        """Where a camera on its side, which counts in pixels, sees two legs at that point of the pond."""
        legs = [(n, 1000 * y + side, 800 * (1 - x)) for n, side in enumerate(sides, 1)]
        tracker.deliver(tuio(0, range(1, len(legs) + 1), *legs, source="roof"))

    stand(0.2, 0.25)
    wait_for(lambda: "looks like pixels" in browser.find("#inputs").text, "the tracker")
    browser.find("#inputs button").send_keys(Keys.ENTER)
    for number, mark in enumerate([(0.8, 0.25), (0.8, 0.75), (0.2, 0.75)], 2):
        wait_for(lambda: f"Mark {number} of 4" in browser.find("#calibration").text, "the next mark")
        stand(*mark)
    wait_for(lambda: any(each["op"] == "tracker" for each in pond.commands()), "the calibration")
    stand(0.9, 0.1, [0])
    assert pond.do({"op": "inputs"})["inputs"][1]["contacts"][0]["at"] == pytest.approx([0.9, 0.1])
    wait_for(lambda: browser.find("#contacts").text == "1", "its dot")
    assert not browser.complaints()


def test_a_camera_shows_its_preview_and_takes_a_mask_and_its_kind_of_contact(pond, admin):
    pond.do({"op": "tracker", "flip_x": True})
    admin.find("#tabs [href='#trackers']").click()
    camera = pond.background_ctl("camera", "--patience", 0, stdin=subprocess.PIPE)
    wait_for(lambda: 'Camera "camera" at' in admin.find("#inputs").text, "the camera")
    frames = clip(lambda time: [], 10000, (160, 120))

    def watching(check):
        camera.process.stdin.write(next(frames))
        camera.process.stdin.flush()
        return check()

    def calibration():
        return next((each for each in pond.commands() if each.get("name") == "camera"), {})
    canvas = admin.find(".camera canvas")
    wait_for(lambda: watching(canvas.is_displayed), "the preview")
    admin.run("arguments[0].scrollIntoView()", canvas)
    ActionChains(admin.driver, 0).move_to_element(canvas).click_and_hold().move_by_offset(
        canvas.size["width"] // 4, canvas.size["height"] // 4).release().perform()
    assert wait_for(lambda: watching(calibration), "the mask")["mask"] == [
        pytest.approx([0.5, 0.5], abs=0.01), pytest.approx([0.75, 0.75], abs=0.01)]
    wait_for(lambda: watching(admin.find(".camera button").is_displayed), "the button that clears it")
    Select(admin.find("#inputs select")).select_by_visible_text("people")
    wait_for(lambda: calibration()["contacts"] == "people", "the kind")
    assert calibration()["flip_x"] and calibration()["mask"] and not admin.complaints()
    camera.process.stdin.close()
    assert camera.wait() == 0
