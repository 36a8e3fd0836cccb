import { colours } from "./colours.js";
import { visibleAreas } from "./floor-painter.js";

/** @import { Cell } from "../types.js" */
/** @import { Scene } from "./floor-painter.js" */

/** A blocked cell is never drawn smaller, however far away the view is. */
const LEAST_MARK_PX = 11;

/** From this width a blocked cell is a frame, which leaves its bag to be seen. */
const FRAMED_FROM_PX = 26;

/**
 * Blocked cells, and a ring round the cell of each alarm.
 * @param {Scene} scene
 */
export function paintTrouble(scene) {
  const { pen, camera, overview } = scene;
  const [width, height] = [Math.max(LEAST_MARK_PX, camera.cellWidth), Math.max(LEAST_MARK_PX, camera.cellHeight)];
  const onScreen = (/** @type {Cell[]} */ cells) =>
    cells.filter(([x]) => camera.covers(x)).map(([x, y]) => [camera.toScreenX(x), camera.toScreenY(y)]).filter(([x, y]) => x > -width && x < camera.width + width && y > -height && y < camera.height + height);

  const rings = new Path2D();
  const radius = Math.hypot(width, height) / 2 + 8;
  for (const [x, y] of onScreen(overview?.alarms.flatMap(alarm => (alarm.cell ? [alarm.cell] : [])) ?? [])) {
    rings.moveTo(x + radius, y);
    rings.arc(x, y, radius, 0, 2 * Math.PI);
  }
  stroke(pen, rings, colours.dark, 6);
  stroke(pen, rings, colours.blocked, 3);

  const [frames, crosses] = [new Path2D(), new Path2D()];
  const arm = Math.min(width, height) * 0.26;
  for (const [x, y] of onScreen(visibleAreas(scene).flatMap(([, area]) => area?.blocked ?? []))) {
    frames.rect(x - width / 2, y - height / 2, width, height);
    for (const slant of [arm, -arm]) {
      crosses.moveTo(x - arm, y - slant);
      crosses.lineTo(x + arm, y + slant);
    }
  }

  const isFramed = width >= FRAMED_FROM_PX;
  stroke(pen, frames, colours.dark, isFramed ? 8 : 5);
  pen.fillStyle = isFramed ? `${colours.blocked}59` : colours.blocked;
  pen.fill(frames);
  stroke(pen, frames, colours.blocked, isFramed ? 4 : 1);
  if (!isFramed) {
    stroke(pen, crosses, "#fff", 2);
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Path2D} path
 * @param {string} colour
 * @param {number} widthPx
 */
function stroke(pen, path, colour, widthPx) {
  pen.strokeStyle = colour;
  pen.lineWidth = widthPx;
  pen.stroke(path);
}
