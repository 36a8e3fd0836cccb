import { button, dialog, element, make, messageOf, onSubmit } from "./dom.js";
import { dismiss, notify } from "./notice.js";

/** @typedef {{name: string, label: string, value?: string, example?: string, isOptional?: boolean, choices?: [value: string, label: string][]}} Field */

/**
 * @typedef {object} Question
 * @property {string} title
 * @property {string} text What will follow from a yes.
 * @property {string} yes The button's label.
 * @property {boolean} [isFinal] It cannot be undone.
 * @property {Field[]} [fields]
 * @property {(answers: Record<string, string>) => Promise<import("./notice.js").Notice>} act
 */

/** @type {Question | null} */
let open = null;

onSubmit("question-form", answer);
button("question-no").onclick = () => dialog("question").close();

/**
 * Asks before a change. A refusal is shown in the dialog, so that what was typed can be put right.
 * @param {Question} question
 */
export function ask(question) {
  const { title, text, yes, isFinal = false, fields = [] } = (open = question);
  dismiss();
  element("question-title").textContent = title;
  element("question-text").textContent = isFinal ? `${text} This cannot be undone.` : text;
  element("question-problem").textContent = "";
  element("question-waiting").hidden = true;
  element("question-fields").replaceChildren(...fields.map(createField));
  Object.assign(button("question-yes"), { textContent: yes, className: isFinal ? "danger" : "primary", disabled: false });
  dialog("question").showModal();

  // A second Enter or a bouncing key must not say yes.
  (inputs().find(entry => entry.required) ?? button("question-no")).focus();
}

const inputs = () => /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ ([...element("question-fields").querySelectorAll("input, select")]);

/** @param {Field} field */
function createField({ name, label, value = "", example = "", isOptional = false, choices }) {
  const entry = choices
    ? make("select", { name, required: !isOptional }, ...choices.map(([choice, text]) => new Option(text, choice)))
    : make("input", { name, value, placeholder: example, required: !isOptional, autocomplete: "off", autocapitalize: "off" });
  return make("label", {}, label, entry);
}

async function answer() {
  const question = open;
  if (!question) {
    return;
  }

  // The user may have closed it, or gone on to another, while the store was at work.
  const isStillOpen = () => open === question && dialog("question").open;
  button("question-yes").disabled = true;
  element("question-problem").textContent = "";
  element("question-waiting").hidden = false;
  try {
    notify(await question.act(Object.fromEntries(inputs().map(entry => [entry.name, entry.value.trim()]))));
    if (isStillOpen()) {
      dialog("question").close();
    }
  } catch (problem) {
    if (isStillOpen()) {
      element("question-problem").textContent = messageOf(problem);
      element("question-waiting").hidden = true;
      button("question-yes").disabled = false;
    } else {
      notify({ text: messageOf(problem), isProblem: true });
    }
  }
}
