// The shapes that the page's modules share. Cells count from 1, and y = 1 is the bottom row.

/** @typedef {[number, number]} Cell */
/** @typedef {{id: string, x: number, y: number}} Port */
/** @typedef {{id: string, fromX: number, toX: number}} AreaSpan */

/**
 * @typedef {object} Layout A layout file with every key, as the server writes it.
 * @property {string} name
 * @property {number} width
 * @property {number} height
 * @property {{width: number, depth: number}} cell
 * @property {{maxSpeed: number, acceleration: number}} shuttle
 * @property {AreaSpan[]} areas
 * @property {AreaSpan[]} [decks]
 * @property {Port[]} inputs
 * @property {Port[]} outputs
 * @property {{rows: number[], columns: number[]}} lanes
 * @property {{x: number, y: number}[]} obstacles
 */

/** @typedef {{from: Cell, to: Cell, startMs: number, endMs: number}} Move */

/**
 * @typedef {object} Shuttle A bag on the grid, at the time that is shown.
 * @property {string} id
 * @property {string} flight Empty when unknown.
 * @property {number} x Between two cells while it moves.
 * @property {number} y
 * @property {boolean} moving
 * @property {number} [steps] Driven so far, where the whole history is at hand.
 */

/**
 * @typedef {object} AreaOverview
 * @property {string} id
 * @property {string} [node]
 * @property {boolean} away It did not answer.
 * @property {boolean} paused
 * @property {number} stored
 * @property {number} capacity
 * @property {{input: string, length: number}[]} queues
 * @property {Cell[]} blocked
 * @property {Cell[]} cleared
 * @property {string[]} waiting What cannot go on, and why.
 */

/**
 * @typedef {object} Deck The sum of its areas.
 * @property {AreaSpan} span
 * @property {[AreaSpan, AreaOverview | undefined][]} areas
 * @property {number} stored
 * @property {number} capacity
 * @property {number} queued
 * @property {boolean} away Some area of it did not answer.
 * @property {boolean} paused All its areas are.
 * @property {boolean} draining
 * @property {boolean} hasAlarm
 * @property {string[]} nodes
 */

/** @typedef {{output?: string, priority?: number, sequence?: string, notBefore?: string | number, evenIfHeld?: boolean}} Terms Where and when a request's bags are to leave. */
/** @typedef {Terms & {id: string, flight?: string, bag?: string, owed: number, delivered: number, opensMs: number}} OpenRequest */

/** @typedef {{id: number, kind: string, text: string, since: string, area?: string, bag?: string, flight?: string, cell?: Cell, request?: string}} Alarm */
/** @typedef {{cell: Cell, by?: string, reason?: string, since?: string}} Block */
/** @typedef {{name?: string, mayChange: boolean}} Access */

/**
 * @typedef {object} Overview
 * @property {number} timeMs
 * @property {string} [wallTime] The same moment by the wall's clock. A trace has none.
 * @property {boolean} isEmulated
 * @property {number} speed
 * @property {number} queued
 * @property {number} stored
 * @property {number} delivered
 * @property {number} openRequests
 * @property {number} steps
 * @property {OpenRequest[]} requests The oldest ones.
 * @property {AreaOverview[]} areas In the layout's order.
 * @property {string[]} drainingDecks
 * @property {Alarm[]} alarms Oldest first.
 * @property {Block[]} blocks The first of the blocked cells. Each area has all of its own.
 * @property {(Hold & {id: string})[]} held The first of the held bags.
 * @property {string[]} waiting What cannot go on for a cause that no area knows.
 */

/**
 * @template T
 * @typedef {{items: T[], next?: string}} Page
 */

/** @typedef {{heldBy?: string, holdReason?: string, heldAt?: string}} Hold */
/** @typedef {{due?: string, arrivedAt?: string}} BagTimes */
/** @typedef {Hold & BagTimes & {id: string, flight: string, state: string, held?: boolean, cell?: Cell, input?: string, vehicle?: string, waiting?: string}} Bag */
/** @typedef {Terms & {id: string, state: string, asked?: number, opensAt?: string, owed: number, delivered: string[], flight?: string, bag?: string, waiting?: string}} BagRequest */
/** @typedef {{bags: Bag[], flights: string[]}} Matches Names that hold a text, in any case, or else flights that are spelt like it. */
/** @typedef {{bag?: string, flight?: string, request?: string, cell?: Cell, area?: string, deck?: string}} Choice What the user points at. */
/** @typedef {{bag?: Bag, request?: BagRequest, stored?: Page<Bag>}} Details What a source knows of a choice. `stored` is a flight's bags. */
/** @typedef {Details & {steps?: number, flight?: string, cell?: Cell, block?: Partial<Block>, isCleared?: boolean, area?: AreaOverview, deck?: Deck}} Subject All that is known of it. */
/** @typedef {{fromX: number, toX: number}} Columns */

/**
 * @typedef {object} Source What the view shows: the live store, or a trace.
 * @property {Layout} layout
 * @property {() => Overview | null} overview
 * @property {() => number} timeMs The floor's time that is shown.
 * @property {(columns: Columns | null) => Shuttle[]} shuttles Those in and near the columns; null when none would be drawn.
 * @property {(text: string) => Promise<Matches>} find
 * @property {(choice: Choice) => Promise<Details>} lookUp
 */

export {};
