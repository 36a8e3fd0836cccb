import { groupBy } from "../group-by.js";
import { contains } from "../layouts.js";

/** @import { Cell, Layout, Move } from "../types.js" */

/**
 * @typedef {object} Visit One stay of a bag on the grid.
 * @property {string} bag
 * @property {string} input Empty for a bag that was adopted.
 * @property {number} enterMs
 * @property {number} leaveMs Infinity if the trace ends first.
 * @property {boolean} isRemoved A person took it away.
 * @property {string} request
 * @property {(Move & {steps: number})[]} moves In order, after one that stands on its first cell. `steps` is the sum so far.
 */

/** @typedef {{type: string, timeMs: number, bag: string, line: number, record: Record<string, any>}} Entry */

const MOST_MEGABYTES = 400;

/** The order of a bag's records at one instant: if it is not on the grid, and if it is, when it may leave and come again. */
const TYPES = ["enter", "adopt", "relocate", "move", "leave", "remove"];
const TYPES_ON_GRID = ["relocate", "leave", "remove", "enter", "adopt", "move"];

/**
 * Reads a trace, in any order of lines. It checks only what drawing needs: `area-actors verify` judges the rest.
 * @param {File} file
 * @returns {Promise<Entry[]>} In order of time.
 */
export async function readTrace(file) {
  if (file.size > MOST_MEGABYTES * 2 ** 20) {
    throw new Error(`${file.name} is larger than the ${MOST_MEGABYTES} MB that the page can replay.`);
  }

  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  const lines = new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/);
  const entries = naming(file.name, () => lines.flatMap((text, i) => (text.trim() ? parse(text, i + 1) : [])));
  return entries.sort((one, other) => one.timeMs - other.timeMs);
}

/**
 * @param {Entry[]} entries
 * @param {Layout} layout
 * @param {string} fileName
 * @returns {Visit[]} In order of entering.
 */
export const visitsIn = (entries, layout, fileName) => naming(fileName, () => gather(entries, layout));

/**
 * The trace without its moves, which is all that it takes to know what is owed.
 * @param {Entry[]} entries
 */
export const comingsAndGoings = entries => entries.filter(entry => entry.type !== "move").map(entry => JSON.stringify(entry.record)).join("\n");

/**
 * Puts the file's name before a fault that is found in it.
 * @template T
 * @param {string} fileName
 * @param {() => T} read
 */
function naming(fileName, read) {
  try {
    return read();
  } catch (problem) {
    throw problem instanceof RangeError ? new Error(`${fileName}${problem.message}`) : problem;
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
 * @returns {Entry[]} None for the line that ends a cut trace.
 */
function parse(text, line) {
  let record;
  try {
    record = JSON.parse(text);
  } catch {
    throw fault(line, "this is not JSON. Pick a file written by --trace.");
  }

  if (record?.type === "cut") {
    return [];
  }

  if (!TYPES.includes(record?.type) || !Number.isFinite(record.t) || typeof record.bag !== "string") {
    throw fault(line, "a record needs t, bag, and a type of enter, move, leave, adopt, relocate or remove.");
  }
  if (record.type === "move" && !(isCell(record.from) && isCell(record.to) && Number.isFinite(record.end))) {
    throw fault(line, "a move needs from, to and end.");
  }
  if (["adopt", "relocate"].includes(record.type) && !isCell(record.to)) {
    throw fault(line, `a record of type ${record.type} needs to.`);
  }
  return [{ type: record.type, timeMs: Math.round(record.t * 1000), bag: record.bag, line, record }];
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

  const rank = (/** @type {Entry} */ entry) => (present.has(entry.bag) ? TYPES_ON_GRID : TYPES).indexOf(entry.type);
  function* inOrder() {
    for (const instant of groupBy(entries, entry => entry.timeMs).values()) {
      yield* instant.sort((one, other) => rank(one) - rank(other));
    }
  }

  for (const { type, timeMs, bag, line, record } of inOrder()) {
    const visit = present.get(bag);
    const standing = (/** @type {Cell | undefined} */ cell, steps = 0) => {
      if (!cell || !contains(layout, cell)) {
        throw misfit(line);
      }
      return { from: cell, to: cell, startMs: timeMs, endMs: timeMs, steps };
    };

    if (type === "enter" || type === "adopt") {
      const [input, cell] = type === "enter" ? [record.input, inputs.get(record.input)] : ["", record.to];
      const entered = { bag, input, enterMs: timeMs, leaveMs: Infinity, isRemoved: false, request: "", moves: [standing(cell)] };
      present.set(bag, entered);
      visits.push(entered);
    } else if (!visit) {
      throw fault(line, `bag ${bag} is not on the grid at that time.`);
    } else if (type === "leave" || type === "remove") {
      visit.leaveMs = timeMs;
      visit.isRemoved = type === "remove";
      visit.request = String(record.request ?? "");
      present.delete(bag);
    } else if (type === "relocate") {
      visit.moves.push(standing(record.to, visit.moves[visit.moves.length - 1].steps));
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
