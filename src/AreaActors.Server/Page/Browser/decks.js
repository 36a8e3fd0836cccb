import { counted } from "./format.js";
import { areasIn } from "./layouts.js";

/** @import { AreaSpan, Deck, Layout, Overview } from "./types.js" */

/** @type {WeakMap<Layout | Overview, Deck[]>} */
const summed = new WeakMap();

/**
 * The deck that holds a column, if the layout has decks.
 * @param {Layout} layout
 * @param {number} x
 */
export const deckAt = (layout, x) => layout.decks?.find(deck => x <= deck.toX);

/**
 * Each overview is summed once, however many frames show it.
 * @param {Layout} layout
 * @param {Overview | null} overview
 */
export function decksOf(layout, overview) {
  const decks = summed.get(overview ?? layout) ?? (layout.decks ?? []).map(span => sum(layout, overview, span));
  summed.set(overview ?? layout, decks);
  return decks;
}

/**
 * What is out of the ordinary, the worst first.
 * @param {Deck} deck
 */
export const remarksOn = ({ away, hasAlarm, paused, draining }) =>
  [away && "away", hasAlarm && "alarm", paused && "paused", draining && "draining"].flatMap(remark => remark || []);

/** @param {Deck} deck */
export const nodesOf = ({ nodes }) => (nodes.length > 1 ? counted(nodes.length, "node") : nodes[0] ?? "");

/**
 * @param {Layout} layout
 * @param {Overview | null} overview
 * @param {AreaSpan} span
 * @returns {Deck}
 */
function sum(layout, overview, span) {
  const [first, last] = areasIn(layout, span);
  const areas = overview?.areas.slice(first, last + 1) ?? [];
  const total = (/** @type {number[]} */ counts) => counts.reduce((all, some) => all + some, 0);
  return {
    span,
    areas: layout.areas.slice(first, last + 1).map((area, i) => [area, areas[i]]),
    stored: total(areas.map(area => area.stored)),
    capacity: total(areas.map(area => area.capacity)),
    queued: total(areas.flatMap(area => area.queues.map(queue => queue.length))),
    away: areas.some(area => area.away),
    paused: areas.length > 0 && areas.every(area => area.paused),
    draining: overview?.drainingDecks.includes(span.id) ?? false,
    hasAlarm: overview?.alarms.some(alarm => areas.some(area => area.id === alarm.area)) ?? false,
    nodes: [...new Set(areas.flatMap(area => area.node ?? []))],
  };
}
