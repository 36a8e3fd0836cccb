import { element, input, make, onSubmit } from "../dom.js";
import { cellName, parseCell } from "../format.js";
import { contains } from "../layouts.js";
import { MOST_MATCHES } from "../limits.js";
import { attempt, offerButton } from "../notice.js";

/** @import { Choice, Source } from "../types.js" */

/** @typedef {{name: string, label: string, choice: Choice}} Match `name` is what to type for it. */

/**
 * Goes straight to the one thing that was meant, or else lists what it may have been.
 * @param {() => Source} source
 * @param {(choice: Choice) => void} goTo
 */
export function listenToSearch(source, goTo) {
  let searches = 0;
  input("find").addEventListener("input", hideMatches);
  addEventListener("keydown", event => event.key === "Escape" && hideMatches());
  onSubmit("find-form", () => attempt(async () => {
    const [text, search] = [input("find").value.trim(), ++searches];
    hideMatches();
    const matches = text ? await gather(source(), text) : [];
    if (text && search === searches) {
      const meant = onlyOne(matches, text);
      if (meant) {
        goTo(meant.choice);
      } else {
        showMatches(summarise(source(), matches, text), matches, goTo);
      }
    }
  }));
}

/**
 * @param {Source} source
 * @param {string} text
 * @returns {Promise<Match[]>}
 */
async function gather(source, text) {
  const cell = parseCell(text);
  const number = /^r0*([1-9]\d{0,14})$/i.exec(text)?.[1];
  const [{ bags, flights }, { request }] = await Promise.all([source.find(text), source.lookUp({ request: number && `R${number}` })]);
  return [
    ...(cell && contains(source.layout, cell) ? [{ name: text, label: `Cell ${cellName(cell)}`, choice: { cell } }] : []),
    ...(request ? [{ name: text, label: `Request ${request.id}`, choice: { request: request.id } }] : []),
    ...flights.map(flight => ({ name: flight, label: `Flight ${flight}`, choice: { flight } })),
    ...bags.map(({ id, flight, state }) => ({ name: id, label: [`Bag ${id}`, flight, state].filter(Boolean).join(" · "), choice: { bag: id } })),
  ];
}

const holds = (/** @type {Match} */ match, /** @type {string} */ text) => match.name.toLowerCase().includes(text.toLowerCase());

/**
 * A near spelling is only ever offered.
 * @param {Match[]} matches
 * @param {string} text
 */
function onlyOne(matches, text) {
  const holding = matches.filter(match => holds(match, text));
  const whole = holding.filter(match => match.name.length === text.length);
  const best = [whole.filter(match => match.name === text), whole, holding].find(some => some.length > 0);
  return best?.length === 1 ? best[0] : undefined;
}

/**
 * @param {Source} source
 * @param {Match[]} matches
 * @param {string} text
 */
function summarise({ layout }, matches, text) {
  if (matches.some(match => holds(match, text))) {
    return matches.length >= MOST_MATCHES ? "The first matches. Type more to narrow them:" : `${matches.length} matches:`;
  }
  if (parseCell(text)) {
    return `${text} is off the grid, which runs from (1,1) to ${cellName([layout.width, layout.height])}.`;
  }
  return `No bag, flight or request matches ${text}.${matches.length > 0 ? " Did you mean:" : ""}`;
}

/**
 * @param {string} summary
 * @param {Match[]} matches
 * @param {(choice: Choice) => void} goTo
 */
function showMatches(summary, matches, goTo) {
  const links = matches.map(({ label, choice }) => offerButton({ label, take: () => (hideMatches(), goTo(choice)) }));
  element("matches").replaceChildren(make("span", {}, summary), ...links, offerButton({ label: "Close", take: hideMatches }));
  element("matches").hidden = false;
}

function hideMatches() {
  element("matches").hidden = true;
}
