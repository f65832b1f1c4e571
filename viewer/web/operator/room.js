// The room panel: the pond's size, its brightness and its sound.
import { addTaskControls } from "./controls.js";
import { byId, inputById } from "./dom.js";
import { fitGrid, gridSize } from "./screen_grid.js";

const SAME_SIZE = 0.01; // as a share

/** @param {import("./remote.js").Remote} remote */
export function attachRoom(remote) {
  const sides = [inputById("room-width"), inputById("room-height")];
  byId("size").onchange = () => {
    if (!sides.every((side) => side.reportValidity())) return;
    const size = sides.map(({ valueAsNumber }) => valueAsNumber);
    const { wall, settings } = remote.scene;
    const grid = remote.withDefaults({ ...wall, op: "wall" });
    // Screens that were sized from the room follow it.
    const fillsRoom = (grid.rows || grid.columns) &&
      gridSize(grid).every((side, axis) => Math.abs(side / settings.size[axis] - 1) < SAME_SIZE);
    remote.send([{ op: "set", size }, ...(fillsRoom ? [{ op: "wall", ...fitGrid(grid, size) }] : [])]);
  };
  const showLook = addTaskControls(byId("room-look"), remote.schemas.look, ["brightness", "ripple_gain", "volume", "lapping"],
    remote.changer({ op: "look" }));
  remote.onScene(({ settings, look }) => {
    sides.forEach((side, axis) => {
      if (document.activeElement !== side) side.valueAsNumber = Number(settings.size[axis].toPrecision(5));
    });
    showLook(look);
  });
}
