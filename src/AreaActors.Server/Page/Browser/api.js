import { button, dialog, element, input, onSubmit } from "./dom.js";

const KEY_ITEM = "area-actors.key";

/** A call that the server refused, or that never reached it (status 0). */
export class CallError extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const sleep = (/** @type {number} */ spanMs) => new Promise(resolve => setTimeout(resolve, spanMs));

/** @type {Promise<unknown> | null} */
let asking = null;

onSubmit("key-form", () => {
  sessionStorage.setItem(KEY_ITEM, input("key").value.trim());
  input("key").value = "";
  dialog("key-dialog").close();
});

// The next call is refused, and asks for a key.
button("access").onclick = () => sessionStorage.removeItem(KEY_ITEM);

export const hasKey = () => sessionStorage.getItem(KEY_ITEM) !== null;

/** @param {string} id */
export function bagPath(id) {
  if (id === "." || id === "..") {
    throw new Error(`A browser cannot put the tag ${id} in a URL. Use the HTTP API for this bag.`);
  }
  return `v1/bags/${encodeURIComponent(id)}`;
}

/**
 * Calls that are refused together share one question.
 * @param {boolean} wasWrong
 */
function askForKey(wasWrong) {
  if (!asking) {
    asking = new Promise(resolve => dialog("key-dialog").addEventListener("close", resolve, { once: true })).finally(() => (asking = null));
    element("key-problem").textContent = wasWrong ? "The store did not accept that key." : "";
    dialog("key-dialog").showModal();
  }
  return asking;
}

/**
 * Calls the server, asking for the API key whenever it wants one.
 * @template T
 * @param {string} method
 * @param {string} path Relative, so that the page also works under a proxy's prefix.
 * @param {object} [body]
 * @param {{timeoutMs?: number, idempotencyKey?: string}} [options]
 * @returns {Promise<T>}
 */
export async function call(method, path, body, { timeoutMs = 10_000, idempotencyKey } = {}) {
  for (;;) {
    const key = sessionStorage.getItem(KEY_ITEM);
    const headers = new Headers(key ? { Authorization: `Bearer ${key}` } : {});
    if (body) {
      headers.set("Content-Type", "application/json");
    }
    if (idempotencyKey) {
      headers.set("Idempotency-Key", idempotencyKey);
    }

    let response;
    let text;
    try {
      response = await fetch(path, { method, headers, body: body && JSON.stringify(body), signal: AbortSignal.timeout(timeoutMs) });
      text = await response.text();
    } catch {
      throw new CallError(0, "The server does not answer.");
    }

    if (response.status !== 401) {
      return answerOf(response, text);
    }
    // A host that has mounted the page has its own way to sign in.
    if (!response.headers.get("WWW-Authenticate")?.startsWith("Bearer")) {
      throw new CallError(401, "You are not signed in. Reload the page.");
    }
    if (key === sessionStorage.getItem(KEY_ITEM)) {
      await askForKey(key !== null);
    }
  }
}

/**
 * @param {Response} response
 * @param {string} text
 */
function answerOf(response, text) {
  const answer = response.headers.get("Content-Type")?.includes("json") ? JSON.parse(text) : null;
  if (!response.ok) {
    throw new CallError(response.status, answer?.detail ?? `The server answered ${response.status}.`);
  }
  return answer;
}
