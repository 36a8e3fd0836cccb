import { bagPath, call } from "../api.js";
import { bags, cellName, counted, parseCell } from "../format.js";
import { MOST_MATCHES } from "../limits.js";
import { attempt } from "../notice.js";
import { ask } from "../question.js";

/** @import { Notice } from "../notice.js" */
/** @import { BagRequest, Cell, Matches } from "../types.js" */

/** @param {string} bag */
export const fetchBag = bag => attempt(() => open({ bag }));

/**
 * The store takes a request for any name, and calls it done at once. So a flight with no bags is not asked for.
 * @param {string} flight
 * @param {number} [count]
 * @returns {Promise<void>}
 */
export const requestFlight = (flight, count) => attempt(async () => {
  /** @type {Matches} */
  const { flights } = await call("GET", `v1/view/find?${new URLSearchParams({ text: flight })}`);
  if (flights.includes(flight) || flights.length >= MOST_MATCHES) {
    return open({ flight, count });
  }

  const offers = flights.slice(0, 3).map(name => ({ label: `Request ${name}`, take: () => requestFlight(name, count) }));
  return { text: `No bag is booked on ${flight}, so nothing was requested.${offers.length > 0 ? " Did you mean:" : ""}`, isProblem: true, offers };
});

/**
 * @param {{flight: string, count?: number} | {bag: string}} wanted
 * @returns {Promise<Notice>}
 */
async function open(wanted) {
  /** @type {BagRequest} */
  const { id, owed } = await call("POST", "v1/requests", wanted);
  return owed > 0
    ? { text: `${id} is owed ${bags(owed)}.` }
    : { text: `${id} gets nothing: that flight's bags have left, or are owed to other requests.`, isProblem: true };
}

/** @param {string} request */
export const cancel = request => ask({
  title: `Cancel ${request}?`,
  text: "It gets no more bags, except one that is already being unloaded.",
  yes: "Cancel request",
  isFinal: true,
  async act() {
    await call("DELETE", `v1/requests/${request}`);
    return { text: `${request} is cancelled.` };
  },
});

/** @param {string} bag */
export const rebook = bag => ask({
  title: `Rebook bag ${bag}`,
  text: "A request that is owed it gets another bag of its old flight, or is owed one fewer.",
  yes: "Rebook",
  fields: [{ name: "flight", label: "New flight", example: "LH400" }],
  async act({ flight }) {
    await call("PATCH", bagPath(bag), { flight });
    return { text: `Bag ${bag} now belongs to ${flight}.` };
  },
});

/** @param {string} [area] All of them, if none is given. */
export const pauseWork = area => attempt(async () => {
  await call("PUT", pausePath(area));
  return { text: `${area ?? "The store"} is paused. Orders that are already released will finish.` };
});

/** @param {string} [area] */
export const resumeWork = area => ask({
  title: `Resume ${area ?? "the store"}?`,
  text: "Shuttles will start to move.",
  yes: "Resume",
  async act() {
    await call("DELETE", pausePath(area));
    return { text: `${area ?? "The store"} is working again.` };
  },
});

const pausePath = (/** @type {string | undefined} */ area) => (area ? `v1/areas/${encodeURIComponent(area)}/pause` : "v1/pause");

const FAR_CORNER = { name: "corner", label: "For a rectangle, its far corner", example: "x,y", isOptional: true };

/** @param {Cell} cell */
export const block = cell => ask({
  title: `Block ${cellName(cell)}`,
  text: "No new move will touch it. What is under way finishes.",
  yes: "Block",
  fields: [{ name: "reason", label: "Why, if others should know", isOptional: true }, FAR_CORNER],
  act: ({ reason, corner }) => setBlocked(true, cell, corner, reason || undefined),
});

/** @param {Cell} cell */
export const unblock = cell => ask({
  title: `Unblock ${cellName(cell)}?`,
  text: "Shuttles may drive there at once. Check that the floor is as the page shows it.",
  yes: "Unblock",
  fields: [FAR_CORNER],
  act: ({ corner }) => setBlocked(false, cell, corner),
});

/**
 * @param {boolean} isBlocked
 * @param {Cell} from
 * @param {string} corner
 * @param {string} [reason]
 */
async function setBlocked(isBlocked, from, corner, reason) {
  const to = corner ? typedCell(corner) : from;
  await call(isBlocked ? "PUT" : "DELETE", "v1/blocked-cells", { from, to, reason });
  const cells = (Math.abs(to[0] - from[0]) + 1) * (Math.abs(to[1] - from[1]) + 1);
  return { text: `${isBlocked ? "Blocked" : "Unblocked"} ${cells > 1 ? counted(cells, "cell") : cellName(from)}.` };
}

/** @param {string} text */
export function typedCell(text) {
  const cell = parseCell(text);
  if (!cell) {
    throw new Error(`${text} is not a cell. Give its column and its row, such as 12,3.`);
  }
  return cell;
}
