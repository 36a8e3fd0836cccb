import { groupBy } from "../group-by.js";
import { describeCell, spanNamed } from "../layouts.js";

/** @import { BagRequest, Cell, Layout, Terms } from "../types.js" */
/** @import { Visit } from "./trace.js" */

/** @typedef {Terms & {timeMs: number, event: string, bag?: string, flight?: string, input?: string, cell?: Cell, area?: string, request?: string, notBeforeMs?: number}} Row */
/** @typedef {{fromMs: number, bags: number}} Owed How many bags a request is owed in all, the delivered ones included. */

/** What a workload adds to a trace: flights, queues, requests, pauses and blocked cells, at any time. */
export class Story {
  /** @type {Map<string, Row[]>} The rows that gave each bag a flight. */
  #bookings;

  /** @type {{bag: string, input: string, fromMs: number, toMs: number}[]} */
  #waits = [];

  /** @type {{id: string, row: Row, owed: Owed[], served: Visit[], redirects: Row[], cancelledMs: number}[]} */
  #requests;

  #blocks;
  #pauses;
  #drains;
  #clears;
  #holds;

  /**
   * @param {Row[]} rows In the order in which they take effect.
   * @param {Owed[][]} owed For each request, each change of it.
   * @param {Visit[]} visits
   */
  constructor(rows, owed, visits) {
    const rowsOf = (/** @type {string[]} */ ...events) => rows.filter(row => events.includes(row.event));
    this.#bookings = groupBy(rowsOf("arrive", "adopt", "rebook"), row => row.bag ?? "");
    this.#blocks = rowsOf("block", "unblock");
    this.#pauses = rowsOf("pause", "resume");
    this.#drains = rowsOf("drain", "refill");
    this.#clears = rowsOf("clear", "refill");

    // The store refuses a hold or a release of a bag that has left.
    const stays = groupBy(visits, visit => visit.bag);
    this.#holds = rowsOf("hold", "release").filter(({ bag = "", timeMs }) => {
      const cameMs = this.#bookings.get(bag)?.findLast(row => row.event !== "rebook" && row.timeMs <= timeMs)?.timeMs ?? 0;
      return !stays.get(bag)?.some(visit => visit.enterMs >= cameMs && visit.leaveMs <= timeMs);
    });

    const entries = groupBy(visits.filter(visit => visit.input), visit => visit.bag);
    for (const [bag, own] of groupBy(rowsOf("arrive", "remove"), row => row.bag ?? "")) {
      const unmatched = entries.get(bag) ?? [];
      for (const [i, { event, input = "", timeMs }] of own.entries()) {
        if (event === "arrive") {
          // A bag that is removed from its queue has no record, so its next entry belongs to its next arrival.
          const backMs = own.slice(i + 1).find(row => row.event === "arrive")?.timeMs ?? Infinity;
          const neverEntered = own[i + 1]?.event === "remove" && (unmatched[0]?.enterMs ?? Infinity) >= backMs;
          // Only the trace tells which input the store chose.
          const entry = neverEntered ? undefined : unmatched.shift();
          this.#waits.push({ bag, input: entry?.input ?? input, fromMs: timeMs, toMs: neverEntered ? own[i + 1].timeMs : entry?.enterMs ?? Infinity });
        }
      }
    }

    const served = groupBy(visits, visit => visit.request);
    const redirects = groupBy(rowsOf("redirect"), row => row.request);
    const cancels = groupBy(rowsOf("cancel"), row => row.request);
    this.#requests = rowsOf("request", "fetch").map((row, i) => {
      const id = `R${i + 1}`;
      const cancelledMs = cancels.get(id)?.[0].timeMs ?? Infinity;
      return { id, row, owed: owed[i], served: served.get(id) ?? [], redirects: redirects.get(id) ?? [], cancelledMs };
    });
  }

  /**
   * @param {string} bag
   * @param {number} timeMs
   */
  flightOf(bag, timeMs) {
    return this.#bookings.get(bag)?.findLast(row => row.timeMs <= timeMs)?.flight ?? "";
  }

  /** @param {number} timeMs */
  queued(timeMs) {
    return this.#waits.filter(wait => wait.fromMs <= timeMs && timeMs < wait.toMs);
  }

  /**
   * Those that have been made by a time.
   * @param {number} timeMs
   * @returns {(BagRequest & {opensMs: number})[]}
   */
  requests(timeMs) {
    return this.#requests
      .filter(({ row }) => row.timeMs <= timeMs)
      .map(({ id, row, owed: changes, served, redirects, cancelledMs }) => {
        const delivered = served.filter(visit => visit.leaveMs <= timeMs).map(visit => visit.bag);
        const owedAt = (/** @type {number} */ atMs) => changes.findLast(change => change.fromMs <= atMs)?.bags ?? changes[0].bags;
        const owed = owedAt(timeMs);

        // A cancel that comes after the last bag has left changes nothing.
        const isCancelled = cancelledMs <= timeMs && served.filter(visit => visit.leaveMs <= cancelledMs).length < owedAt(cancelledMs - 1);
        const state = isCancelled ? "cancelled" : delivered.length < owed ? "open" : "done";
        const { flight, bag, sequence } = row;
        const lastWith = (/** @type {keyof Row} */ term) => redirects.findLast(later => later.timeMs <= timeMs && term in later) ?? row;
        const [{ output }, { priority }, timed] = [lastWith("output"), lastWith("priority"), lastWith("notBeforeMs")];
        return { id, state, flight, bag, output, priority, sequence, owed, delivered, opensMs: Math.max(timed.timeMs, timed.notBeforeMs ?? 0) };
      });
  }

  /**
   * @param {(string | undefined)[]} ids An area's, and its deck's.
   * @param {number} timeMs
   */
  isPaused(ids, timeMs) {
    return this.#pauses.findLast(row => row.timeMs <= timeMs && (!row.area || ids.includes(row.area)))?.event === "pause";
  }

  /** @param {number} timeMs */
  drainingDecks(timeMs) {
    const latest = new Map(this.#drains.filter(row => row.timeMs <= timeMs).map(row => [row.area ?? "", row.event]));
    return [...latest].flatMap(([deck, event]) => (event === "drain" ? [deck] : []));
  }

  /**
   * @param {Layout} layout
   * @param {number} timeMs
   */
  cleared(layout, timeMs) {
    /** @type {Map<string, Cell>} */
    const cells = new Map();
    for (const { event, cell, area } of this.#clears.filter(row => row.timeMs <= timeMs)) {
      for (const named of cell ? [cell] : cellsOf(layout, area)) {
        if (event === "refill") {
          cells.delete(String(named));
        } else if (cell || describeCell(layout, named) === "storage") {
          cells.set(String(named), named);
        }
      }
    }
    return [...cells.values()];
  }

  /**
   * The ids whose last row by then is a hold. Such a bag may have left since, for a fetch that said so.
   * @param {number} timeMs
   */
  held(timeMs) {
    const latest = new Map(this.#holds.filter(row => row.timeMs <= timeMs).map(row => [row.bag ?? "", row.event]));
    return new Set([...latest].flatMap(([bag, event]) => (event === "hold" ? [bag] : [])));
  }

  /** @param {number} timeMs */
  blocked(timeMs) {
    const latest = new Map(this.#blocks.filter(row => row.timeMs <= timeMs).map(row => [String(row.cell), row]));
    return [...latest.values()].flatMap(row => (row.event === "block" && row.cell ? [row.cell] : []));
  }
}

/**
 * @param {Layout} layout
 * @param {string | undefined} id Of an area or a deck.
 * @returns {Cell[]}
 */
function cellsOf(layout, id) {
  const { fromX = 1, toX = 0 } = spanNamed(layout, id) ?? {};
  return Array.from({ length: (toX - fromX + 1) * layout.height }, (_, i) => [fromX + Math.floor(i / layout.height), 1 + (i % layout.height)]);
}
