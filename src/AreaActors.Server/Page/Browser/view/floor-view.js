import { button, canvas, element } from "../dom.js";
import { cellName } from "../format.js";
import { areasIn, contains, describeCell } from "../layouts.js";
import { MOST_AREAS } from "../limits.js";
import { Camera } from "./camera.js";
import { colours } from "./colours.js";
import { font, paintGauges, paintGround, paintMarks } from "./floor-painter.js";
import { listen } from "./gestures.js";
import { paintHighlight, paintShuttles } from "./shuttle-painter.js";
import { paintTrouble } from "./trouble-painter.js";

/** @import { Cell, Columns, Layout, Shuttle, Source } from "../types.js" */

const MOST_CELLS = 20_000;

/** The canvas: draws whichever source it is given, and pans and zooms over it. */
export class FloorView {
  /** @type {import("./shuttle-painter.js").Highlight} */
  highlight = {};

  /** @type {Shuttle[]} Those of the last frame. */
  shuttles = [];

  /** @type {(cell: Cell | null, shuttle: Shuttle | undefined) => void} */
  onClick = () => {};

  #canvas = canvas("floor");
  #pen = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
  #layout;

  /** @type {[number, number] | null} */
  #pointer = null;

  /** @param {Layout} layout */
  constructor(layout) {
    this.#layout = layout;
    this.camera = new Camera(layout);
    listen(this.#canvas, {
      pan: (rightPx, downPx) => this.camera.pan(rightPx, downPx),
      zoom: (factor, left, top) => this.camera.zoom(factor, left, top),
      click: (left, top) => this.onClick(...this.#hit(left, top)),
      hover: point => (this.#pointer = point),
    });
    button("zoom-in").onclick = () => this.camera.zoom(1.6);
    button("zoom-out").onclick = () => this.camera.zoom(1 / 1.6);
    button("zoom-fit").onclick = () => this.camera.fit();
  }

  /** @param {Source} source */
  draw(source) {
    if (source.layout !== this.#layout) {
      this.#layout = source.layout;
      this.camera = new Camera(source.layout);
    }

    this.#clear();
    const scene = { pen: this.#pen, camera: this.camera, layout: source.layout, overview: source.overview() };
    const columns = this.camera.columns();
    const isNear = this.#isNear(columns);
    this.shuttles = source.shuttles(isNear ? columns : null);

    paintGround(scene);
    if (isNear) {
      paintShuttles(scene, this.shuttles, this.highlight);
    } else {
      paintGauges(scene);
      this.#caption("Each bar is an area's fill. Zoom in to see shuttles.");
    }
    paintMarks(scene);
    paintTrouble(scene);
    paintHighlight(scene, this.shuttles, this.highlight);
    this.#showHint();
  }

  #clear() {
    const { clientWidth, clientHeight } = this.#canvas;
    const [width, height] = [Math.round(clientWidth * devicePixelRatio), Math.round(clientHeight * devicePixelRatio)];
    if (this.#canvas.width !== width || this.#canvas.height !== height) {
      [this.#canvas.width, this.#canvas.height] = [width, height];
    }

    this.camera.resize(clientWidth, clientHeight);
    this.#pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.#pen.clearRect(0, 0, clientWidth, clientHeight);
    this.#pen.textBaseline = "middle";
  }

  /** @param {Columns} columns */
  #isNear(columns) {
    const [first, last] = areasIn(this.#layout, columns);
    const cells = (columns.toX - columns.fromX + 1) * Math.min(this.#layout.height, this.camera.height / this.camera.cellHeight);
    return last - first < MOST_AREAS && cells <= MOST_CELLS && this.camera.cellWidth >= 2;
  }

  /** @param {string} text */
  #caption(text) {
    this.#pen.font = font(12);
    this.#pen.textAlign = "center";
    this.#pen.fillStyle = colours.dim;
    this.#pen.fillText(text, this.camera.width / 2, this.camera.toScreenY(0.5) + 20);
  }

  /**
   * @param {number} left
   * @param {number} top
   * @returns {[Cell | null, Shuttle | undefined]}
   */
  #hit(left, top) {
    const [x, y] = this.camera.pointAt(left, top);
    /** @type {Cell} */
    const cell = [Math.round(x), Math.round(y)];
    const shuttle = this.shuttles.find(other => Math.abs(other.x - x) <= 0.5 && Math.abs(other.y - y) <= 0.5);
    return [contains(this.#layout, cell) ? cell : null, shuttle];
  }

  #showHint() {
    const hint = element("hint");
    const [cell, shuttle] = this.#pointer ? this.#hit(...this.#pointer) : [];
    hint.hidden = !cell;
    if (cell && this.#pointer) {
      const words = shuttle ? [shuttle.id, shuttle.flight, cellName(cell)] : [cellName(cell), describeCell(this.#layout, cell)];
      hint.textContent = words.filter(Boolean).join(" · ");
      hint.style.left = `${Math.min(this.#pointer[0] + 14, this.camera.width - hint.offsetWidth - 6)}px`;
      hint.style.top = `${Math.max(4, this.#pointer[1] - 34)}px`;
    }
  }
}
