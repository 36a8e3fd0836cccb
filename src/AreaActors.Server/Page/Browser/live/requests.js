import { call } from "../api.js";
import { bags } from "../format.js";
import { MOST_MATCHES } from "../limits.js";
import { attempt } from "../notice.js";
import { ask } from "../question.js";

/** @import { Notice } from "../notice.js" */
/** @import { BagRequest, Matches, Terms } from "../types.js" */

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
export const fetchOnTerms = (bag, outputs) => ask({
  title: `Fetch bag ${bag}`,
  text: "A higher priority goes first. In a sequence, it leaves after the earlier requests with that name.",
  yes: "Fetch",
  fields: [
    { name: "output", label: "Output", isOptional: true, choices: [["", "any output"], ...outputs.map(asChoice)] },
    { name: "priority", label: "Priority", example: "0", isOptional: true },
    { name: "sequence", label: "Sequence", example: "none", isOptional: true },
  ],
  act: ({ output, priority, sequence }) => open({ bag, ...typedTerms(output, priority, sequence) }),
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
 * @param {Terms & ({flight: string, count?: number} | {bag: string})} wanted
 * @returns {Promise<Notice>}
 */
async function open(wanted) {
  /** @type {BagRequest} */
  const { id, owed } = await call("POST", "v1/requests", wanted);
  return owed > 0
    ? { text: `${id} is owed ${bags(owed)}.` }
    : { text: `${id} gets nothing: that flight's bags have left, or are owed to other requests.`, isProblem: true };
}

/**
 * @param {BagRequest} request
 * @param {Output[]} outputs
 */
export const redirect = ({ id, output: present }, outputs) => ask({
  title: `Give ${id} another output`,
  text: "A bag that is already being unloaded leaves where it is.",
  yes: "Change output",
  fields: [{ name: "output", label: "Output", choices: [["", "choose"], ...outputs.filter(port => port.id !== present).map(asChoice)] }],
  async act({ output }) {
    await call("PATCH", `v1/requests/${id}`, { output });
    return { text: `${id} now leaves by ${output}.` };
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
    await call("DELETE", `v1/requests/${request}`);
    return { text: `${request} is cancelled.` };
  },
});
