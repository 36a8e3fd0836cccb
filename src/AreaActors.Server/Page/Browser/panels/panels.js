import { element, setText } from "../dom.js";
import { age, count } from "../format.js";
import { colours, flightColour, ownerColour } from "../view/colours.js";
import { showLines, showRows } from "./rows.js";

/** @import { Cell, Layout, Overview } from "../types.js" */

const MOST_LINES = 200;

/**
 * Fills the totals and the lists.
 * @param {Layout} layout
 * @param {Overview} overview
 * @param {{show: (cell: Cell) => void, find: (text: string) => void}} links What a click on a row may do.
 */
export function showPanels(layout, overview, links) {
  showTotals(overview);

  showRows("areas", overview.areas.map((area, i) => ({
    name: area.id,
    colour: ownerColour(area),
    share: area.capacity > 0 ? area.stored / area.capacity : 0,
    figure: area.away ? "away" : `${area.stored}/${area.capacity}`,
    note: area.node ?? "",
    open: () => links.show([(layout.areas[i].fromX + layout.areas[i].toX) / 2, (layout.height + 1) / 2]),
  })));

  showRows("requests", overview.requests.slice(0, MOST_LINES).map(request => ({
    name: `${request.id} ${request.bag ?? request.flight ?? ""}`,
    colour: flightColour(request.flight ?? ""),
    share: request.owed > 0 ? request.delivered / request.owed : 1,
    figure: `${request.delivered}/${request.owed}`,
    note: age(overview.timeMs - request.madeMs),
    open: () => links.find(request.bag ?? request.flight ?? ""),
  })));

  const queues = overview.areas.flatMap(area => area.queues).filter(queue => queue.length > 0);
  const longest = Math.max(10, ...queues.map(queue => queue.length));
  showRows("queues", queues.slice(0, MOST_LINES).map(queue => ({
    name: queue.input,
    colour: colours.input,
    share: queue.length / longest,
    figure: count(queue.length),
    note: "",
    open: () => layout.inputs.filter(port => port.id === queue.input).forEach(port => links.show([port.x, port.y])),
  })));

  const stuck = overview.areas.flatMap(area => (area.away ? ["Does not answer."] : area.waiting).map(reason => `${area.id}: ${reason}`));
  showLines("stuck", stuck.slice(0, MOST_LINES));
}

/** @param {Overview} overview */
function showTotals({ queued, stored, delivered, openRequests, steps, areas }) {
  const isWhole = areas.every(area => !area.away);
  const capacity = areas.reduce((sum, area) => sum + area.capacity, 0);
  setText(element("queued"), count(queued));
  setText(element("stored"), count(stored));
  setText(element("capacity"), isWhole && capacity > 0 ? `of ${count(capacity)} · ${Math.round((100 * stored) / capacity)}%` : "");
  setText(element("delivered"), count(delivered));
  setText(element("open-requests"), count(openRequests));
  setText(element("steps-a-bag"), isWhole && stored + delivered > 0 ? (steps / (stored + delivered)).toFixed(1) : "–");
}
