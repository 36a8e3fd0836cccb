import { bagPath } from "../api.js";
import { cellName, counted, parseCell } from "../format.js";
import { attempt } from "../notice.js";
import { ask } from "../question.js";
import { change } from "./intents.js";

/** @import { Cell } from "../types.js" */

/** @param {string} bag */
export const rebook = bag => ask({
  title: `Rebook bag ${bag}`,
  text: "A request that is owed it gets another bag of its old flight, or is owed one fewer.",
  yes: "Rebook",
  fields: [{ name: "flight", label: "New flight", example: "LH400" }],
  async act({ flight }) {
    await change(`rebook bag ${bag}`, "PATCH", bagPath(bag), { flight });
    return { text: `Bag ${bag} now belongs to ${flight}.` };
  },
});

/** @param {string} [area] The id of an area or a deck. All of them, if none is given. */
export const pauseWork = (area, kind = "areas") => attempt(async () => {
  await change(`pause ${area ?? "all areas"}`, "PUT", pausePath(area, kind));
  return { text: `${area ?? "The store"} is paused. Orders that are already released will finish.` };
});

/** @param {string} [area] */
export const resumeWork = (area, kind = "areas") => ask({
  title: `Resume ${area ?? "the store"}?`,
  text: "Shuttles will start to move.",
  yes: "Resume",
  async act() {
    await change(`resume ${area ?? "all areas"}`, "DELETE", pausePath(area, kind));
    return { text: `${area ?? "The store"} is working again.` };
  },
});

/**
 * @param {string | undefined} area
 * @param {string} kind
 */
const pausePath = (area, kind) => (area ? `v1/${kind}/${encodeURIComponent(area)}/pause` : "v1/pause");

/**
 * @param {string} deck
 * @param {boolean} isDraining
 */
export const setDraining = (deck, isDraining) => attempt(async () => {
  await change(`${isDraining ? "drain" : "refill"} ${deck}`, isDraining ? "PUT" : "DELETE", `v1/decks/${encodeURIComponent(deck)}/drain`);
  return { text: `${deck} ${isDraining ? "gets no more bags" : "gets bags again"} when the store chooses the input.` };
});

export const REASON = { name: "reason", label: "Why, if others should know", isOptional: true };

export const FAR_CORNER = { name: "corner", label: "For a rectangle, its far corner", example: "x,y", isOptional: true };

/** @param {Cell} cell */
export const block = cell => ask({
  title: `Block ${cellName(cell)}`,
  text: "No new move will touch it. What is under way finishes.",
  yes: "Block",
  fields: [REASON, FAR_CORNER],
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
  const { body, words: place } = rectangle(from, corner);
  await change(`${isBlocked ? "block" : "unblock"} ${place}`, isBlocked ? "PUT" : "DELETE", "v1/blocked-cells", { ...body, reason });
  return { text: `${isBlocked ? "Blocked" : "Unblocked"} ${place}.` };
}

/**
 * The cells from one corner to another that was typed, if any: as a call names them, and in words.
 * @param {Cell} from
 * @param {string} corner
 */
export function rectangle(from, corner) {
  const to = corner ? typedCell(corner) : from;
  const cells = (Math.abs(to[0] - from[0]) + 1) * (Math.abs(to[1] - from[1]) + 1);
  return { body: { from, to }, words: cells > 1 ? counted(cells, "cell") : cellName(from) };
}

/** @param {string} text */
export function typedCell(text) {
  const cell = parseCell(text);
  if (!cell) {
    throw new Error(`${text} is not a cell. Give its column and its row, such as 12,3.`);
  }
  return cell;
}
