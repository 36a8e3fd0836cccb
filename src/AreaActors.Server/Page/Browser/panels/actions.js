import { element, make, setText } from "../dom.js";
import { cellName } from "../format.js";
import * as changes from "../live/changes.js";
import { clear, refill } from "../live/clearing.js";
import { putBagOn, relocate, remove } from "../live/corrections.js";
import { hold, release } from "../live/holds.js";
import * as requests from "../live/requests.js";

/** @import { Output } from "../live/requests.js" */
/** @import { Subject } from "../types.js" */

/** @typedef {[label: string, take: () => unknown] | false | undefined | ""} Action Nothing, where it does not apply. */

/**
 * What can be done with the selection, by the id of its button.
 * @param {Subject} subject
 * @param {() => Output[]} outputs
 * @returns {Record<string, Action>}
 */
function actionsFor({ bag, flight, request, cell, block, isCleared, area, deck }, outputs) {
  const here = !request && (bag?.state === "queued" || bag?.state === "stored") ? bag : undefined;
  const blocked = block && cell;
  const part = area ?? (deck && { id: deck.span.id, paused: deck.paused });
  const kind = deck ? "decks" : "areas";
  return {
    "fetch-bag": here && !here.held && ["Fetch", () => requests.fetchBag(here.id)],
    "fetch-to": here && [here.held ? "Fetch although held…" : "Fetch to…", () => requests.fetchOnTerms(here.id, outputs(), here.held)],
    "toggle-hold": here && (here.held ? ["Release…", () => release(here.id)] : ["Hold…", () => hold(here.id)]),
    "request-selected": !request && (here || !bag) && flight && ["Request flight", () => requests.requestFlight(flight)],
    "rebook-bag": here && ["Rebook…", () => changes.rebook(here.id)],
    "relocate-bag": here?.state === "stored" && ["Relocate…", () => relocate(here.id, blocked)],
    "remove-bag": here && ["Remove…", () => remove(here.id, blocked)],
    "put-bag": cell && !here && ["A bag stands here…", () => putBagOn(cell)],
    "toggle-block": cell && [`${block ? "Unblock" : "Block"} ${cellName(cell)}…`, () => (block ? changes.unblock : changes.block)(cell)],
    "toggle-clear": cell && !here && [`${isCleared ? "Refill" : "Clear"} ${cellName(cell)}…`, () => (isCleared ? refill : clear)(cellName(cell), { cell })],
    "clear-area": part && [`Clear ${part.id}…`, () => clear(part.id, { area: part.id })],
    "refill-area": part && isCleared && [`Refill ${part.id}…`, () => refill(part.id, { area: part.id })],
    "redirect-request": request?.state === "open" && ["Change…", () => requests.redirect(request, outputs())],
    "cancel-request": request?.state === "open" && ["Cancel request…", () => requests.cancel(request.id)],
    "cancel-sequence": request?.state === "open" && request.sequence && ["Cancel sequence…", () => requests.cancelSequence(request.sequence ?? "")],
    "toggle-pause": part && (part.paused ? [`Resume ${part.id}…`, () => changes.resumeWork(part.id, kind)] : [`Pause ${part.id}`, () => changes.pauseWork(part.id, kind)]),
    "toggle-drain": deck && [`${deck.draining ? "Stop draining" : "Drain"} ${deck.span.id}`, () => changes.setDraining(deck.span.id, !deck.draining)],
  };
}

element("actions").append(...Object.keys(actionsFor({}, () => [])).map(id => make("button", { id, type: "button", hidden: true })));

/**
 * @param {Subject} subject
 * @param {() => Output[]} outputs
 */
export function offerActions(subject, outputs) {
  for (const [id, action] of Object.entries(actionsFor(subject, outputs))) {
    const control = element(id);
    control.hidden = !action;
    if (action) {
      setText(control, action[0]);
      control.onclick = action[1];
    }
  }
}
