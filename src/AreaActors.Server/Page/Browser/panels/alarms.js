import { element, make } from "../dom.js";
import { cellName, wallTime } from "../format.js";
import { groupBy } from "../group-by.js";

/** @import { Alarm, Choice } from "../types.js" */

/** Causes come before what follows from them. A kind that is not here is shown first, under its own name. */
const TITLES = new Map([
  ["journalWentBack", "Journal went back"],
  ["controllerSilent", "Controller silent"],
  ["controllerAlarm", "Controller alarm"],
  ["areaAway", "Area away"],
  ["floorContradicted", "Floor contradicts the plan"],
  ["shuttleStalled", "Shuttle stalled"],
  ["areaFailing", "Area failing"],
  ["orderOverdue", "Order overdue"],
  ["waitingTooLong", "Waiting too long"],
  ["bagsForgotten", "Bags forgotten"],
]);

/** More alarms of one kind than this fold into one line: a silent controller brings dozens. */
const MOST_UNFOLDED = 2;

/** @type {Alarm[]} */
let shown = [];

/** @type {Set<string>} The kinds whose fold the user has opened. */
const opened = new Set();

/**
 * @param {Alarm[]} alarms
 * @param {(choice: Choice) => void} goTo
 */
export function showAlarms(alarms, goTo) {
  // Drawn anew only when they change, so that focus and a click under way survive.
  const isSame = alarms === shown || JSON.stringify(alarms) === JSON.stringify(shown);
  shown = alarms;
  if (isSame) {
    return;
  }

  const rank = (/** @type {string} */ kind) => [...TITLES.keys()].indexOf(kind);
  const kinds = [...groupBy(alarms, alarm => alarm.kind)].sort(([one], [other]) => rank(one) - rank(other));
  const list = element("alarms");
  const { scrollTop } = list;
  list.hidden = alarms.length === 0;
  list.replaceChildren(...kinds.flatMap(([kind, group]) => {
    /** @type {HTMLElement[]} */
    const lines = group.map(alarm => createLine(alarm, goTo));
    return group.length > MOST_UNFOLDED ? [createFold(kind, group, lines)] : lines;
  }));
  list.scrollTop = scrollTop;
}

/**
 * @param {Alarm} alarm
 * @param {(choice: Choice) => void} goTo
 */
function createLine({ kind, text, since, area, bag, flight, cell, request }, goTo) {
  const place = cell ? cellName(cell) : request ?? bag ?? flight ?? area;
  const choice = cell || bag ? { cell, bag } : request ? { request } : { flight, area };
  const link = make("button", { type: "button", textContent: `Go to ${place}`, hidden: !place, onclick: () => goTo(choice) });
  return make("div", { className: "alarm" }, createTitle(TITLES.get(kind) ?? kind, since), make("p", {}, text), link);
}

/**
 * @param {string} kind
 * @param {Alarm[]} group Oldest first.
 * @param {HTMLElement[]} lines
 */
function createFold(kind, group, lines) {
  const summary = make("summary", { className: "alarm" },
    createTitle(`${TITLES.get(kind) ?? kind} × ${group.length}`, group[0].since),
    make("p", {}, `The oldest: ${group[0].text}`),
    make("span", { className: "fold" }));
  const fold = make("details", { open: opened.has(kind) }, summary, ...lines);
  fold.ontoggle = () => (fold.open ? opened.add(kind) : opened.delete(kind));
  return fold;
}

/**
 * @param {string} title
 * @param {string} since
 */
const createTitle = (title, since) => make("span", {}, make("strong", {}, title), " ", make("small", {}, `since ${wallTime(Date.parse(since))}`));
