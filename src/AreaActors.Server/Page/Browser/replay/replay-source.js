import { deckAt } from "../decks.js";
import { bags, counted } from "../format.js";
import { groupBy } from "../group-by.js";
import { place } from "../kinematics.js";
import { areaAt } from "../layouts.js";
import { MOST_BLOCKS, MOST_MATCHES } from "../limits.js";
import { Story } from "./story.js";

/** @import { Bag, Choice, Columns, Details, Layout, Matches, Overview, Shuttle, Source } from "../types.js" */
/** @import { Owed, Row } from "./story.js" */
/** @import { Visit } from "./trace.js" */

/** @typedef {{layout: Layout, capacities: number[], rows: Row[], owed: Owed[][]}} Setting The layout and workload, as the server read them. */

/** While playing, the figures are worked out afresh this often on the wall's clock. */
const OVERVIEW_EVERY_MS = 200;

/**
 * @param {Shuttle} shuttle
 * @returns {Bag}
 */
const asBag = ({ id, flight, x, y }) => ({ id, flight, state: "stored", cell: [Math.round(x), Math.round(y)] });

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
  constructor({ layout, capacities, rows, owed }, visits) {
    this.layout = layout;
    this.#capacities = capacities;
    this.#visits = visits;
    this.#story = new Story(rows, owed, visits);
    this.startMs = visits[0].enterMs;
    const lastRowMs = rows[rows.length - 1]?.timeMs ?? 0;
    this.endMs = visits.reduce((end, { leaveMs, moves }) => Math.max(end, leaveMs < Infinity ? leaveMs : moves[moves.length - 1].endMs), lastRowMs);
    this.nowMs = this.startMs;

    /** The work that is left at the end, in a sentence. Empty if there is none. */
    this.unfinished = this.#describeUnfinished();
  }

  #describeUnfinished() {
    const open = this.#story.requests(this.endMs).filter(made => made.owed > made.delivered.length);
    const missing = open.reduce((sum, made) => sum + made.owed - made.delivered.length, 0);
    const queued = this.#story.queued(this.endMs).length;
    const named = `${open.slice(0, 5).map(made => made.id).join(", ")}${open.length > 5 ? ", …" : ""}`;
    const parts = [
      open.length > 0 && `${bags(missing)} still owed to ${counted(open.length, "request")} (${named})`,
      queued > 0 && `${bags(queued)} still queued`,
    ].filter(Boolean);
    return parts.length > 0 ? `This run ends with work undone: ${parts.join(", and ")}.` : "";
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
   * @returns {Promise<Matches>}
   */
  async find(text) {
    const holds = (/** @type {string} */ name) => name.toLowerCase().includes(text.toLowerCase());
    const shortest = (/** @type {string[]} */ names) => [...new Set(names)].filter(holds).sort((one, other) => one.length - other.length).slice(0, MOST_MATCHES);
    const ids = [...this.#visits, ...this.#story.queued(this.nowMs)].map(({ bag }) => bag);
    return { bags: shortest(ids).map(id => this.#bag(id)), flights: shortest(this.#present().map(shuttle => shuttle.flight)) };
  }

  /**
   * @param {Choice} choice
   * @returns {Promise<Details>}
   */
  async lookUp({ bag, request, flight }) {
    if (bag) {
      return { bag: this.#bag(bag) };
    }
    if (request) {
      return { request: this.#story.requests(this.nowMs).find(made => made.id === request) };
    }
    return flight ? { stored: { items: this.#present().filter(shuttle => shuttle.flight === flight).map(asBag) } } : {};
  }

  /**
   * @param {string} id
   * @returns {Bag}
   */
  #bag(id) {
    const shuttle = this.#present(this.#visits.filter(visit => visit.bag === id))[0];
    const last = this.#visits.findLast(visit => visit.bag === id && visit.leaveMs <= this.nowMs);
    const isQueued = this.#story.queued(this.nowMs).some(wait => wait.bag === id);
    const state = isQueued ? "queued" : !last ? "not here" : last.isRemoved ? "removed" : "delivered";
    const held = (isQueued || shuttle !== undefined) && this.#story.held(this.nowMs).has(id);
    return shuttle ? { ...asBag(shuttle), held } : { id, flight: this.#story.flightOf(id, this.nowMs), state, held };
  }

  #present(visits = this.#visits) {
    /** @type {Shuttle[]} */
    const shuttles = [];
    for (const { bag, enterMs, leaveMs, moves } of visits) {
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
    const requests = this.#story.requests(nowMs).filter(made => made.owed > made.delivered.length).map(made => ({ ...made, delivered: made.delivered.length }));
    const queues = groupBy(queued, wait => wait.input);
    const inputs = groupBy(layout.inputs, port => areaAt(layout, port.x));
    const stored = groupBy(present, shuttle => areaAt(layout, Math.round(shuttle.x)));
    const blocked = groupBy(this.#story.blocked(nowMs), cell => areaAt(layout, cell[0]));
    const cleared = groupBy(this.#story.cleared(layout, nowMs), cell => areaAt(layout, cell[0]));
    const held = this.#story.held(nowMs);
    return {
      timeMs: nowMs,
      speed: 1,
      isEmulated: false,
      queued: queued.length,
      stored: present.length,
      delivered: left.filter(visit => !visit.isRemoved).length,
      openRequests: requests.length,
      steps: [...present, ...left.map(({ moves }) => moves[moves.length - 1])].reduce((sum, { steps = 0 }) => sum + steps, 0),
      requests,
      drainingDecks: this.#story.drainingDecks(nowMs),
      alarms: [],
      blocks: [...blocked.values()].flat().slice(0, MOST_BLOCKS).map(cell => ({ cell })),
      held: [...present.map(shuttle => shuttle.id), ...queued.map(wait => wait.bag)].filter(id => held.has(id)).map(id => ({ id })),
      waiting: [],
      areas: layout.areas.map(({ id, fromX }, i) => ({
        id,
        away: false,
        paused: this.#story.isPaused([id, deckAt(layout, fromX)?.id], nowMs),
        stored: stored.get(i)?.length ?? 0,
        capacity: this.#capacities[i],
        queues: (inputs.get(i) ?? []).map(port => ({ input: port.id, length: queues.get(port.id)?.length ?? 0 })),
        blocked: blocked.get(i) ?? [],
        cleared: cleared.get(i) ?? [],
        waiting: [],
      })),
    };
  }
}
