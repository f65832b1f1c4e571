"""Editing the pond on the operator's page, at a phone's size and a desktop's."""
import pytest
from PIL import Image
from pytest import approx
from selenium.webdriver import Keys

from support.operator_page import SIZES, OperatorPage
from support.pictures import data_url
from support.programs import SCENES, wait_for

PLAIN = {"op": "look", "style": "heights"}
LOGO = {"op": "look", "floor_picture": data_url(Image.new("RGB", (8, 8), "red")), "floor_picture_width": 0.6}


@pytest.fixture
def garden(start):
    pond = start("--paused", "--scene", SCENES / "garden-pond.json", "--grid", "96x54")
    pond.do(PLAIN, LOGO, {"op": "source", "x": 0.3, "y": 0.8})
    return pond


@pytest.mark.parametrize("device", SIZES)
def test_things_are_dragged_sized_turned_and_deleted_each_in_one_step(garden, browser, device):
    page = OperatorPage(browser, garden, device, "#garden")
    before, width = garden.commands(), page.find("#preview").size["width"]

    def drag_left(name, x="x", y="y"):
        was = page.item(name)
        page.drag(page.place("#preview", was[x], was[y]), (-0.1 * width, 0))
        wait_for(lambda: page.item(name)[x] == approx(was[x] - 0.1, abs=0.005), f"{name} to move")
        return was
    boulder = drag_left("boulder")
    page.drag(page.place(".handle[aria-label=Size]"), (-16, 0))
    wait_for(lambda: page.item("boulder")["radius"] != boulder["radius"], "its size")
    page.drag(page.place(".handle[aria-label=Turn]"), (30, 0))
    wait_for(lambda: page.item("boulder")["angle"] != boulder["angle"], "its turn")
    page.press("#delete")
    wait_for(lambda: not page.item("boulder"), "its removal")
    drag_left("look", "floor_picture_x", "floor_picture_y")
    drag_left("source-1")
    lilies = drag_left("lilies")
    page.press("#larger")
    wait_for(lambda: page.item("lilies")["count"] > lilies["count"], "more lilies")
    page.drag(page.place("#preview", 0.005, 0.01))
    page.drag(page.place(".handle[aria-label='Point 4']"), (0, 0.1 * width))
    wait_for(lambda: page.item("bank").get("points", [[0, 0]] * 4)[3][1] > 0.18, "the bank")
    assert garden.status()["undo"] == 1 + 9
    for _ in range(9):
        page.press("#undo")
    wait_for(lambda: garden.commands() == before, "the garden as it was")
    page.press("#redo")
    wait_for(lambda: page.item("boulder")["x"] < boulder["x"], "the first move again")
    page.check_fit()


def test_the_keyboard_does_the_same(garden, browser):
    page = OperatorPage(browser, garden, fragment="#garden")
    boulder = page.item("boulder")
    page.choose("#selection", "Boulder")
    page.find("#preview").send_keys(Keys.LEFT * 5, "+", "r")
    wait_for(lambda: page.item("boulder")["angle"] == (boulder["angle"] + 15) % 360, "the turn")
    now = page.item("boulder")
    assert (now["x"], now["radius"]) == approx((boulder["x"] - 0.05, 1.15 * boulder["radius"]), abs=1e-3)
    page.find("#preview").send_keys(Keys.DELETE)
    wait_for(lambda: not page.item("boulder"), "the removal")
    page.find("#preview").send_keys(Keys.CONTROL, "zzzz")
    wait_for(lambda: page.item("boulder") == boulder, "four steps back")
    page.find("#preview").send_keys(Keys.CONTROL, Keys.SHIFT, "z")
    wait_for(lambda: page.item("boulder").get("x") == now["x"], "one forward")
    page.choose("#selection", "Bank")
    page.shown(".handle[aria-label='Point 1']").send_keys(Keys.RIGHT * 20)
    wait_for(lambda: page.item("bank").get("points", [[0]])[0][0] > 0.19, "the bank")
    page.check_fit()


def test_things_are_placed_by_pointer_and_by_keyboard(pond, browser):
    pond.do(PLAIN)
    page = OperatorPage(browser, pond, fragment="#garden")
    page.choose("#tool", "A rock")
    page.drag(page.place("#preview", 0.25, 0.5), (page.find("#preview").size["width"] / 10, 0))
    rock = wait_for(lambda: page.item("obstacle-1"), "the rock")
    assert (rock["x"], rock["y"], rock["radius"]) == approx((0.25, 0.5, 0.4), abs=0.01)
    page.shown("#delete")
    page.choose("#tool", "A source of ripples")
    page.find("#preview").send_keys(Keys.DOWN * 5, Keys.SHIFT, Keys.RIGHT * 10, Keys.NULL, Keys.ENTER)
    source = wait_for(lambda: page.item("source-1"), "the source")
    assert (source["x"], source["y"], source["x2"], source["y2"]) == approx((0.35, 0.6, 0.55, 0.6), abs=0.01)


@pytest.mark.parametrize("device", SIZES)
def test_a_garden_keeps_the_room_whatever_was_there_before(start, browser, device):
    pond = start("--paused", "--scene", SCENES / "double-slit.json", "--size", "2.4x0.6")
    plan = Image.new("L", (16, 4), "white")
    plan.putpixel((0, 0), 0)
    pond.do(LOGO, {"op": "obstacle", "name": "room", "picture": data_url(plan)}, {"op": "wall", "columns": 2})
    page = OperatorPage(browser, pond, device, "#garden")
    koi = "#koi-count [type=number]"
    assert page.find(koi).location["y"] < SIZES[device][1]
    browser.run("""const gl = document.getElementById("picture").getContext("webgl2"); // the gardens are slow to draw
                   gl.getExtension("WEBGL_lose_context").loseContext()""")
    for number, key, value in (4, "ambient", 0), (2, "maples", 1):
        page.press(f"#gardens button:nth-child({number})")
        page.shown(f"#gardens button:nth-child({number})[aria-pressed=true]")
        look, status = page.item("look"), pond.status()
        assert look[key] == approx(value, abs=0.1) and look["style"] == "pool" and look["floor_picture_width"] == 0.6
        assert status["size"] == [2.4, 0.6] and status["screens"] == ["1-1", "1-2"]
        assert [each["op"] for each in pond.commands()[3:]] == ["obstacle", "garden", "invite"] and page.item("room")
    page.type(koi, 14)
    wait_for(lambda: sum(body["kind"] == "fish" for body in pond.bodies()) == 14, "the koi")
    assert browser.run("return [...document.querySelectorAll('#gardens img')].every((each) => each.naturalWidth)")
    page.check_fit()
