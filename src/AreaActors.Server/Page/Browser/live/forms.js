import { element, input, messageOf, onSubmit, select } from "../dom.js";
import { bags } from "../format.js";
import { ANY_INPUT } from "../layouts.js";
import { dismiss, keepLine, notify } from "../notice.js";
import { change } from "./intents.js";
import { requestFlight, typedOpening, typedTerms } from "./requests.js";

/** @import { Bag, Layout, Port } from "../types.js" */

/** @type {{layout?: Layout, isEmulated: boolean}} */
let fitted = { isEmulated: false };

/** @type {Promise<unknown>} Bags are announced one after another, so that they queue in the order in which they were scanned. */
let announcing = Promise.resolve();

export function listenToForms() {
  onSubmit("add-form", takeBags);
  onSubmit("request-form", takeRequest);
  input("add-tag").oninput = offerCount;

  // A scanner may send Enter twice, and the second must not make up bags.
  input("add-tag").onkeydown = event => {
    if (event.key === "Enter" && input("add-tag").value.trim() === "") {
      event.preventDefault();
    }
  };
}

/** The form is emptied at once, so that nothing of this request goes into the next. */
function takeRequest() {
  const [flight, count] = [input("request-flight").value.trim(), input("request-count").valueAsNumber || undefined];
  const terms = typedTerms(select("request-output").value, input("request-priority").value, input("request-sequence").value.trim());
  const notBefore = typedOpening(input("request-opens").value);
  input("request-flight").form?.reset();
  requestFlight(flight, { count, notBefore, ...terms });
}

/**
 * Only the emulator can load a made-up bag. A real one has its own tag, and stands at one input.
 * @param {Layout} layout
 * @param {boolean} isEmulated
 */
export function fitForms(layout, isEmulated) {
  if (layout === fitted.layout && isEmulated === fitted.isEmulated) {
    return;
  }

  fitted = { layout, isEmulated };
  const options = (/** @type {Port[]} */ ports) => ports.map(port => new Option(port.id, port.id));
  const [anyInput, inputs] = [new Option("any input", ANY_INPUT), options(layout.inputs)];
  const unchosen = inputs.length > 1 ? [new Option("choose", "")] : [];
  select("add-input").replaceChildren(...(isEmulated ? [anyInput, ...inputs] : [...unchosen, ...inputs, anyInput]));
  select("request-output").replaceChildren(new Option("any", ""), ...options(layout.outputs));
  select("add-input").required = input("add-tag").required = !isEmulated;
  input("add-tag").placeholder = isEmulated ? "made up, if empty" : "as on the bag";
  element("add-title").textContent = isEmulated ? "Add bags" : "Announce a bag";
  element("add-count-label").hidden = !isEmulated;
  offerCount();
}

function offerCount() {
  input("add-count").disabled = !fitted.isEmulated || input("add-tag").value.trim() !== "";
}

/** The tag's field is emptied at once, since a scanner does not wait for the store's answer. */
function takeBags() {
  const [flight, tag, chosen] = [input("add-flight").value.trim(), input("add-tag").value.trim(), select("add-input").value];
  const ids = tag || !fitted.isEmulated ? [tag] : Array.from({ length: input("add-count").valueAsNumber }, madeUpTag);
  input("add-tag").value = "";
  offerCount();
  dismiss();
  announcing = announcing.then(() => announce(ids, flight, chosen, tag ? `bag ${tag}` : bags(ids.length)));
}

/**
 * A refusal stays on the page until it is closed, or the next scan would hide it.
 * @param {string[]} ids
 * @param {string} flight
 * @param {string} chosen The input.
 * @param {string} named The bags, in words.
 */
async function announce(ids, flight, chosen, named) {
  const used = new Set();
  for (const id of ids) {
    try {
      /** @type {Bag} */
      const queued = await change(`queue bag ${id}`, "POST", "v1/bags", { id, flight, input: chosen });
      used.add(queued.input);
    } catch (problem) {
      return keepLine("problem").show(`Tag ${id} for ${flight}: ${messageOf(problem)}`);
    }
  }

  notify({ text: `Queued ${named} for ${flight}.${chosen === ANY_INPUT ? ` The store chose ${[...used].join(", ")}.` : ""}` });
}

const madeUpTag = () => String(Math.floor(Math.random() * 1e10)).padStart(10, "0");
