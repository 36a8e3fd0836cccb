import { colours } from "./colours.js";
import { visibleAreas } from "./floor-painter.js";

/** @import { Scene } from "./floor-painter.js" */

/**
 * Tints the cleared cells. Shuttles are painted later, so that one that still stands there can be seen.
 * @param {Scene} scene
 */
export function paintCleared(scene) {
  const { pen, camera } = scene;
  const { cellWidth: width, cellHeight: height } = camera;
  pen.fillStyle = colours.cleared;
  for (const [x, y] of visibleAreas(scene).flatMap(([, area]) => area?.cleared ?? [])) {
    pen.fillRect(camera.toScreenX(x) - width / 2, camera.toScreenY(y) - height / 2, width, height);
  }
}
