/** @import { Cell, OpenRequest } from "../types.js" */
/** @import { Visit } from "./trace.js" */

/** @typedef {{timeMs: number, event: string, bag?: string, flight?: string, input?: string, cell?: Cell}} Row */

/** What a workload adds to a trace: flights, queues, requests and blocked cells, at any time. */
export class Story {
  /** @type {Map<string, Row[]>} The rows that gave each bag a flight. */
  #bookings;

  /** @type {{bag: string, input: string, fromMs: number, toMs: number}[]} */
  #waits = [];

  /** @type {{id: string, row: Row, leavesMs: number[]}[]} */
  #requests;

  #blocks;

  /**
   * @param {Row[]} rows In the order in which they take effect.
   * @param {Visit[]} visits
   */
  constructor(rows, visits) {
    const rowsOf = (/** @type {string[]} */ ...events) => rows.filter(row => events.includes(row.event));
    this.#bookings = groupBy(rowsOf("arrive", "rebook"), row => row.bag ?? "");
    this.#blocks = rowsOf("block", "unblock");

    const unmatched = groupBy(visits, visit => visit.bag);
    for (const { bag = "", input = "", timeMs } of rowsOf("arrive")) {
      this.#waits.push({ bag, input, fromMs: timeMs, toMs: unmatched.get(bag)?.shift()?.enterMs ?? Infinity });
    }

    // The trace tells what each request got in the end, which stands for what it was owed.
    const served = groupBy(visits, visit => visit.request);
    this.#requests = rowsOf("request", "fetch").map((row, i) => {
      const id = `R${i + 1}`;
      return { id, row, leavesMs: served.get(id)?.map(visit => visit.leaveMs) ?? [] };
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
   * @param {number} timeMs
   * @returns {OpenRequest[]}
   */
  openRequests(timeMs) {
    return this.#requests
      .filter(({ row, leavesMs }) => row.timeMs <= timeMs && leavesMs.some(leaveMs => leaveMs > timeMs))
      .map(({ id, row, leavesMs }) => ({
        id,
        flight: row.flight,
        bag: row.bag,
        owed: leavesMs.length,
        delivered: leavesMs.filter(leaveMs => leaveMs <= timeMs).length,
        madeMs: row.timeMs,
      }));
  }

  /** @param {number} timeMs */
  blocked(timeMs) {
    const latest = new Map(this.#blocks.filter(row => row.timeMs <= timeMs).map(row => [String(row.cell), row]));
    return [...latest.values()].flatMap(row => (row.event === "block" && row.cell ? [row.cell] : []));
  }
}

/**
 * @template T, K
 * @param {T[]} items
 * @param {(item: T) => K} keyOf
 */
export function groupBy(items, keyOf) {
  /** @type {Map<K, T[]>} */
  const groups = new Map();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    group.push(item);
    groups.set(keyOf(item), group);
  }
  return groups;
}
