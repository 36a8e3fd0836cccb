import { decksOf } from "../decks.js";
import { button, element, setText } from "../dom.js";
import { hasClearedCells, isBlocked, middleOf, outputsOf, sameCell } from "../layouts.js";
import { dismiss } from "../notice.js";
import { offerActions } from "./actions.js";
import { describe } from "./describe.js";

/** @import { Cell, Choice, Details, Source, Subject } from "../types.js" */
/** @import { FloorView } from "../view/floor-view.js" */

/** Cells are at least this wide after the view has gone to one. */
const FOUND_CELL_PX = 16;
const LOOK_UP_EVERY_MS = 1000;

/** The bag, flight, request, cell, area or deck that the user has chosen, kept up to date under the grid. */
export class Selection {
  #view;
  #source;

  /** @type {Choice} */
  #choice = {};

  /** @type {Details} */
  #details = {};
  #timer = 0;

  /**
   * @param {FloorView} view
   * @param {() => Source} source
   */
  constructor(view, source) {
    this.#view = view;
    this.#source = source;
    view.onClick = (cell, shuttle) => this.#choose(cell ? { cell, bag: shuttle?.id } : {});
    view.onDeckOpened = deck => this.#choose({ deck });
    button("selection-close").onclick = () => this.clear();
    addEventListener("keydown", event => event.key === "Escape" && !document.querySelector("dialog[open]") && this.clear());
  }

  clear() {
    this.#choose({});
  }

  /**
   * Chooses something, and brings it and its buttons into view.
   * @param {Choice} choice
   */
  async goTo(choice) {
    const looking = this.#choose(choice);
    const { layout } = this.#source();
    const span = layout.areas.find(area => area.id === choice.area);
    const place = choice.cell ?? (span && middleOf(layout, span));
    if (choice.deck) {
      this.#view.openDeck(layout.decks?.find(deck => deck.id === choice.deck));
    } else if (place) {
      this.#view.show(place, FOUND_CELL_PX);
    } else {
      await looking;
      const { bag, stored } = this.#details;
      const cell = bag?.cell ?? stored?.items[0]?.cell;
      if (cell && choice === this.#choice) {
        this.#view.show(cell, bag ? FOUND_CELL_PX : 4);
      }
    }
    this.refresh();

    // On a phone the buttons lie under the grid, and more of them appear once the store has answered.
    element("stage").scrollIntoView({ block: matchMedia("(max-width: 900px)").matches ? "start" : "nearest" });
  }

  refresh() {
    const subject = this.#subject();
    const { bag, flight, cell } = subject;
    this.#view.highlight = { bag: bag?.id, flight, cell };

    const [title, facts, waiting] = describe(subject, this.#source().layout);
    element("selection").hidden = !title;
    element("legend").hidden = Boolean(title);
    setText(element("selection-title"), title);
    setText(element("selection-text"), facts.filter(Boolean).join(" · "));
    setText(element("selection-waiting"), waiting ?? "");
    offerActions(subject, () => outputsOf(this.#source().layout, this.#source().overview()));
  }

  /** @returns {Subject} */
  #subject() {
    const [choice, details, { layout }, overview] = [this.#choice, this.#details, this.#source(), this.#source().overview()];
    const { cell: chosenCell } = choice;
    const bagId = choice.bag ?? details.request?.bag;
    const shuttle = this.#view.shuttles.find(other =>
      bagId ? other.id === bagId : chosenCell && !other.moving && sameCell([other.x, other.y], chosenCell));

    /** @type {Cell | undefined} */
    const seenAt = shuttle && [Math.round(shuttle.x), Math.round(shuttle.y)];
    const seen = shuttle && { id: shuttle.id, flight: shuttle.flight, state: "stored", cell: seenAt };
    const known = details.bag ?? seen ?? (bagId ? { id: bagId, flight: "", state: "" } : undefined);
    const bag = known && { ...known, cell: known.state === "stored" ? seenAt ?? known.cell : undefined };

    const cell = chosenCell ?? (choice.bag ? bag?.cell : undefined);
    return {
      bag,
      steps: shuttle?.steps,
      flight: choice.flight ?? details.request?.flight ?? bag?.flight,
      stored: details.stored,
      request: details.request,
      cell,
      block: cell && isBlocked(layout, overview, cell) ? overview?.blocks.find(block => sameCell(block.cell, cell)) ?? {} : undefined,
      isCleared: hasClearedCells(layout, overview, cell, choice.area ?? choice.deck),
      area: overview?.areas.find(area => area.id === choice.area),
      deck: choice.deck ? decksOf(layout, overview).find(deck => deck.span.id === choice.deck) : undefined,
    };
  }

  /** @param {Choice} choice */
  #choose(choice) {
    dismiss();
    clearTimeout(this.#timer);
    [this.#choice, this.#details] = [choice, {}];
    this.refresh();
    return this.#lookUp(choice);
  }

  /** @param {Choice} choice */
  async #lookUp(choice) {
    // The top of the page says when the store does not answer. What was last known stays.
    const details = document.hidden ? null : await this.#source().lookUp(choice).catch(() => null);
    if (choice === this.#choice) {
      this.#details = details ?? this.#details;
      this.#timer = setTimeout(() => this.#lookUp(choice), LOOK_UP_EVERY_MS);
    }
  }
}
