// Shows the panel of the task that the address names after its #.
import { byId } from "./dom.js";

const EDITING = ["garden", "room", "expert"]; // tasks in which the pond itself can be edited
const PREVIEWING = [...EDITING, "trackers"]; // and those that show it even on a phone

export function currentTask() {
  const task = location.hash.slice(1);
  return document.getElementById(`panel-${task}`) ? task : "status";
}

export const isEditing = () => EDITING.includes(currentTask());

export function attachTabs() {
  const follow = () => {
    for (const tab of byId("tabs").querySelectorAll("a")) {
      const task = tab.hash.slice(1);
      byId(`panel-${task}`).hidden = task !== currentTask();
      if (task === currentTask()) tab.setAttribute("aria-current", "page");
      else tab.removeAttribute("aria-current");
    }
    const { classList } = /** @type {HTMLElement} */ (document.querySelector("main"));
    classList.toggle("editing", isEditing());
    classList.toggle("previewing", PREVIEWING.includes(currentTask()));
    scrollTo(0, 0);
  };
  addEventListener("hashchange", follow);
  follow();
}
