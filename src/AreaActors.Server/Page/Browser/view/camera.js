/** @import { Cell, Columns, Layout } from "../types.js" */

const MARGIN = { side: 18, top: 44, bottom: 34 };
const WIDEST_CELL_PX = 110;

/** A very long store would fit as a hairline, so from afar its rows keep this height in all. */
const LOWEST_GRID_PX = 90;

/** Maps cells to the canvas's CSS pixels. Whole coordinates are the middles of cells. */
export class Camera {
  width = 1;
  height = 1;
  cellWidth = 1;
  cellHeight = 1;

  /** The cell in the middle of the view. */
  #x = 0;
  #y = 0;
  #layout;
  #isFitted = true;

  /**
   * @param {Layout} layout
   * @param {Columns} span The columns that it can show: a deck's, or all.
   */
  constructor(layout, span = { fromX: 1, toX: layout.width }) {
    this.#layout = layout;
    this.span = span;
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  resize(width, height) {
    if (width !== this.width || height !== this.height) {
      [this.width, this.height] = [width, height];
      this.#scale(this.#isFitted ? 0 : this.cellWidth);
    }
  }

  fit() {
    this.#scale(0);
  }

  toScreenX = (/** @type {number} */ x) => this.width / 2 + (x - this.#x) * this.cellWidth;

  toScreenY = (/** @type {number} */ y) => (this.height + MARGIN.top - MARGIN.bottom) / 2 - (y - this.#y) * this.cellHeight;

  /**
   * @param {number} left
   * @param {number} top
   * @returns {Cell} Not rounded.
   */
  pointAt(left, top) {
    return [(left - this.toScreenX(0)) / this.cellWidth, (this.toScreenY(0) - top) / this.cellHeight];
  }

  /** Whether a column is one of those that it can show. */
  covers = (/** @type {number} */ x) => x >= this.span.fromX && x <= this.span.toX;

  /** @returns {Columns} */
  columns() {
    const column = (/** @type {number} */ left) => clamp(Math.round(this.pointAt(left, 0)[0]), this.span.fromX, this.span.toX);
    return { fromX: column(0), toX: column(this.width) };
  }

  /**
   * @param {number} rightPx
   * @param {number} downPx
   */
  pan(rightPx, downPx) {
    this.#centre(this.#x - rightPx / this.cellWidth, this.#y + downPx / this.cellHeight);
  }

  /**
   * Zooms about a point of the canvas, which stays over the same cell.
   * @param {number} factor
   */
  zoom(factor, left = this.width / 2, top = this.height / 2) {
    const [x, y] = this.pointAt(left, top);
    this.#scale(this.cellWidth * factor);
    this.pan(left - this.toScreenX(x), top - this.toScreenY(y));
  }

  /**
   * Brings a cell to the middle, zooming in if cells are narrower than asked.
   * @param {Cell} cell
   * @param {number} leastCellPx
   */
  show([x, y], leastCellPx) {
    this.#scale(Math.max(this.cellWidth, leastCellPx));
    this.#centre(x, y);
  }

  /** @param {number} cellWidth */
  #scale(cellWidth) {
    const { height, cell } = this.#layout;
    const width = this.span.toX - this.span.fromX + 1;
    const aspect = cell.depth / cell.width;
    const [spaceX, spaceY] = this.#space();
    const fitted = Math.min(spaceX / width, spaceY / height / aspect, WIDEST_CELL_PX);
    this.cellWidth = clamp(cellWidth, fitted, WIDEST_CELL_PX);
    this.cellHeight = Math.max(this.cellWidth * aspect, Math.min(LOWEST_GRID_PX, spaceY) / height);
    this.#isFitted = this.cellWidth === fitted;
    this.#centre(this.#x, this.#y);
  }

  /**
   * Keeps the grid in view: centred where it fits, and else with no gap beyond its edges.
   * @param {number} x
   * @param {number} y
   */
  #centre(x, y) {
    const [spaceX, spaceY] = this.#space();
    const held = (/** @type {number} */ value, /** @type {number} */ cells, /** @type {number} */ visible) =>
      visible >= cells ? (cells + 1) / 2 : clamp(value, (visible + 1) / 2, cells - (visible - 1) / 2);
    const before = this.span.fromX - 1;
    this.#x = before + held(x - before, this.span.toX - before, spaceX / this.cellWidth);
    this.#y = held(y, this.#layout.height, spaceY / this.cellHeight);
  }

  #space() {
    return [Math.max(1, this.width - 2 * MARGIN.side), Math.max(1, this.height - MARGIN.top - MARGIN.bottom)];
  }
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
