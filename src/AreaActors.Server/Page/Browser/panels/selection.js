import { button, element, input, messageOf, notify, onSubmit, setText } from "../dom.js";
import { bags, cellName } from "../format.js";
import { areaAt, describeCell, sameCell } from "../layouts.js";
import { request, setBlocked } from "../live/changes.js";

/** @import { Cell, Source } from "../types.js" */
/** @import { FloorView } from "../view/floor-view.js" */

/** Cells are at least this wide after the view has gone to one. */
const FOUND_CELL_PX = 16;

/** The bag, flight or cell that the user clicked or searched for, and what they can do with it. */
export class Selection {
  #view;
  #source;

  /** What the search said, for as long as the view cannot say better. */
  #found = "";

  /**
   * @param {FloorView} view
   * @param {() => Source} source
   */
  constructor(view, source) {
    this.#view = view;
    this.#source = source;
    view.onClick = (cell, shuttle) => this.#choose(cell ? { cell, bag: shuttle?.id, flight: shuttle?.flight } : {});
    onSubmit("find-form", () => this.find(input("find").value.trim()));
    button("selection-close").onclick = () => this.clear();
    button("fetch-bag").onclick = () => request({ bag: view.highlight.bag ?? "" });
    button("request-selected").onclick = () => request({ flight: view.highlight.flight ?? "" });
    button("toggle-block").onclick = () => view.highlight.cell && setBlocked(view.highlight.cell, !this.#isBlocked(view.highlight.cell));
    addEventListener("keydown", event => event.key === "Escape" && this.clear());
  }

  clear() {
    this.#choose({});
  }

  /** @param {string} text */
  async find(text) {
    this.clear();
    if (!text) {
      return;
    }

    try {
      const { bag, flight } = await this.#source().find(text);
      if (bag) {
        this.#choose({ bag: bag.id, flight: bag.flight }, bag.cell ? `${bag.state} at ${cellName(bag.cell)}` : bag.state);
        this.#goTo(bag.cell, FOUND_CELL_PX);
      } else if (flight.length > 0) {
        this.#choose({ flight: text }, `${bags(flight.length)} stored when found`);
        this.#goTo(flight[0].cell, 4);
      } else {
        notify(`No bag is called ${text}, and no such flight has a bag on the grid.`, true);
      }
    } catch (problem) {
      notify(messageOf(problem), true);
    }
  }

  refresh() {
    const { bag, flight, cell } = this.#view.highlight;
    element("selection").hidden = !bag && !flight && !cell;
    button("fetch-bag").hidden = !bag;
    button("request-selected").hidden = !flight;
    button("toggle-block").hidden = !cell;
    if (cell) {
      setText(button("toggle-block"), `${this.#isBlocked(cell) ? "Free" : "Block"} ${cellName(cell)}`);
    }

    const [title, ...details] = bag ? this.#describeBag(bag, flight) : cell ? this.#describeCell(cell) : [`Flight ${flight}`, this.#found];
    setText(element("selection-title"), title);
    setText(element("selection-text"), details.filter(Boolean).join(" · "));
  }

  /**
   * @param {string} bag
   * @param {string | undefined} flight
   */
  #describeBag(bag, flight) {
    const shuttle = this.#view.shuttles.find(other => other.id === bag);
    if (shuttle) {
      this.#found = "";
    }

    const where = shuttle ? `at ${cellName([Math.round(shuttle.x), Math.round(shuttle.y)])}` : this.#found || "gone from view";
    return [`Bag ${bag}`, flight ? `flight ${flight}` : "", where, shuttle?.steps === undefined ? "" : `${shuttle.steps} steps`];
  }

  /** @param {Cell} cell */
  #describeCell(cell) {
    const { layout } = this.#source();
    return [`Cell ${cellName(cell)}`, describeCell(layout, cell), layout.areas[areaAt(layout, cell[0])].id, this.#isBlocked(cell) ? "blocked" : ""];
  }

  /** @param {Cell} cell */
  #isBlocked(cell) {
    const source = this.#source();
    return source.overview()?.areas[areaAt(source.layout, cell[0])].blocked.some(other => sameCell(other, cell)) ?? false;
  }

  /** @param {FloorView["highlight"]} highlight */
  #choose(highlight, found = "") {
    this.#view.highlight = highlight;
    this.#found = found;
    this.refresh();
  }

  /**
   * @param {Cell | undefined} cell
   * @param {number} leastCellPx
   */
  #goTo(cell, leastCellPx) {
    if (cell) {
      this.#view.camera.show(cell, leastCellPx);
    }
  }
}
