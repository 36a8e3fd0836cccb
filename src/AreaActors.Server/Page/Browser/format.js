const numbers = new Intl.NumberFormat("en");

export const count = (/** @type {number} */ value) => numbers.format(value);

export const bags = (/** @type {number} */ value) => `${count(value)} ${value === 1 ? "bag" : "bags"}`;

export const cellName = (/** @type {import("./types.js").Cell} */ [x, y]) => `(${x},${y})`;

const twoDigits = (/** @type {number} */ value) => String(Math.floor(value)).padStart(2, "0");

/** @param {number} timeMs */
export function clock(timeMs) {
  const seconds = Math.max(0, timeMs / 1000);
  const day = Math.floor(seconds / 86400);
  const time = [(seconds / 3600) % 24, (seconds / 60) % 60, seconds % 60].map(twoDigits).join(":");
  return day > 0 ? `day ${day + 1}, ${time}` : time;
}

/** @param {number} spanMs */
export function age(spanMs) {
  const seconds = Math.max(0, Math.floor(spanMs / 1000));
  if (seconds < 60) {
    return `${seconds} s`;
  }
  return seconds < 3600 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h ${twoDigits((seconds / 60) % 60)}`;
}
