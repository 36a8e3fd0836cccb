import { call, CallError, sleep } from "../api.js";
import { keepLine } from "../notice.js";

// An intent is one change that the user asked for. It has one idempotency key, and is sent until the store answers it.

/** After these the change may or may not have taken effect. 0 is no answer at all, and a proxy gives 502 and 504. */
const UNSETTLED = [0, 502, 503, 504];
const SAY_WAITING_AFTER_MS = 1000;
const ASK_AGAIN_AFTER_MS = 1000;

/** @typedef {{method: string, path: string, answer: Promise<any>, stop: () => void}} Intent */

/** @type {Map<string, Intent>} By method, path and body. */
const unanswered = new Map();

addEventListener("beforeunload", event => unanswered.size > 0 && event.preventDefault());

// The second click of a double click, and a key that is held down, are no new intent.
const isOnAChange = (/** @type {Event} */ { target }) => target instanceof Element && target.closest(".changes, #question, footer") !== null;
const ignore = (/** @type {Event} */ event) => (event.preventDefault(), event.stopPropagation());
addEventListener("click", event => event.detail > 1 && isOnAChange(event) && ignore(event), { capture: true });
addEventListener("keydown", event => event.repeat && event.key === "Enter" && isOnAChange(event) && ignore(event), { capture: true });

/**
 * Makes a change once. Asking for it again before it is answered joins the first call.
 * @template T
 * @param {string} what Completes "Waiting for the store to".
 * @param {"POST" | "PUT" | "PATCH" | "DELETE"} method
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<T>}
 */
export function change(what, method, path, body) {
  const id = JSON.stringify([method, path, body]);
  const same = unanswered.get(id);
  if (same) {
    return same.answer;
  }

  // A resume, unblock or release that is still being sent must not undo a later pause, block or hold.
  const kindOf = (/** @type {string} */ route) => route.split("/").pop();
  for (const earlier of unanswered.values()) {
    if (method === "PUT" && earlier.method === "DELETE" && kindOf(earlier.path) === kindOf(path)) {
      earlier.stop();
    }
  }

  const stopping = new AbortController();
  const stop = () => stopping.abort(new Error(`The page no longer asks the store to ${what}. That may have taken effect all the same.`));
  const idempotencyKey = `page-${crypto.getRandomValues(new Uint32Array(4)).join("-")}`;
  const sending = untilAnswered(what, () => call(method, path, body, { idempotencyKey }), stopping.signal, stop);
  const answer = sending.finally(() => unanswered.delete(id));
  unanswered.set(id, { method, path, answer, stop });
  return answer;
}

/**
 * @param {string} what
 * @param {() => Promise<any>} send
 * @param {AbortSignal} stopped
 * @param {() => void} stop
 */
async function untilAnswered(what, send, stopped, stop) {
  const line = keepLine("waiting", { label: "Stop asking", take: stop });
  const sayWaiting = (reason = "") => line.show(`Waiting for the store to ${what}. ${reason}`);
  const timer = setTimeout(sayWaiting, SAY_WAITING_AFTER_MS);
  const ended = new Promise((_, reject) => stopped.addEventListener("abort", () => reject(stopped.reason)));
  try {
    for (;;) {
      try {
        return await Promise.race([send(), ended]);
      } catch (problem) {
        if (!(problem instanceof CallError && UNSETTLED.includes(problem.status))) {
          throw problem;
        }
        clearTimeout(timer);
        sayWaiting(`It keeps asking. The last answer: ${problem.message}`);
      }
      await Promise.race([sleep(ASK_AGAIN_AFTER_MS), ended]);
    }
  } finally {
    clearTimeout(timer);
    line.remove();
  }
}
