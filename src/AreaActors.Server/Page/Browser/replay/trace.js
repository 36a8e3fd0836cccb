import { contains } from "../layouts.js";

/** @import { Cell, Layout, Move } from "../types.js" */

/**
 * @typedef {object} Visit One stay of a bag on the grid.
 * @property {string} bag
 * @property {string} input
 * @property {number} enterMs
 * @property {number} leaveMs Infinity if the trace ends first.
 * @property {string} request
 * @property {(Move & {steps: number})[]} moves In order, after one that stands on the input. `steps` is the sum so far.
 */

/** @typedef {{type: string, timeMs: number, bag: string, line: number, record: Record<string, any>}} Entry */

const MOST_MEGABYTES = 400;

/** At the same instant, a bag leaves before it comes again, and enters before it moves. */
const TYPES = ["leave", "enter", "move"];

/**
 * Reads a trace, in any order of lines. It checks only what drawing needs: `area-actors verify` judges the rest.
 * @param {File} file
 * @param {Layout} layout
 * @returns {Promise<Visit[]>} In order of entering.
 */
export async function readTrace(file, layout) {
  if (file.size > MOST_MEGABYTES * 2 ** 20) {
    throw new Error(`${file.name} is larger than the ${MOST_MEGABYTES} MB that the page can replay.`);
  }

  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  const lines = new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/);
  try {
    const entries = lines.flatMap((text, i) => (text.trim() ? [parse(text, i + 1)] : []));
    entries.sort((one, other) => one.timeMs - other.timeMs || TYPES.indexOf(one.type) - TYPES.indexOf(other.type));
    return gather(entries, layout);
  } catch (problem) {
    throw problem instanceof RangeError ? new Error(`${file.name}${problem.message}`) : problem;
  }
}

/**
 * @param {number} line
 * @param {string} text
 */
const fault = (line, text) => new RangeError(`, line ${line}: ${text}`);

/**
 * @param {string} text
 * @param {number} line
 * @returns {Entry}
 */
function parse(text, line) {
  let record;
  try {
    record = JSON.parse(text);
  } catch {
    throw fault(line, "this is not JSON. Pick a file written by --trace.");
  }

  if (!TYPES.includes(record?.type) || !Number.isFinite(record.t) || typeof record.bag !== "string") {
    throw fault(line, "a record needs t, bag, and a type of enter, move or leave.");
  }
  if (record.type === "move" && !(isCell(record.from) && isCell(record.to) && Number.isFinite(record.end))) {
    throw fault(line, "a move needs from, to and end.");
  }
  return { type: record.type, timeMs: Math.round(record.t * 1000), bag: record.bag, line, record };
}

const isCell = (/** @type {unknown} */ value) => Array.isArray(value) && value.length === 2 && value.every(Number.isInteger);

/**
 * @param {Entry[]} entries
 * @param {Layout} layout
 */
function gather(entries, layout) {
  const misfit = (/** @type {number} */ line) => fault(line, `this does not fit the layout ${layout.name}. Pick the trace's own layout too.`);
  /** @type {Map<string, Cell>} */
  const inputs = new Map(layout.inputs.map(port => [port.id, [port.x, port.y]]));
  /** @type {Map<string, Visit>} */
  const present = new Map();
  const visits = [];

  for (const { type, timeMs, bag, line, record } of entries) {
    const visit = present.get(bag);
    if (type === "enter") {
      const cell = inputs.get(record.input);
      if (!cell) {
        throw misfit(line);
      }
      const standing = { from: cell, to: cell, startMs: timeMs, endMs: timeMs, steps: 0 };
      const entered = { bag, input: record.input, enterMs: timeMs, leaveMs: Infinity, request: "", moves: [standing] };
      present.set(bag, entered);
      visits.push(entered);
    } else if (!visit) {
      throw fault(line, `bag ${bag} is not on the grid at that time.`);
    } else if (type === "leave") {
      visit.leaveMs = timeMs;
      visit.request = String(record.request ?? "");
      present.delete(bag);
    } else {
      const { from, to } = record;
      const last = visit.moves[visit.moves.length - 1];
      if (!contains(layout, to) || (visit.moves.length === 1 && String(from) !== String(last.to))) {
        throw misfit(line);
      }
      const steps = last.steps + Math.abs(to[0] - from[0]) + Math.abs(to[1] - from[1]);
      visit.moves.push({ from, to, startMs: timeMs, endMs: Math.round(record.end * 1000), steps });
    }
  }

  if (visits.length === 0) {
    throw new RangeError(": no bag enters in this trace.");
  }
  return visits;
}
