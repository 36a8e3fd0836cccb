import { call } from "../api.js";
import { deckAt } from "../decks.js";
import { bags } from "../format.js";
import { MOST_MATCHES } from "../limits.js";
import { attempt } from "../notice.js";
import { ask } from "../question.js";
import { change } from "./intents.js";

/** @import { Notice } from "../notice.js" */
/** @import { Bag, BagRequest, Layout, Matches, Page, Terms } from "../types.js" */

/** @typedef {{id: string, isBlocked: boolean}} Output */

/** @param {string} bag */
export const fetchBag = bag => attempt(() => open({ bag }));

/**
 * The store takes a request for any name, and calls it done at once. So a flight with no bags is not asked for.
 * @param {string} flight
 * @param {Terms & {count?: number}} [terms]
 * @returns {Promise<void>}
 */
export const requestFlight = (flight, terms) => attempt(async () => {
  /** @type {Matches} */
  const { flights } = await call("GET", `v1/view/find?${new URLSearchParams({ text: flight })}`);
  if (flights.includes(flight) || flights.length >= MOST_MATCHES) {
    return open({ flight, ...terms });
  }

  const offers = flights.slice(0, 3).map(name => ({ label: `Request ${name}`, take: () => requestFlight(name, terms) }));
  return { text: `No bag is booked on ${flight}, so nothing was requested.${offers.length > 0 ? " Did you mean:" : ""}`, isProblem: true, offers };
});

/**
 * @param {string} bag
 * @param {Output[]} outputs
 */
export const fetchOnTerms = (bag, outputs, evenIfHeld = false) => ask({
  title: evenIfHeld ? `Fetch bag ${bag} although it is held?` : `Fetch bag ${bag}`,
  text: "A higher priority goes first. In a sequence, it leaves after the earlier requests with that name.",
  yes: "Fetch",
  fields: [
    { name: "output", label: "Output", isOptional: true, choices: [["", "any output"], ...outputs.map(asChoice)] },
    { name: "priority", label: "Priority", example: "0", isOptional: true },
    { name: "sequence", label: "Sequence", example: "none", isOptional: true },
    { name: "opens", label: "Opens in (min)", example: "now", isOptional: true },
  ],
  act: ({ output, priority, sequence, opens }) => open({ bag, evenIfHeld, notBefore: typedOpening(opens), ...typedTerms(output, priority, sequence) }),
});

/**
 * @param {string} output
 * @param {string} priority
 * @param {string} sequence
 * @returns {Terms}
 */
export function typedTerms(output, priority, sequence) {
  if (!Number.isInteger(Number(priority))) {
    throw new Error(`${priority} is not a priority. Give a whole number, such as 5.`);
  }
  return { output: output || undefined, priority: Number(priority), sequence: sequence || undefined };
}

/**
 * The time that is so many minutes from now. For 0 it is one that has passed, whatever the browser's clock says.
 * @param {string} minutes
 */
export function typedOpening(minutes) {
  const time = new Date(Date.now() + Number(minutes) * 60_000);
  if (Number(minutes) < 0 || Number.isNaN(time.getTime())) {
    throw new Error(`${minutes} is not a number of minutes. Give one such as 20, or 0 for now.`);
  }
  return minutes === "" ? undefined : Number(minutes) && time.toISOString();
}

/**
 * @param {Terms & ({flight: string, count?: number} | {bag: string})} wanted
 * @returns {Promise<Notice>}
 */
async function open(wanted) {
  /** @type {BagRequest} */
  const { id, owed, flight, output } = await change("open a request", "POST", "v1/requests", wanted);
  if (owed > 0 || !flight) {
    return { text: `${id} is owed ${bags(owed)}.` };
  }

  const reason = await whyNothing(flight, output).catch(() => "the store has no bag to give it");
  return { text: `${id} gets nothing: ${reason}.`, isProblem: true };
}

/**
 * Why a request for a flight is owed no bag.
 * @param {string} flight
 * @param {string} [output]
 */
