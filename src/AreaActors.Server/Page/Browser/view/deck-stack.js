import { remarksOn } from "../decks.js";
import { colours, ownerColour } from "./colours.js";
import { font } from "./floor-painter.js";

/** @import { Deck } from "../types.js" */

const MARGIN_PX = 12;
const TALLEST_PX = 90;

/** Decks are stacked until each is this low, and then another stack begins. */
const LOWEST_PX = 20;

/** All the decks at once, the first on top. Each is its name, a gauge for each area, and its state or fill. */
export class DeckStack {
  #decks;
  #rows;
  #width = 0;
  #height = 0;

  /**
   * @param {Deck[]} decks
   * @param {number} width The canvas's, in CSS pixels.
   * @param {number} height
   */
  constructor(decks, width, height) {
    const [spaceX, spaceY] = [Math.max(1, width - 2 * MARGIN_PX), Math.max(1, height - 2 * MARGIN_PX)];
    const stacks = Math.ceil(decks.length / Math.max(1, Math.floor(spaceY / LOWEST_PX)));
    this.#decks = decks;
    this.#rows = Math.ceil(decks.length / stacks);
    [this.#width, this.#height] = [spaceX / stacks, Math.min(TALLEST_PX, spaceY / this.#rows)];
  }

  /**
   * @param {number} left
   * @param {number} top
   * @returns {Deck | undefined}
   */
  at(left, top) {
    const [stack, row] = [Math.floor((left - MARGIN_PX) / this.#width), Math.floor((top - MARGIN_PX) / this.#height)];
    return row >= 0 && row < this.#rows ? this.#decks[stack * this.#rows + row] : undefined;
  }

  /** @param {CanvasRenderingContext2D} pen */
  paint(pen) {
    pen.font = font(12, 600);
    const longest = this.#decks.reduce((most, { span }) => (span.id.length > most.length ? span.id : most), "");
    const nameWidth = Math.min(pen.measureText(longest).width + 8, this.#width * 0.7);
    const noteWidth = this.#width - nameWidth >= 130 ? 62 : 0;
    const [gapX, gapY] = [Math.min(14, this.#width / 12), Math.max(3, this.#height / 7)];
    this.#decks.forEach((deck, i) => {
      const [left, top] = [MARGIN_PX + Math.floor(i / this.#rows) * this.#width, MARGIN_PX + (i % this.#rows) * this.#height];
      const [width, height] = [this.#width - nameWidth - noteWidth - gapX, this.#height - gapY];
      const [remark] = remarksOn(deck);
      const remarkColour = deck.away || deck.hasAlarm ? colours.blocked : colours.paused;
      paintGauges(pen, deck, left + nameWidth, top, width, height);
      pen.fillStyle = remark ? remarkColour : colours.text;
      pen.textAlign = "right";
      pen.fillText(deck.span.id, left + nameWidth - 3, top + height / 2, nameWidth - 4);
      if (noteWidth > 0) {
        const fill = deck.capacity > 0 ? `${Math.round((100 * deck.stored) / deck.capacity)}%` : "";
        pen.fillStyle = remark ? remarkColour : colours.dim;
        pen.textAlign = "left";
        pen.fillText(remark ?? fill, left + nameWidth + width + 6, top + height / 2, noteWidth - 6);
      }
    });
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Deck} deck
 * @param {number} left
 * @param {number} top
 * @param {number} width
 * @param {number} height
 */
function paintGauges(pen, { span: deck, areas }, left, top, width, height) {
  const columnWidth = width / (deck.toX - deck.fromX + 1);
  for (const [span, area] of areas) {
    const areaWidth = (span.toX - span.fromX + 1) * columnWidth;
    const [areaLeft, barWidth] = [left + (span.fromX - deck.fromX) * columnWidth, areaWidth - (areaWidth >= 6 ? 1 : 0)];
    const share = area?.away ? 1 : area?.capacity ? Math.min(1, area.stored / area.capacity) : 0;
    pen.fillStyle = colours.track;
    pen.fillRect(areaLeft, top, barWidth, height);
    pen.fillStyle = ownerColour(area);
    pen.fillRect(areaLeft, top + height * (1 - share), barWidth, height * share);
  }
}
