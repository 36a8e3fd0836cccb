import { place } from "../kinematics.js";
import { areaAt } from "../layouts.js";
import { groupBy, Story } from "./story.js";

/** @import { Bag, Columns, Found, Layout, Overview, Shuttle, Source } from "../types.js" */
/** @import { Visit } from "./trace.js" */

/** @typedef {{layout: Layout, capacities: number[], rows: import("./story.js").Row[]}} Setting The layout and workload, as the server read them. */

/** While playing, the figures are worked out afresh this often on the wall's clock. */
const OVERVIEW_EVERY_MS = 200;

/**
 * A trace, at whatever time the player sets.
 * @implements {Source}
 */
export class ReplaySource {
  #visits;
  #story;
  #capacities;

  /** @type {{overview: Overview, wallMs: number} | null} */
  #latest = null;

  /**
   * @param {Setting} setting
   * @param {Visit[]} visits
   */
  constructor({ layout, capacities, rows }, visits) {
    this.layout = layout;
    this.#capacities = capacities;
    this.#visits = visits;
    this.#story = new Story(rows, visits);
    this.startMs = visits[0].enterMs;
    this.endMs = visits.reduce((end, { leaveMs, moves }) => Math.max(end, leaveMs < Infinity ? leaveMs : moves[moves.length - 1].endMs), 0);
    this.nowMs = this.startMs;
  }

  timeMs() {
    return this.nowMs;
  }

  /** @param {Columns | null} columns */
  shuttles(columns) {
    return columns ? this.#present() : [];
  }

  overview() {
    const wallMs = performance.now();
    if (!this.#latest || (this.#latest.overview.timeMs !== this.nowMs && wallMs - this.#latest.wallMs >= OVERVIEW_EVERY_MS)) {
      this.#latest = { overview: this.#survey(), wallMs };
    }
    return this.#latest.overview;
  }

  /**
   * @param {string} text
   * @returns {Promise<Found>}
   */
  async find(text) {
    /** @type {Bag[]} */
    const stored = this.#present().map(({ id, flight, x, y }) => ({ id, flight, state: "stored", cell: [Math.round(x), Math.round(y)] }));
    const visits = this.#visits.filter(visit => visit.bag === text);
    const isQueued = this.#story.queued(this.nowMs).some(wait => wait.bag === text);
    const state = isQueued ? "queued" : visits.some(visit => visit.leaveMs <= this.nowMs) ? "delivered" : "not here yet";
    const elsewhere = isQueued || visits.length > 0 ? { id: text, flight: this.#story.flightOf(text, this.nowMs), state } : undefined;
    return { bag: stored.find(bag => bag.id === text) ?? elsewhere, flight: stored.filter(bag => bag.flight === text) };
  }

  #present() {
    /** @type {Shuttle[]} */
    const shuttles = [];
    for (const { bag, enterMs, leaveMs, moves } of this.#visits) {
      if (enterMs > this.nowMs) {
        break;
      }
      if (this.nowMs < leaveMs) {
        const move = moves.findLast(({ startMs }) => startMs <= this.nowMs) ?? moves[0];
        const shuttle = { id: bag, flight: this.#story.flightOf(bag, this.nowMs), x: 0, y: 0, moving: false, steps: move.steps };
        place(shuttle, this.layout, move, this.nowMs);
        shuttles.push(shuttle);
      }
    }
    return shuttles;
  }

  /** @returns {Overview} */
  #survey() {
    const { layout, nowMs } = this;
    const present = this.#present();
    const left = this.#visits.filter(visit => visit.leaveMs <= nowMs);
    const queued = this.#story.queued(nowMs);
    const requests = this.#story.openRequests(nowMs);
    const queues = groupBy(queued, wait => wait.input);
    const inputs = groupBy(layout.inputs, port => areaAt(layout, port.x));
    const stored = groupBy(present, shuttle => areaAt(layout, Math.round(shuttle.x)));
    const blocked = groupBy(this.#story.blocked(nowMs), cell => areaAt(layout, cell[0]));
    return {
      timeMs: nowMs,
      speed: 1,
      queued: queued.length,
      stored: present.length,
      delivered: left.length,
      openRequests: requests.length,
      steps: [...present, ...left.map(({ moves }) => moves[moves.length - 1])].reduce((sum, { steps = 0 }) => sum + steps, 0),
      requests,
      areas: layout.areas.map(({ id }, i) => ({
        id,
        away: false,
        stored: stored.get(i)?.length ?? 0,
        capacity: this.#capacities[i],
        queues: (inputs.get(i) ?? []).map(port => ({ input: port.id, length: queues.get(port.id)?.length ?? 0 })),
        blocked: blocked.get(i) ?? [],
        waiting: [],
      })),
    };
  }
}
