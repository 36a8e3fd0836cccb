import { ask } from "../question.js";
import { FAR_CORNER, REASON, rectangle } from "./changes.js";
import { change } from "./intents.js";

/** @import { Cell } from "../types.js" */

/** @typedef {{cell: Cell} | {area: string}} Place A cell, which may be the corner of a rectangle, or an area or a deck. */

/**
 * @param {string} name
 * @param {Place} place
 */
export const clear = (name, place) => ask({
  title: `Clear ${name}`,
  text: "The store moves the bags away and stores none there. Shuttles still drive over cleared cells, so block or pause before anyone goes in.",
  yes: "Clear",
  fields: "cell" in place ? [REASON, FAR_CORNER] : [REASON],
  async act({ reason, corner }) {
    const { body, words } = choose(place, corner);
    await change(`clear ${words}`, "PUT", "v1/cleared-cells", { ...body, reason: reason || undefined });
    return { text: `The store is clearing ${words}. Whatever keeps a bag there shows under Held up.` };
  },
});

/**
 * @param {string} name
 * @param {Place} place
 */
export const refill = (name, place) => ask({
  title: `Refill ${name}?`,
  text: "Bags may be stored there again.",
  yes: "Refill",
  fields: "cell" in place ? [FAR_CORNER] : [],
  async act({ corner }) {
    const { body, words } = choose(place, corner);
    await change(`refill ${words}`, "DELETE", "v1/cleared-cells", body);
    return { text: `Bags may be stored on ${words} again.` };
  },
});

/**
 * @param {Place} place
 * @param {string} corner
 */
const choose = (place, corner) => ("cell" in place ? rectangle(place.cell, corner) : { body: place, words: place.area });
