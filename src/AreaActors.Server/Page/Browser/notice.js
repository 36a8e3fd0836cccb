import { button, element, make, messageOf, setText } from "./dom.js";

/** @typedef {{label: string, take: () => unknown}} Offer A button for what the user is likely to want next. */
/** @typedef {{text: string, isProblem?: boolean, offers?: Offer[]}} Notice */

const SHOWN_MS = 6000;
let timer = 0;

button("notice-close").onclick = dismiss;

/**
 * Shows a line at the foot of the page, where it covers nothing. Problems and offers stay until the user's next step.
 * @param {Notice} notice
 */
export function notify({ text, isProblem = false, offers = [] }) {
  dismiss();
  element("notice-text").textContent = text;
  element("notice-offers").replaceChildren(...offers.map(offerButton));
  element("notice").classList.toggle("problem", isProblem);
  element("notice").hidden = false;
  if (!isProblem && offers.length === 0) {
    timer = setTimeout(dismiss, SHOWN_MS);
  }
}

export function dismiss() {
  clearTimeout(timer);
  element("notice").hidden = true;
}

/**
 * A line at the foot of the page that later notices do not replace. It appears when it is first given a text.
 * @param {"waiting" | "problem"} className
 * @param {Offer} [offer] Without one, its button closes it.
 */
export function keepLine(className, offer) {
  const text = make("p", {});
  const line = make("div", { className }, text);
  line.append(offerButton(offer ?? { label: "Close", take: () => line.remove() }));
  return {
    /** @param {string} words */
    show(words) {
      setText(text, words);
      if (!line.isConnected) {
        element("kept-lines").append(line);
      }
    },
    remove: () => line.remove(),
  };
}

/** @param {Offer} offer */
export const offerButton = ({ label, take }) => make("button", { type: "button", textContent: label, onclick: take });

/**
 * Runs something that the user asked for, and tells them how it went.
 * @param {() => Promise<Notice | void>} action
 */
export async function attempt(action) {
  dismiss();
  try {
    const notice = await action();
    if (notice) {
      notify(notice);
    }
  } catch (problem) {
    notify({ text: messageOf(problem), isProblem: true });
  }
}
