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
 * @property {number} stored
 * @property {number} capacity
 * @property {{input: string, length: number}[]} queues
 * @property {Cell[]} blocked
 * @property {string[]} waiting What cannot go on, and why.
 */

/** @typedef {{id: string, flight?: string, bag?: string, owed: number, delivered: number, madeMs: number}} OpenRequest */

/**
 * @typedef {object} Overview
 * @property {number} timeMs
 * @property {number} speed
 * @property {number} queued
 * @property {number} stored
 * @property {number} delivered
 * @property {number} openRequests
 * @property {number} steps
 * @property {OpenRequest[]} requests The oldest ones.
 * @property {AreaOverview[]} areas In the layout's order.
 */

/** @typedef {{id: string, flight: string, state: string, cell?: Cell}} Bag */
/** @typedef {{bag?: Bag, flight: Bag[]}} Found The bag of that name, and the stored bags of the flight of that name. */
/** @typedef {{fromX: number, toX: number}} Columns */

/**
 * @typedef {object} Source What the view shows: the live store, or a trace.
 * @property {Layout} layout
 * @property {() => Overview | null} overview
 * @property {() => number} timeMs The floor's time that is shown.
 * @property {(columns: Columns | null) => Shuttle[]} shuttles Those in and near the columns; null when none would be drawn.
 * @property {(text: string) => Promise<Found>} find
 */

export {};
