import { decksOf, nodesOf, remarksOn } from "../decks.js";
import { element, setText } from "../dom.js";
import { age, cellName, count } from "../format.js";
import { groupBy } from "../group-by.js";
import { colours, flightColour, ownerColour } from "../view/colours.js";
import { describeBlock, describeHold, describeTerms } from "./describe.js";
import { showLines, showRows } from "./rows.js";

/** @import { AreaSpan, Choice, Layout, Overview } from "../types.js" */

const MOST_LINES = 200;

/**
 * Fills the totals and the lists.
 * @param {Layout} layout
 * @param {Overview} overview
 * @param {AreaSpan | undefined} shownDeck
 * @param {(choice: Choice) => void} goTo What a click on a row does.
 */
export function showPanels(layout, overview, shownDeck, goTo) {
  showTotals(overview);
  showParts(layout, overview, shownDeck, goTo);

  showRows("requests", overview.requests.slice(0, MOST_LINES).map(request => ({
    name: `${request.id} ${request.bag ?? request.flight ?? ""}`,
    colour: flightColour(request.flight ?? ""),
    share: request.owed > 0 ? request.delivered / request.owed : 1,
    figure: `${request.delivered}/${request.owed}`,
    note: request.opensMs > overview.timeMs ? `opens in ${age(request.opensMs - overview.timeMs)}` : age(overview.timeMs - request.opensMs),
    detail: describeTerms(request),
    open: () => goTo({ request: request.id }),
  })));

  const queues = overview.areas.flatMap(area => area.queues).filter(queue => queue.length > 0);
  const longest = Math.max(10, ...queues.map(queue => queue.length));
  showRows("queues", queues.slice(0, MOST_LINES).map(queue => ({
    name: queue.input,
    colour: colours.input,
    share: queue.length / longest,
    figure: count(queue.length),
    note: "",
    open: () => layout.inputs.filter(port => port.id === queue.input).forEach(port => goTo({ cell: [port.x, port.y] })),
  })));

  const waiting = overview.areas.flatMap(area => (area.away ? ["Does not answer."] : area.waiting).map(reason => `${area.id}: ${reason}`));
  const unlisted = overview.areas.reduce((sum, area) => sum + area.blocked.length, 0) - overview.blocks.length;
  element("held-up").dataset.empty = overview.alarms.length > 0 ? "See the alarms above." : "Nothing is held up.";
  showLines("held-up", [
    ...[...overview.waiting, ...waiting].slice(0, MOST_LINES).map(text => {
      // A sentence about a request starts with its id, and leads to its buttons.
      const request = /^R\d+(?= )/.exec(text)?.[0];
      return { text, open: request ? () => goTo({ request }) : undefined };
    }),
    ...overview.held.map(bag => ({ text: `Bag ${bag.id} is ${describeHold(bag)}`, open: () => goTo({ bag: bag.id }) })),
    ...[...groupBy(overview.blocks, describeBlock)].map(([words, [{ cell }, ...others]]) => ({
      text: `${cellName(cell)} ${others.length > 0 ? `and ${count(others.length)} more are` : "is"} ${words}`,
      open: () => goTo({ cell }),
    })),
    ...(unlisted > 0 && overview.blocks.length > 0 ? [{ text: `Blocked cells that are not listed: ${count(unlisted)}` }] : []),
  ]);
}

/**
 * Lists what the picture shows: the decks, or areas.
 * @param {Layout} layout
 * @param {Overview} overview
 * @param {AreaSpan | undefined} shownDeck
 * @param {(choice: Choice) => void} goTo
 */
function showParts(layout, overview, shownDeck, goTo) {
  const decks = decksOf(layout, overview);
  const areas = decks.find(deck => deck.span === shownDeck)?.areas.flatMap(([, area]) => area ?? []) ?? overview.areas;
  const isOverview = decks.length > 0 && !shownDeck;
  const fillOf = (/** @type {{away: boolean, stored: number, capacity: number}} */ { away, stored, capacity }) =>
    ({ share: capacity > 0 ? stored / capacity : 0, figure: away ? "away" : `${stored}/${capacity}` });
  setText(element("areas-title"), isOverview ? "Decks" : shownDeck ? `Areas of ${shownDeck.id}` : "Areas");
  showRows("areas", isOverview
    ? decks.map(deck => ({
      ...fillOf(deck),
      name: deck.span.id,
      colour: ownerColour(deck.areas[0][1]),
      note: remarksOn(deck)[0] ?? nodesOf(deck),
      open: () => goTo({ deck: deck.span.id }),
    }))
    : areas.map(area => ({
      ...fillOf(area),
      name: area.id,
      colour: ownerColour(area),
      note: area.paused ? "paused" : area.node ?? "",
      open: () => goTo({ area: area.id }),
    })));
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