async function whyNothing(flight, output) {
  /** @type {[Layout, Bag[], Bag[]]} */
  const [layout, stored, queued] = await Promise.all([call("GET", "v1/layout"), bagsOf(flight, "stored"), bagsOf(flight, "queued")]);
  if (stored.length + queued.length === 0) {
    return `the bags of ${flight} have left`;
  }

  const deckOf = (/** @type {number | undefined} */ x) => (x === undefined ? undefined : deckAt(layout, x)?.id);
  const own = deckOf(layout.outputs.find(port => port.id === output)?.x);
  const decks = [...stored, ...queued].map(bag => deckOf(bag.cell?.[0] ?? layout.inputs.find(port => port.id === bag.input)?.x));
  const others = own ? [...new Set(decks)].filter(deck => deck && deck !== own).join(", ") : "";
  if (!others) {
    return `the bags of ${flight} are owed to other requests`;
  }
  return `output ${output} is on deck ${own}, and the bags of ${flight} are on ${others}${decks.includes(own) ? " or owed to other requests" : ""}`;
}

/**
 * @param {string} flight
 * @param {string} state
 */
async function bagsOf(flight, state) {
  const found = [];
  for (let cursor = /** @type {string | undefined} */ (""); cursor !== undefined;) {
    /** @type {Page<Bag>} */
    const page = await call("GET", `v1/bags?${new URLSearchParams({ flight, state, cursor })}`);
    found.push(...page.items);
    cursor = page.next;
  }
  return found;
}

/**
 * @param {BagRequest} request
 * @param {Output[]} outputs
 */
export const redirect = ({ id, output: present, sequence }, outputs) => ask({
  title: `Change ${id}`,
  text: "What you leave empty stays as it is. A bag that is already being unloaded leaves where it is.",
  yes: "Change",
  fields: [
    { name: "output", label: "Output", isOptional: true, choices: [["", "as it is"], ...outputs.filter(port => port.id !== present).map(asChoice)] },
    { name: "priority", label: "Priority", example: "as it is", isOptional: true },
    { name: "opens", label: "Opens in (min)", example: "as it is", isOptional: true },
    ...(sequence ? [scopeField(id, sequence)] : []),
  ],
  async act({ output, priority, opens, scope }) {
    const [name, path] = sequence && scope ? [`Sequence ${sequence}`, pathOf(sequence)] : [id, `v1/requests/${id}`];
    const terms = { ...typedTerms(output, priority, ""), ...(priority === "" && { priority: undefined }), notBefore: typedOpening(opens) };
    /** @type {{state: string}} */
    const { state } = await change(`change ${name}`, "PATCH", path, terms);
    const done = output ? `${name} now leaves by ${output}.` : `${name} is changed.`;
    return state === "open" ? { text: done } : { text: `${name} was already ${state}.`, isProblem: true };
  },
});

const pathOf = (/** @type {string} */ sequence) => `v1/sequences/${encodeURIComponent(sequence)}`;

/**
 * @param {string} request
 * @param {string} sequence
 * @returns {import("../question.js").Field}
 */
const scopeField = (request, sequence) =>
  ({ name: "scope", label: "For", isOptional: true, choices: [["", `${request} alone`], ["all", `all of sequence ${sequence}`]] });

/** @param {string} sequence */
export const cancelSequence = sequence => ask({
  title: `Cancel sequence ${sequence}?`,
  text: "Its requests get no more bags, except those that are already being unloaded.",
  yes: "Cancel sequence",
  isFinal: true,
  async act() {
    /** @type {{state: string}} */
    const { state } = await change(`cancel sequence ${sequence}`, "DELETE", pathOf(sequence));
    return state === "cancelled"
      ? { text: `Sequence ${sequence} is cancelled.` }
      : { text: `Every bag of sequence ${sequence} had left or had begun to. Nothing was cancelled.`, isProblem: true };
  },
});

/**
 * @param {Output} output
 * @returns {[string, string]}
 */
const asChoice = ({ id, isBlocked }) => [id, isBlocked ? `${id} (blocked)` : id];

/** @param {string} request */
export const cancel = request => ask({
  title: `Cancel ${request}?`,
  text: "It gets no more bags, except one that is already being unloaded.",
  yes: "Cancel request",
  isFinal: true,
  async act() {
    /** @type {BagRequest} */
    const { state, owed } = await change(`cancel ${request}`, "DELETE", `v1/requests/${request}`);
    return state === "done"
      ? { text: `${request} was already done, with ${bags(owed)} delivered. Nothing was cancelled.`, isProblem: true }
      : { text: `${request} is cancelled.${owed > 0 ? ` It keeps the ${bags(owed)} that had left or had begun to.` : ""}` };
  },
});
