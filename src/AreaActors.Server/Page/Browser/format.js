const numbers = new Intl.NumberFormat("en");

export const count = (/** @type {number} */ value) => numbers.format(value);

export const counted = (/** @type {number} */ value, /** @type {string} */ noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

export const bags = (/** @type {number} */ value) => counted(value, "bag");

export const cellName = (/** @type {import("./types.js").Cell} */ [x, y]) => `(${x},${y})`;

/**
 * Reads `12,3` or `(12, 3)`.
 * @param {string} text
 * @returns {import("./types.js").Cell | undefined}
 */
export function parseCell(text) {
  const parts = /^\(?\s*(\d{1,9})\s*,\s*(\d{1,9})\s*\)?$/.exec(text);
  return parts ? [Number(parts[1]), Number(parts[2])] : undefined;
}

const times = new Intl.DateTimeFormat("en-GB", { timeStyle: "medium" });
const days = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short" });

/**
 * In the browser's time zone, with the day unless it is today.
 * @param {number} epochMs
 */
export function wallTime(epochMs) {
  const isToday = new Date(epochMs).toDateString() === new Date().toDateString();
  return isToday ? times.format(epochMs) : `${days.format(epochMs)}, ${times.format(epochMs)}`;
}

const twoDigits = (/** @type {number} */ value) => String(Math.floor(value)).padStart(2, "0");

/** @param {number} timeMs */
export function clock(timeMs) {
  const seconds = Math.max(0, timeMs / 1000);
  const day = Math.floor(seconds / 86400);
  const time = [(seconds / 3600) % 24, (seconds / 60) % 60, seconds % 60].map(twoDigits).join(":");
  return day > 0 ? `day ${day + 1}, ${time}` : time;
}

/**
 * Reads a time as `clock` writes it, with or without its seconds, or plain seconds as a trace has them.
 * @param {string} text
 * @returns {number | undefined} Milliseconds.
 */
export function parseClock(text) {
  const parts = /^(?:day\s*(\d+),?\s+)?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/i.exec(text);
  if (!parts) {
    return /^\d+(\.\d+)?$/.test(text) ? Math.round(Number(text) * 1000) : undefined;
  }

  const [day, hours, minutes, seconds] = [parts[1] ?? 1, parts[2], parts[3], parts[4] ?? 0].map(Number);
  return Math.round(((((day - 1) * 24 + hours) * 60 + minutes) * 60 + seconds) * 1000);
}

/** @param {number} spanMs */
export function age(spanMs) {
  const seconds = Math.max(0, Math.floor(spanMs / 1000));
  if (seconds < 60) {
    return `${seconds} s`;
  }
  return seconds < 3600 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h ${twoDigits((seconds / 60) % 60)}`;
}
