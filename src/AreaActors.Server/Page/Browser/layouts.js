/** @import { AreaSpan, Cell, Columns, Layout, Overview } from "./types.js" */

/** The input that lets the store choose one. */
export const ANY_INPUT = "*";

/**
 * The index of the area that holds a column.
 * @param {Layout} layout
 * @param {number} x
 */
export function areaAt(layout, x) {
  let [low, high] = [0, layout.areas.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    [low, high] = x > layout.areas[middle].toX ? [middle + 1, high] : [low, middle];
  }
  return low;
}

/**
 * @param {Cell} one
 * @param {Cell} other
 */
export const sameCell = (one, other) => one[0] === other[0] && one[1] === other[1];

/**
 * @param {Layout} layout
 * @param {Cell} cell
 */
export const contains = (layout, [x, y]) => x >= 1 && x <= layout.width && y >= 1 && y <= layout.height;

/**
 * The indexes of the first and the last area that some columns touch.
 * @param {Layout} layout
 * @param {Columns} columns
 */
export const areasIn = (layout, columns) => [areaAt(layout, columns.fromX), areaAt(layout, columns.toX)];

/**
 * @param {Layout} layout
 * @param {AreaSpan} span
 * @returns {Cell} Not rounded.
 */
export const middleOf = (layout, span) => [(span.fromX + span.toX) / 2, (layout.height + 1) / 2];

/**
 * What a cell is, in a word or two.
 * @param {Layout} layout
 * @param {Cell} cell
 */
export function describeCell(layout, cell) {
  const isHere = (/** @type {{x: number, y: number}} */ place) => sameCell([place.x, place.y], cell);
  const [input, output] = [layout.inputs.find(isHere), layout.outputs.find(isHere)];
  if (input || output) {
    return input ? `input ${input.id}` : `output ${output?.id}`;
  }
  if (layout.obstacles.some(isHere)) {
    return "obstacle";
  }
  return layout.lanes.columns.includes(cell[0]) || layout.lanes.rows.includes(cell[1]) ? "lane" : "storage";
}

/**
 * @param {Layout} layout
 * @param {Overview | null} overview
 * @param {Cell} cell
 */
export const isBlocked = (layout, overview, cell) => overview?.areas[areaAt(layout, cell[0])].blocked.some(other => sameCell(other, cell)) ?? false;

/**
 * Whether a cell is cleared or, without one, any cell of an area or a deck.
 * @param {Layout} layout
 * @param {Overview | null} overview
 * @param {Cell | undefined} cell
 * @param {string | undefined} id
 */
export function hasClearedCells(layout, overview, cell, id) {
  if (cell) {
    return overview?.areas[areaAt(layout, cell[0])].cleared.some(other => sameCell(other, cell)) ?? false;
  }
  const span = spanNamed(layout, id);
  return !!span && !!overview?.areas.slice(areaAt(layout, span.fromX), areaAt(layout, span.toX) + 1).some(area => area.cleared.length > 0);
}

/**
 * The area or the deck with an id.
 * @param {Layout} layout
 * @param {string | undefined} id
 */
export const spanNamed = (layout, id) => [...layout.areas, ...layout.decks ?? []].find(span => span.id === id);

/**
 * @param {Layout} layout
 * @param {Overview | null} overview
 */
export const outputsOf = (layout, overview) => layout.outputs.map(({ id, x, y }) => ({ id, isBlocked: isBlocked(layout, overview, [x, y]) }));
