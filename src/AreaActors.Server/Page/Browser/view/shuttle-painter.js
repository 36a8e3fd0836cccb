import { colours, flightColour } from "./colours.js";
import { box, font } from "./floor-painter.js";

/** @import { Cell, Shuttle } from "../types.js" */
/** @import { Scene } from "./floor-painter.js" */

/** @typedef {{bag?: string, flight?: string, cell?: Cell}} Highlight */

/**
 * @param {Scene} scene
 * @param {Shuttle[]} shuttles
 * @param {Highlight} highlight Shuttles of other flights fade.
 */
export function paintShuttles({ pen, camera }, shuttles, highlight) {
  const { cellWidth, cellHeight } = camera;
  const inset = Math.max(0.4, cellWidth * 0.09);
  const [width, height] = [cellWidth - 2 * inset, cellHeight - 2 * inset];
  pen.font = font(Math.min(13, Math.floor(cellWidth / 4.4)), 600);
  pen.textAlign = "center";
  pen.strokeStyle = "#fff";
  pen.lineWidth = Math.max(1, cellWidth / 18);

  for (const shuttle of shuttles) {
    const left = camera.toScreenX(shuttle.x) - width / 2 + 0.5;
    const top = camera.toScreenY(shuttle.y) - height / 2 + 0.5;
    if (left < -width || left > camera.width || top < -height || top > camera.height) {
      continue;
    }

    pen.globalAlpha = highlight.flight && shuttle.flight !== highlight.flight ? 0.22 : 1;
    pen.fillStyle = flightColour(shuttle.flight);

    // Plain rectangles are several times cheaper, and small cells are the many ones.
    if (cellWidth < 14 && !shuttle.moving) {
      pen.fillRect(left, top, width, height);
      continue;
    }

    pen.beginPath();
    pen.roundRect(left, top, width, height, width / 6);
    pen.fill();
    if (shuttle.moving) {
      pen.stroke();
    }
    if (cellWidth >= 38) {
      pen.fillStyle = colours.dark;
      pen.fillText(shuttle.flight.slice(0, 8), left + width / 2, top + height * 0.38, width - 4);
      pen.fillText(shuttle.id.length > 6 ? `…${shuttle.id.slice(-4)}` : shuttle.id, left + width / 2, top + height * 0.64, width - 4);
    }
  }
  pen.globalAlpha = 1;
}

/**
 * Rings the chosen bag wherever it goes, or else the chosen cell.
 * @param {Scene} scene
 * @param {Shuttle[]} shuttles
 * @param {Highlight} highlight
 */
export function paintHighlight({ pen, camera }, shuttles, highlight) {
  const chosen = highlight.bag === undefined ? undefined : shuttles.find(shuttle => shuttle.id === highlight.bag);
  const cell = chosen ? [chosen.x, chosen.y] : highlight.cell;
  if (cell) {
    const [left, top, width, height] = box(camera, cell[0], cell[1]);
    pen.strokeStyle = "#fff";
    pen.lineWidth = 2;
    pen.beginPath();
    pen.roundRect(left - 2, top - 2, width + 5, height + 5, 4);
    pen.stroke();
  }
}
