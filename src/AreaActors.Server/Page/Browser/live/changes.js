import { call } from "../api.js";
import { attempt, input, onSubmit, select } from "../dom.js";
import { bags, cellName } from "../format.js";

/** @import { Cell, Layout } from "../types.js" */

/** @param {{flight: string, count?: number} | {bag: string}} wanted */
export const request = wanted => attempt(async () => {
  /** @type {{id: string, owed: number}} */
  const made = await call("POST", "v1/requests", wanted);
  return `${made.id} is owed ${bags(made.owed)}.`;
});

/**
 * @param {Cell} cell
 * @param {boolean} isBlocked
 */
export const setBlocked = (cell, isBlocked) => attempt(async () => {
  await call(isBlocked ? "PUT" : "DELETE", `v1/blocked-cells/${cell[0]}/${cell[1]}`);
  return `${cellName(cell)} is ${isBlocked ? "blocked" : "free"}.`;
});

/** @param {Layout} layout */
export function offerInputs(layout) {
  select("add-input").replaceChildren(new Option("any", ""), ...layout.inputs.map(port => new Option(port.id, port.id)));
}

export function listenToForms() {
  onSubmit("add-form", () => attempt(addBags));
  onSubmit("request-form", () => request({ flight: input("request-flight").value.trim(), count: input("request-count").valueAsNumber || undefined }));
}

async function addBags() {
  const flight = input("add-flight").value.trim();
  const count = input("add-count").valueAsNumber;
  const tag = input("add-tag").value.trim();
  const chosen = select("add-input").value;
  const inputs = chosen ? [chosen] : [...select("add-input").options].slice(1).map(option => option.value);
  const first = Math.floor(Math.random() * inputs.length);

  for (let i = 0; i < count; i++) {
    const id = !tag ? madeUpTag() : count > 1 ? `${tag}-${i + 1}` : tag;
    await call("POST", "v1/bags", { id, flight, input: inputs[(first + i) % inputs.length] });
  }
  return `Queued ${bags(count)} for ${flight}.`;
}

const madeUpTag = () => String(Math.floor(Math.random() * 1e10)).padStart(10, "0");
