import { deckAt, decksOf, remarksOn } from "../decks.js";
import { button, canvas, element, make } from "../dom.js";
import { bags, cellName, count } from "../format.js";
import { areasIn, contains, describeCell } from "../layouts.js";
import { MOST_AREAS } from "../limits.js";
import { Camera } from "./camera.js";
import { paintCleared } from "./cleared-painter.js";
import { colours } from "./colours.js";
import { DeckStack } from "./deck-stack.js";
import { font, paintGauges, paintGround, paintMarks } from "./floor-painter.js";
import { listen } from "./gestures.js";
import { paintHighlight, paintShuttles } from "./shuttle-painter.js";
import { paintTrouble } from "./trouble-painter.js";

/** @import { AreaSpan, Cell, Columns, Layout, Shuttle, Source } from "../types.js" */

const MOST_CELLS = 20_000;

/** The canvas: draws whichever source it is given, and pans and zooms over it. It shows one deck, or an overview of all. */
export class FloorView {
  /** @type {import("./shuttle-painter.js").Highlight} */
  highlight = {};

  /** @type {Shuttle[]} Those of the last frame. */
  shuttles = [];

  /** @type {(cell: Cell | null, shuttle: Shuttle | undefined) => void} */
  onClick = () => {};

  /** @type {(deck: string) => void} */
  onDeckOpened = () => {};

  /** @type {AreaSpan | undefined} The one that is shown. */
  deck;

  /** @type {DeckStack | null} That of the last frame, if it showed the overview. */
  #stack = null;

  #deckList = /** @type {HTMLSelectElement} */ (element("deck"));
  #canvas = canvas("floor");
  #pen = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
  #layout;

  /** @type {[number, number] | null} */
  #pointer = null;

  /** @param {Layout} layout */
  constructor(layout) {
    this.#layout = layout;
    this.camera = new Camera(layout);
    this.#listDecks();
    this.#deckList.onchange = () => this.#chooseDeck(this.#layout.decks?.[this.#deckList.selectedIndex - 1]);
    listen(this.#canvas, {
      pan: (rightPx, downPx) => this.camera.pan(rightPx, downPx),
      zoom: (factor, left, top) => this.camera.zoom(factor, left, top),
      click: (left, top) => (this.#stack ? this.#chooseDeck(this.#stack.at(left, top)?.span) : this.onClick(...this.#hit(left, top))),
      hover: point => (this.#pointer = point),
    });
    button("zoom-in").onclick = () => this.camera.zoom(1.6);
    button("zoom-out").onclick = () => this.camera.zoom(1 / 1.6);
    button("zoom-fit").onclick = () => this.camera.fit();
  }

  /** @param {AreaSpan | undefined} deck None for the overview, or for a store without decks. */
  openDeck(deck) {
    if (deck !== this.deck) {
      this.deck = deck;
      this.camera = new Camera(this.#layout, deck);
      this.camera.resize(this.#canvas.clientWidth, this.#canvas.clientHeight);
      this.#deckList.value = deck?.id ?? "";
    }
  }

  /**
   * Brings a cell to the middle, on whichever deck it is.
   * @param {Cell} cell
   * @param {number} leastCellPx
   */
  show(cell, leastCellPx) {
    this.openDeck(deckAt(this.#layout, cell[0]));
    this.camera.show(cell, leastCellPx);
  }

  /** @param {Source} source */
  draw(source) {
    if (source.layout !== this.#layout) {
      this.#layout = source.layout;
      this.camera = new Camera(source.layout);
      this.#listDecks();
    }

    this.#clear();
    const isOverview = !this.deck && !this.#deckList.hidden;
    element("stage").classList.toggle("overview", isOverview);
    this.#stack = isOverview ? new DeckStack(decksOf(source.layout, source.overview()), this.camera.width, this.camera.height) : null;
    if (this.#stack) {
      this.shuttles = source.shuttles(null);
      this.#stack.paint(this.#pen);
    } else {
      this.#drawFloor(source);
    }
    this.#showHint();
  }

  #listDecks() {
    const decks = this.#layout.decks ?? [];
    this.#deckList.replaceChildren(make("option", { value: "" }, "All decks"), ...decks.map(({ id }) => make("option", { value: id }, id)));
    this.#deckList.hidden = decks.length === 0;
    this.deck = undefined;
  }

  /** @param {AreaSpan | undefined} deck */
  #chooseDeck(deck) {
    this.openDeck(deck);
    this.onDeckOpened(deck?.id ?? "");
  }

  /** @param {Source} source */
  #drawFloor(source) {
    const scene = { pen: this.#pen, camera: this.camera, layout: source.layout, overview: source.overview() };
    const columns = this.camera.columns();
    const isNear = this.#isNear(columns);
    this.shuttles = source.shuttles(isNear ? columns : null).filter(shuttle => this.camera.covers(shuttle.x));

    paintGround(scene);
    paintCleared(scene);
    if (isNear) {
      paintShuttles(scene, this.shuttles, this.highlight);
    } else {
      paintGauges(scene);
      this.#caption("Each bar is an area's fill. Zoom in to see shuttles.");
    }
    paintMarks(scene);
    paintTrouble(scene);
    paintHighlight(scene, this.shuttles, this.highlight);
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
    return [contains(this.#layout, cell) && this.camera.covers(cell[0]) ? cell : null, shuttle];
  }

  /**
   * @param {number} left
   * @param {number} top
   */
  #wordsAt(left, top) {
    if (this.#stack) {
      const deck = this.#stack.at(left, top);
      return deck && [deck.span.id, `${count(deck.stored)} of ${bags(deck.capacity)}`, `${count(deck.queued)} queued`, ...remarksOn(deck)];
    }

    const [cell, shuttle] = this.#hit(left, top);
    return cell && (shuttle ? [shuttle.id, shuttle.flight, cellName(cell)] : [cellName(cell), describeCell(this.#layout, cell)]);
  }

  #showHint() {
    const hint = element("hint");
    const words = this.#pointer && this.#wordsAt(...this.#pointer);
    hint.hidden = !words;
    if (words && this.#pointer) {
      hint.textContent = words.filter(Boolean).join(" · ");
      hint.style.left = `${Math.min(this.#pointer[0] + 14, this.camera.width - hint.offsetWidth - 6)}px`;
      hint.style.top = `${Math.max(4, this.#pointer[1] - 34)}px`;
    }
  }
}
