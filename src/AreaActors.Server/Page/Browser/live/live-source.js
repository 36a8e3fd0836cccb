import { bagPath, call, CallError, sleep } from "../api.js";
import { messageOf } from "../dom.js";
import { Fleet } from "./fleet.js";

/** @import { Access, Choice, Columns, Details, Layout, Matches, Overview, Source } from "../types.js" */

const SHUTTLES_EVERY_MS = 250;
const OVERVIEW_EVERY_MS = 1000;

/** How far, on the wall's clock, the picture trails the floor. */
const LAG_MS = 500;

/** @typedef {{state: "connecting" | "live" | "waiting" | "lost", reason: string}} Connection */

/**
 * The running store. Every answer is a whole picture, so the first one after an outage is all the catching up there is.
 * @implements {Source}
 */
export class LiveSource {
  /** @type {Connection} */
  connection = { state: "connecting", reason: "" };

  /** @type {Access | null} What the key in use may do. */
  access = null;

  /** While false, as during a replay, only the overview is read, for its alarms. */
  isWatched = true;

  /** @type {Overview | null} */
  #overview = null;

  /** @type {Columns | null} */
  #columns = null;
  #fleet;

  /** The floor's time at a moment of `performance.now()`. */
  #anchor = { floorMs: 0, wallMs: 0 };

  /** @param {Layout} layout */
  constructor(layout) {
    this.layout = layout;
    this.#fleet = new Fleet(layout);
    this.#poll(OVERVIEW_EVERY_MS, () => true, () => this.#readOverview());
    this.#poll(SHUTTLES_EVERY_MS, () => this.isWatched && !document.hidden, () => this.#readShuttles());
  }

  overview() {
    return this.#overview;
  }

  timeMs() {
    const wallMs = this.connection.state === "lost" ? this.#anchor.wallMs + LAG_MS : performance.now();
    return this.#anchor.floorMs + (wallMs - this.#anchor.wallMs - LAG_MS) * (this.#overview?.speed ?? 0);
  }

  /** @param {Columns | null} columns */
  shuttles(columns) {
    this.#columns = columns;
    return columns ? this.#fleet.at(this.timeMs()) : [];
  }

  /**
   * @param {string} text
   * @returns {Promise<Matches>}
   */
  find(text) {
    return call("GET", `v1/view/find?${new URLSearchParams({ text })}`);
  }

  /**
   * @param {Choice} choice
   * @returns {Promise<Details>}
   */
  async lookUp({ bag, request, flight }) {
    try {
      if (bag) {
        return { bag: await call("GET", bagPath(bag)) };
      }
      if (request) {
        return { request: await call("GET", `v1/requests/${request}`) };
      }
      return flight ? { stored: await call("GET", `v1/bags?${new URLSearchParams({ flight, state: "stored" })}`) } : {};
    } catch (problem) {
      if (problem instanceof CallError && problem.status === 404) {
        return {};
      }
      throw problem;
    }
  }

  /**
   * @param {number} everyMs
   * @param {() => boolean} isWanted
   * @param {() => Promise<void>} read
   */
  async #poll(everyMs, isWanted, read) {
    for (;;) {
      const startedMs = performance.now();
      if (isWanted()) {
        await read();
      } else {
        this.#fleet.clear();
      }

      // A server that is slow to answer is asked less often.
      const tookMs = performance.now() - startedMs;
      await sleep(Math.max(everyMs - tookMs, Math.min(tookMs, 1000)));
    }
  }

  async #readOverview() {
    try {
      if (this.connection.state === "lost") {
        await this.#readLayout();
      }

      this.access = await call("GET", "v1/access");

      /** @type {Overview} */
      const overview = await call("GET", "v1/view/overview");
      this.#setClock(overview.timeMs, overview.speed);
      this.#overview = overview;
      this.connection = { state: "live", reason: "" };
    } catch (problem) {
      this.connection = { state: problem instanceof CallError && problem.status === 503 ? "waiting" : "lost", reason: messageOf(problem) };
    }
  }

  /** The server that comes back may be another store. */
  async #readLayout() {
    /** @type {Layout} */
    const layout = await call("GET", "v1/layout");
    if (JSON.stringify(layout) !== JSON.stringify(this.layout)) {
      this.layout = layout;
      this.#overview = null;
    }
    this.#fleet = new Fleet(this.layout);
  }

  async #readShuttles() {
    if (!this.#columns) {
      this.#fleet.clear();
    } else if (this.#overview && this.connection.state !== "lost") {
      try {
        const sighting = await call("GET", `v1/view/shuttles?fromX=${this.#columns.fromX}&toX=${this.#columns.toX}`);
        this.#fleet.update(sighting, this.#overview?.alarms);
      } catch {
        // The overview says what is wrong, and the shuttles stay as they were last seen.
        await sleep(OVERVIEW_EVERY_MS);
      }
    }
  }

  /**
   * Answers arrive unevenly. Small differences are eased in, so that motion does not jerk.
   * @param {number} floorMs
   * @param {number} speed
   */
  #setClock(floorMs, speed) {
    const wallMs = performance.now();
    const expectedMs = this.#anchor.floorMs + (wallMs - this.#anchor.wallMs) * speed;
    const isClose = this.#overview !== null && Math.abs(floorMs - expectedMs) < LAG_MS * speed;
    this.#anchor = { floorMs: isClose ? expectedMs + (floorMs - expectedMs) / 10 : floorMs, wallMs };
  }
}
