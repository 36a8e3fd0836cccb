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

let noticeTimer = 0;

/**
 * Shows a line at the foot of the page for a few seconds.
 * @param {string} text
 */
export function notify(text, isProblem = false) {
  const notice = element("notice");
  notice.textContent = text;
  notice.classList.toggle("problem", isProblem);
  notice.hidden = false;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.hidden = true), isProblem ? 8000 : 4000);
}

/**
 * Runs something that the user asked for, and tells them how it went.
 * @param {() => Promise<string>} action Gives the line to show.
 */
export async function attempt(action) {
  try {
    notify(await action());
  } catch (problem) {
    notify(messageOf(problem), true);
  }
}

/** @param {unknown} problem */
export const messageOf = problem => (problem instanceof Error ? problem.message : String(problem));
