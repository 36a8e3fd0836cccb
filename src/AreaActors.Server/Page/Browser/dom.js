// Text from the store only ever reaches the page through textContent or the canvas, never as markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function typed(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`The page has no ${type.name} #${id}.`);
  }
  return found;
}

export const element = (/** @type {string} */ id) => typed(id, HTMLElement);
export const button = (/** @type {string} */ id) => typed(id, HTMLButtonElement);
export const canvas = (/** @type {string} */ id) => typed(id, HTMLCanvasElement);
export const dialog = (/** @type {string} */ id) => typed(id, HTMLDialogElement);
export const input = (/** @type {string} */ id) => typed(id, HTMLInputElement);
export const select = (/** @type {string} */ id) => typed(id, HTMLSelectElement);

/**
 * Leaves equal text alone, so that a reader's selection survives a refresh.
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) {
    target.textContent = text;
  }
}

/**
 * @param {string} formId
 * @param {() => unknown} action
 */
export function onSubmit(formId, action) {
  element(formId).addEventListener("submit", event => {
    event.preventDefault();
    action();
  });
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/** @param {unknown} problem */
export const messageOf = problem => (problem instanceof Error ? problem.message : String(problem));
