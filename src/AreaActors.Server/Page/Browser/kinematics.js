/** @import { Cell, Layout, Move, Shuttle } from "./types.js" */

/**
 * The fastest move from rest to rest: speed up, cruise if there is space, brake.
 * @param {Layout} layout
 * @param {Cell} from
 * @param {Cell} to
 */
function profile(layout, from, to) {
  const metres = Math.abs(to[0] - from[0]) * layout.cell.width + Math.abs(to[1] - from[1]) * layout.cell.depth;
  const { acceleration, maxSpeed } = layout.shuttle;
  const topSpeed = Math.min(maxSpeed, Math.sqrt(metres * acceleration));
  const rampSeconds = topSpeed / acceleration;
  return { metres, acceleration, topSpeed, rampSeconds, seconds: metres > 0 ? metres / topSpeed + rampSeconds : 0 };
}

/**
 * @param {Layout} layout
 * @param {Cell} from
 * @param {Cell} to
 */
export const fastestMs = (layout, from, to) => profile(layout, from, to).seconds * 1000;

/**
 * The share of its way that a move has covered. One that takes longer than it must is slowed evenly.
 * @param {Layout} layout
 * @param {Move} move
 * @param {number} timeMs Between the move's start and its end.
 */
function covered(layout, move, timeMs) {
  const { metres, acceleration, topSpeed, rampSeconds, seconds } = profile(layout, move.from, move.to);
  if (metres === 0) {
    return 1;
  }

  const elapsed = ((timeMs - move.startMs) / (move.endMs - move.startMs)) * seconds;
  const left = seconds - elapsed;
  if (elapsed < rampSeconds) {
    return (acceleration * elapsed * elapsed) / 2 / metres;
  }
  return left < rampSeconds ? 1 - (acceleration * left * left) / 2 / metres : (topSpeed * (elapsed - rampSeconds / 2)) / metres;
}

/**
 * Puts a shuttle where a move has it: at its start before it begins, and at its end afterwards.
 * @param {Shuttle} shuttle
 * @param {Layout} layout
 * @param {Move} move
 * @param {number} timeMs
 */
export function place(shuttle, layout, move, timeMs) {
  shuttle.moving = timeMs > move.startMs && timeMs < move.endMs;
  const share = shuttle.moving ? covered(layout, move, timeMs) : Number(timeMs >= move.endMs);
  shuttle.x = move.from[0] + (move.to[0] - move.from[0]) * share;
  shuttle.y = move.from[1] + (move.to[1] - move.from[1]) * share;
}
