import { element, make, setText } from "../dom.js";
import { cellName } from "../format.js";
import * as changes from "../live/changes.js";
import { putBagOn, relocate, remove } from "../live/corrections.js";

/** @import { Subject } from "../types.js" */

/** @typedef {[label: string, take: () => unknown] | false | undefined | ""} Action Nothing, where it does not apply. */

/**
 * What can be done with the selection, by the id of its button.
 * @param {Subject} subject
 * @returns {Record<string, Action>}
 */
function actionsFor({ bag, flight, request, cell, block, area }) {
  const here = !request && (bag?.state === "queued" || bag?.state === "stored") ? bag : undefined;
  const blocked = block && cell;
  return {
    "fetch-bag": here && ["Fetch", () => changes.fetchBag(here.id)],
    "request-selected": !request && (here || !bag) && flight && ["Request flight", () => changes.requestFlight(flight)],
    "rebook-bag": here && ["Rebook…", () => changes.rebook(here.id)],
    "relocate-bag": here?.state === "stored" && ["Relocate…", () => relocate(here.id, blocked)],
    "remove-bag": here && ["Remove…", () => remove(here.id, blocked)],
    "put-bag": cell && !here && ["A bag stands here…", () => putBagOn(cell)],
    "toggle-block": cell && [`${block ? "Unblock" : "Block"} ${cellName(cell)}…`, () => (block ? changes.unblock : changes.block)(cell)],
    "cancel-request": request?.state === "open" && ["Cancel request…", () => changes.cancel(request.id)],
    "toggle-pause": area && (area.paused ? [`Resume ${area.id}…`, () => changes.resumeWork(area.id)] : [`Pause ${area.id}`, () => changes.pauseWork(area.id)]),
  };
}

element("actions").append(...Object.keys(actionsFor({})).map(id => make("button", { id, type: "button", hidden: true })));

/** @param {Subject} subject */
export function offerActions(subject) {
  for (const [id, action] of Object.entries(actionsFor(subject))) {
    const control = element(id);
    control.hidden = !action;
    if (action) {
      setText(control, action[0]);
      control.onclick = action[1];
    }
  }
}
