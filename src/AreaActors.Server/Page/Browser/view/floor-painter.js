import { areasIn } from "../layouts.js";
import { colours, ownerColour } from "./colours.js";

/** @import { AreaOverview, AreaSpan, Layout, Overview, Port } from "../types.js" */
/** @import { Camera } from "./camera.js" */

/** @typedef {{pen: CanvasRenderingContext2D, camera: Camera, layout: Layout, overview: Overview | null}} Scene */

export const font = (/** @type {number} */ sizePx, weight = 400) => `${weight} ${sizePx}px system-ui, "Segoe UI", "Liberation Sans", sans-serif`;

/**
 * The rectangle of the canvas that some cells cover.
 * @param {Camera} camera
 * @param {number} x The leftmost column.
 * @param {number} y The lowest row.
 * @returns {[number, number, number, number]}
 */
export const box = (camera, x, y, columns = 1, rows = 1) =>
  [camera.toScreenX(x - 0.5), camera.toScreenY(y + rows - 0.5), columns * camera.cellWidth, rows * camera.cellHeight];

/**
 * What lies under the shuttles: lanes, obstacles and grid lines.
 * @param {Scene} scene
 */
export function paintGround({ pen, camera, layout }) {
  const { fromX, toX } = camera.columns();
  const columns = toX - fromX + 1;
  const isVisible = (/** @type {number} */ x) => x >= fromX && x <= toX;

  pen.fillStyle = colours.floor;
  pen.fillRect(...box(camera, fromX, 1, columns, layout.height));
  pen.fillStyle = colours.lane;
  layout.lanes.rows.forEach(y => pen.fillRect(...box(camera, fromX, y, columns, 1)));
  layout.lanes.columns.filter(isVisible).forEach(x => pen.fillRect(...box(camera, x, 1, 1, layout.height)));
  pen.fillStyle = colours.obstacle;
  layout.obstacles.filter(({ x }) => isVisible(x)).forEach(({ x, y }) => pen.fillRect(...box(camera, x, y)));

  if (camera.cellWidth >= 5) {
    const [left, top, width, height] = box(camera, fromX, 1, columns, layout.height);
    pen.fillStyle = colours.gridLine;
    for (let i = 0; i <= columns; i++) {
      pen.fillRect(Math.round(left + i * camera.cellWidth), top, 1, height);
    }
    for (let i = 0; i <= layout.height; i++) {
      pen.fillRect(left, Math.round(top + i * camera.cellHeight), width, 1);
    }
  }
}

/**
 * From afar, each area is a gauge of how full it is.
 * @param {Scene} scene
 */
export function paintGauges(scene) {
  const { pen, camera, layout } = scene;
  pen.globalAlpha = 0.55;
  for (const [span, area] of visibleAreas(scene)) {
    const share = area && area.capacity > 0 ? Math.min(1, area.stored / area.capacity) : 0;
    pen.fillStyle = ownerColour(area);
    pen.fillRect(...box(camera, span.fromX, 1, span.toX - span.fromX + 1, layout.height * (area?.away ? 1 : share)));
  }
  pen.globalAlpha = 1;
}

/**
 * What lies over the shuttles: borders, ports, and the names of areas.
 * @param {Scene} scene
 */
export function paintMarks(scene) {
  const areas = visibleAreas(scene);
  /** @type {Map<string, number>} */
  const queues = new Map();
  for (const [span, area] of areas) {
    paintArea(scene, span, area);
    area?.queues.forEach(queue => queues.set(queue.input, queue.length));
  }

  if (scene.camera.cellWidth >= 3) {
    scene.layout.inputs.forEach(port => paintPort(scene, port, colours.input, queues.get(port.id) ?? 0));
    scene.layout.outputs.forEach(port => paintPort(scene, port, colours.output, 0));
  }
}

/**
 * @param {Scene} scene
 * @returns {[AreaSpan, AreaOverview | undefined][]}
 */
export function visibleAreas({ camera, layout, overview }) {
  const [first, last] = areasIn(layout, camera.columns());
  return layout.areas.slice(first, last + 1).map((span, i) => [span, overview?.areas[first + i]]);
}

/**
 * @param {Scene} scene
 * @param {AreaSpan} span
 * @param {AreaOverview | undefined} area
 */
function paintArea({ pen, camera, layout }, span, area) {
  const [left, top, width, height] = box(camera, span.fromX, 1, span.toX - span.fromX + 1, layout.height);
  if (span.fromX > camera.span.fromX && width >= 4) {
    pen.fillStyle = width >= 40 ? colours.border : colours.dark;
    pen.fillRect(Math.round(left), top, 1, height);
  }

  if (area?.paused) {
    pen.fillStyle = `${colours.paused}26`;
    pen.fillRect(left, top, width, height);
  }

  // The heading stays in view when the top row does not.
  const hasPortsOnTop = [layout.inputs, layout.outputs].some(ports => ports[0]?.y === layout.height && layout.height > 1);
  const lineTop = Math.max(24, top - (hasPortsOnTop ? 26 : 8));
  const gap = width >= 40 ? 2 : 0;
  if (top < lineTop) {
    pen.fillStyle = colours.dark;
    pen.fillRect(left, 0, width + 1, lineTop);
  }
  pen.fillStyle = ownerColour(area);
  pen.fillRect(left + gap, lineTop, width - 2 * gap, 3);

  const textLeft = Math.max(left, 6) + 3;
  const space = left + width - textLeft - 6;
  pen.font = font(12, 600);
  pen.textAlign = "left";
  const nameWidth = pen.measureText(span.id).width;
  if (nameWidth <= space) {
    pen.fillStyle = colours.text;
    pen.fillText(span.id, textLeft, lineTop - 10);
    const note = area?.away ? "away" : area?.paused ? "paused" : area?.node ?? "";
    pen.font = font(11);
    pen.fillStyle = area?.away ? colours.blocked : area?.paused ? colours.paused : colours.dim;
    if (nameWidth + 8 + pen.measureText(note).width <= space) {
      pen.fillText(note, textLeft + nameWidth + 8, lineTop - 10);
    }
  }
}

/**
 * Frames a port, and names it just outside the edge on which it stands.
 * @param {Scene} scene
 * @param {Port} port
 * @param {string} colour
 * @param {number} queued
 */
function paintPort({ pen, camera, layout }, port, colour, queued) {
  const [left, top, width, height] = box(camera, port.x, port.y);
  if (left < -width || left > camera.width || !camera.covers(port.x)) {
    return;
  }

  pen.strokeStyle = colour;
  pen.lineWidth = Math.max(1.5, width / 16);
  pen.strokeRect(left + 0.5, top + 0.5, width, height);

  const text = queued === 0 ? port.id : `${port.id} · ${queued}${width >= 7 ? " waiting" : ""}`;
  pen.font = font(11, 600);
  pen.fillStyle = colour;
  if (port.y === 1 || port.y === layout.height) {
    pen.textAlign = "center";
    pen.fillText(text, left + width / 2, port.y === 1 ? top + height + 12 : top - 10);
  } else {
    pen.textAlign = port.x === camera.span.fromX ? "right" : "left";
    pen.fillText(text, port.x === camera.span.fromX ? left - 3 : left + width + 3, top + height / 2);
  }
}
