import { deckAt, nodesOf, remarksOn } from "../decks.js";
import { bags, cellName, count, counted, wallTime } from "../format.js";
import { areaAt, describeCell, sameCell } from "../layouts.js";

/** @import { Block, Hold, Layout, Subject, Terms } from "../types.js" */

/**
 * @param {Subject} subject
 * @param {Layout} layout
 * @returns {[title: string, facts: (string | false | undefined)[], waiting?: string]}
 */
export function describe({ bag, steps, flight, stored, request, cell, block, isCleared, area, deck }, layout) {
  const ofFlight = flight && `flight ${flight}`;
  if (request) {
    const { id, state, delivered, owed, asked = owed, opensAt, waiting } = request;
    const more = [asked !== owed && `${count(asked)} asked for`, opensAt && state === "open" && `opening time ${wallTime(Date.parse(opensAt))}`];
    return [`Request ${id}`, [bag ? `bag ${bag.id}` : ofFlight, state, `${count(delivered.length)} of ${bags(owed)} delivered`, describeTerms(request), ...more], waiting];
  }
  if (bag) {
    const isElsewhere = cell && !(bag.cell && sameCell(bag.cell, cell));
    const blocked = block && `${isElsewhere ? `${cellName(cell)} is ` : ""}${describeBlock(block)}`;
    const place = [bag.cell ? `at ${cellName(bag.cell)}` : bag.state, bag.vehicle && `on vehicle ${bag.vehicle}`, steps !== undefined && `${steps} steps`];
    const times = [bag.arrivedAt && `came ${wallTime(Date.parse(bag.arrivedAt))}`, bag.due && `due ${wallTime(Date.parse(bag.due))}`];
    return [`Bag ${bag.id}`, [ofFlight, ...place, bag.held && describeHold(bag), blocked, ...times], bag.waiting];
  }
  if (cell) {
    return [`Cell ${cellName(cell)}`, [describeCell(layout, cell), deckAt(layout, cell[0])?.id, layout.areas[areaAt(layout, cell[0])].id, isCleared && "cleared", block && describeBlock(block)]];
  }
  if (area) {
    const fill = area.away ? "does not answer" : `${count(area.stored)} of ${bags(area.capacity)}`;
    return [`Area ${area.id}`, [fill, area.node && `node ${area.node}`, area.paused && "paused", isCleared && `${counted(area.cleared.length, "cell")} cleared`], area.waiting[0]];
  }
  if (deck) {
    return [`Deck ${deck.span.id}`, [`${count(deck.stored)} of ${bags(deck.capacity)}`, `${count(deck.queued)} queued`, nodesOf(deck), ...remarksOn(deck)]];
  }
  return flight ? [`Flight ${flight}`, [stored && `${bags(stored.items.length)}${stored.next ? " or more" : ""} stored`]] : ["", []];
}

/** @param {Partial<Block>} block */
export const describeBlock = block => `blocked${whoWhenWhy(block)}`;

/** @param {Hold} hold */
export const describeHold = ({ heldBy, heldAt, holdReason }) => `held${whoWhenWhy({ by: heldBy, since: heldAt, reason: holdReason })}`;

/** @param {{by?: string, since?: string, reason?: string}} facts */
const whoWhenWhy = ({ by, since, reason }) =>
  `${by ? ` by ${by}` : ""}${since ? ` since ${wallTime(Date.parse(since))}` : ""}${reason ? `: ${reason}` : ""}`;

/** @param {Terms} terms */
export const describeTerms = ({ output, priority, sequence, evenIfHeld }) =>
  [output && `to ${output}`, priority && `priority ${priority}`, sequence && `sequence ${sequence}`, evenIfHeld && "even if held"].filter(Boolean).join(" · ");
