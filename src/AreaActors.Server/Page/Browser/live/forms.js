import { call } from "../api.js";
import { element, input, onSubmit, select } from "../dom.js";
import { bags } from "../format.js";
import { attempt } from "../notice.js";
import { requestFlight } from "./changes.js";

/** @import { Layout } from "../types.js" */

/** @type {{layout?: Layout, isEmulated: boolean}} */
let fitted = { isEmulated: false };

export function listenToForms() {
  onSubmit("add-form", () => attempt(addBags));
  onSubmit("request-form", () => requestFlight(input("request-flight").value.trim(), input("request-count").valueAsNumber || undefined));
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
  const unchosen = isEmulated || layout.inputs.length > 1 ? [new Option(isEmulated ? "any" : "choose", "")] : [];
  select("add-input").replaceChildren(...unchosen, ...layout.inputs.map(port => new Option(port.id, port.id)));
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
  const inputs = chosen ? [chosen] : fitted.layout?.inputs.map(port => port.id) ?? [];
  const first = Math.floor(Math.random() * inputs.length);

  for (const [i, id] of ids.entries()) {
    await call("POST", "v1/bags", { id, flight, input: inputs[(first + i) % inputs.length] });
  }

  input("add-tag").value = "";
  offerCount();
  return { text: `Queued ${tag ? `bag ${tag}` : bags(ids.length)} for ${flight}.` };
}

const madeUpTag = () => String(Math.floor(Math.random() * 1e10)).padStart(10, "0");
