import { fastestMs, place } from "../kinematics.js";
import { sameCell } from "../layouts.js";

/** @import { Alarm, Bag, Cell, Layout, Move, Shuttle } from "../types.js" */

/** @typedef {{id: number, action: string, bag?: string, from: Cell, to: Cell, releasedMs: number}} Order */
/** @typedef {{timeMs: number, areas: {id: string, shuttles: Bag[], orders: Order[]}[]}} Sighting */

/**
 * @typedef {object} Tracked
 * @property {Shuttle} shuttle
 * @property {Move[]} moves The one under way or last driven, and those still to show.
 * @property {number} fromMs When it appears.
 * @property {number} seenMs
 * @property {number} releasedMs Of the newest order among its moves.
 * @property {number} misses Sightings in a row that lacked it.
 * @property {boolean} isLeaving
 */

/**
 * Turns sightings, a few a second, into motion. It is shown a little behind the newest sighting, so that a move is
 * known before it starts on the screen.
 */
export class Fleet {
  /** @type {Map<string, Tracked>} */
  #tracked = new Map();
  #layout;

  /** @param {Layout} layout */
  constructor(layout) {
    this.#layout = layout;
  }

  clear() {
    this.#tracked.clear();
  }

  /**
   * @param {Sighting} sighting
   * @param {Alarm[]} alarms A bag that an alarm names may not have followed its order, so it stands where it was last reported.
   */
  update({ timeMs, areas }, alarms = []) {
    const inTrouble = new Set(alarms.map(alarm => alarm.bag));
    const orders = new Map(areas.flatMap(area => area.orders).filter(order => !inTrouble.has(order.bag)).map(order => [order.bag, order]));
    for (const tracked of this.#tracked.values()) {
      tracked.misses++;
    }

    for (const bag of areas.flatMap(area => area.shuttles)) {
      if (bag.cell) {
        this.#see(bag, bag.cell, orders.get(bag.id), timeMs);
      }
    }

    // Areas and their pages are read one after another, so one sighting can miss a shuttle that is on the move.
    for (const [id, tracked] of this.#tracked) {
      if (tracked.misses > (tracked.isLeaving ? 0 : 1)) {
        this.#tracked.delete(id);
      }
    }
  }

  /** @param {number} timeMs */
  at(timeMs) {
    const shown = [];
    for (const { shuttle, moves, fromMs } of this.#tracked.values()) {
      dropPast(moves, timeMs);
      if (timeMs >= fromMs) {
        place(shuttle, this.#layout, moves[0], timeMs);
        shown.push(shuttle);
      }
    }
    return shown;
  }

  /**
   * @param {Bag} bag
   * @param {Cell} cell
   * @param {Order | undefined} order
   * @param {number} timeMs
   */
  #see(bag, cell, order, timeMs) {
    const move = order?.action === "move" ? order : undefined;
    const start = move?.from ?? cell;
    const tracked = this.#tracked.get(bag.id) ?? {
      shuttle: { id: bag.id, flight: bag.flight, x: 0, y: 0, moving: false },
      moves: [{ from: start, to: start, startMs: -Infinity, endMs: -Infinity }],
      fromMs: order?.action === "load" ? order.releasedMs : -Infinity,
      seenMs: timeMs,
      releasedMs: -Infinity,
      misses: 0,
      isLeaving: false,
    };
    this.#tracked.set(bag.id, tracked);

    if (!move) {
      this.#catchUp(tracked, cell, timeMs);
    } else if (move.releasedMs > tracked.releasedMs) {
      this.#catchUp(tracked, move.from, move.releasedMs);
      const { from, to, releasedMs } = move;
      tracked.moves.push({ from, to, startMs: releasedMs, endMs: releasedMs + fastestMs(this.#layout, from, to) });
      tracked.releasedMs = releasedMs;
    }

    tracked.shuttle.flight = bag.flight;
    tracked.seenMs = timeMs;
    tracked.misses = 0;
    tracked.isLeaving = order?.action === "unload";
  }

  /**
   * Covers what no order told: moves that began and ended between two sightings, or one that stopped short.
   * @param {Tracked} tracked
   * @param {Cell} cell
   * @param {number} byMs
   */
  #catchUp(tracked, cell, byMs) {
    const last = tracked.moves[tracked.moves.length - 1];
    if (!sameCell(last.to, cell)) {
      tracked.moves.push({ from: last.to, to: cell, startMs: Math.min(byMs, Math.max(last.endMs, tracked.seenMs)), endMs: byMs });
    }
  }
}

/**
 * @param {Move[]} moves
 * @param {number} timeMs
 */
function dropPast(moves, timeMs) {
  while (moves.length > 1 && moves[1].startMs <= timeMs) {
    moves.shift();
  }
}
