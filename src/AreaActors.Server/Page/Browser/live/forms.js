import { call } from "../api.js";
import { element, input, onSubmit, select } from "../dom.js";
import { bags } from "../format.js";
import { ANY_INPUT } from "../layouts.js";
import { attempt } from "../notice.js";
import { requestFlight, typedTerms } from "./requests.js";

/** @import { Bag, Layout, Port } from "../types.js" */

/** @type {{layout?: Layout, isEmulated: boolean}} */
let fitted = { isEmulated: false };

export function listenToForms() {
  onSubmit("add-form", () => attempt(addBags));
  onSubmit("request-form", () => requestFlight(input("request-flight").value.trim(), {
    count: input("request-count").valueAsNumber || undefined,
    ...typedTerms(select("request-output").value, input("request-priority").value, input("request-sequence").value.trim()),
  }));
  input("add-tag").oninput = offerCount;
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

async function addBags() {
  const flight = input("add-flight").value.trim();
  const tag = input("add-tag").value.trim();
  const ids = tag || !fitted.isEmulated ? [tag] : Array.from({ length: input("add-count").valueAsNumber }, madeUpTag);
  const chosen = select("add-input").value;
  const used = new Set();
  for (const id of ids) {
    /** @type {Bag} */
    const queued = await call("POST", "v1/bags", { id, flight, input: chosen });
    used.add(queued.input);
  }

  input("add-tag").value = "";
  offerCount();
  const where = chosen === ANY_INPUT ? ` The store chose ${[...used].join(", ")}.` : "";
  return { text: `Queued ${tag ? `bag ${tag}` : bags(ids.length)} for ${flight}.${where}` };
}

const madeUpTag = () => String(Math.floor(Math.random() * 1e10)).padStart(10, "0");
