import { bagPath } from "../api.js";
import { cellName } from "../format.js";
import { ask } from "../question.js";
import { typedCell, unblock } from "./changes.js";
import { change } from "./intents.js";

/** @import { Notice } from "../notice.js" */
/** @import { Cell } from "../types.js" */

// What a person has done on the floor, and now tells the store.

/**
 * @param {string} bag
 * @param {Cell} [blocked] The blocked cell on which it stands, if any.
 */
export const remove = (bag, blocked) => ask({
  title: `Remove bag ${bag}?`,
  text: "Say so only if it never came, or a person takes it away with its shuttle. Its request gets a stand-in, or is owed one fewer.",
  yes: "Remove",
  isFinal: true,
  async act() {
    await change(`remove bag ${bag}`, "DELETE", bagPath(bag));
    return withNextStep(`Bag ${bag} is removed.`, blocked);
  },
});

/**
 * @param {string} bag
 * @param {Cell} [blocked]
 */
export const relocate = (bag, blocked) => ask({
  title: `Relocate bag ${bag}`,
  text: "This moves nothing. It tells the store where a person has put the shuttle, and the next order starts from there.",
  yes: "Relocate",
  fields: [{ name: "cell", label: "The cell where it stands now", example: "x,y" }],
  act: async ({ cell }) => withNextStep(await put(bag, typedCell(cell)), blocked),
});

/** @param {Cell} cell */
export const putBagOn = cell => ask({
  title: `A bag stands on ${cellName(cell)}`,
  text: "This moves nothing. A bag that the store knows is relocated here. One that it does not know is adopted, and needs its flight.",
  yes: "Record it",
  fields: [{ name: "bag", label: "Tag" }, { name: "flight", label: "Flight, only for a bag that the store does not know", isOptional: true }],
  act: async ({ bag, flight }) => ({ text: await put(bag, cell, flight || undefined) }),
});

/**
 * @param {string} bag
 * @param {Cell} cell
 * @param {string} [flight]
 */
async function put(bag, cell, flight) {
  await change(`record bag ${bag} on ${cellName(cell)}`, "PUT", `${bagPath(bag)}/cell`, { cell, flight });
  return `Bag ${bag} is recorded on ${cellName(cell)}.`;
}

/**
 * A correction ends a stall's alarm, but the cell that the stall blocked is easily forgotten.
 * @param {string} text
 * @param {Cell | undefined} blocked
 * @returns {Notice}
 */
const withNextStep = (text, blocked) =>
  blocked
    ? { text: `${text} ${cellName(blocked)} stays blocked until you unblock it.`, offers: [{ label: `Unblock ${cellName(blocked)}`, take: () => unblock(blocked) }] }
    : { text };
