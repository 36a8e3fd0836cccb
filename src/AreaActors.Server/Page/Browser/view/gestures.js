/**
 * @typedef {object} Gestures Positions are CSS pixels from the canvas's top left corner.
 * @property {(rightPx: number, downPx: number) => void} pan
 * @property {(factor: number, left?: number, top?: number) => void} zoom
 * @property {(left: number, top: number) => void} click
 * @property {(point: [number, number] | null) => void} hover
 */

/** A press that travels less than this is a click. */
const SLOP_PX = 5;
const KEY_PAN_PX = 80;

/**
 * Turns mouse, touch and keyboard into pans, zooms and clicks.
 * @param {HTMLCanvasElement} canvas
 * @param {Gestures} gestures
 */
export function listen(canvas, gestures) {
  /** @type {Map<number, [number, number]>} */
  const pressed = new Map();
  let travelledPx = 0;

  canvas.addEventListener("pointerdown", event => {
    if (event.button === 0) {
      canvas.setPointerCapture(event.pointerId);
      pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
      travelledPx = pressed.size > 1 ? SLOP_PX : 0;
    }
  });

  canvas.addEventListener("pointermove", ({ pointerId, offsetX: left, offsetY: top }) => {
    const before = pressed.get(pointerId);
    gestures.hover(before ? null : [left, top]);
    if (!before) {
      return;
    }

    pressed.set(pointerId, [left, top]);
    travelledPx += Math.hypot(left - before[0], top - before[1]);
    const other = [...pressed].find(([id]) => id !== pointerId)?.[1];
    if (other) {
      const spanBefore = Math.hypot(before[0] - other[0], before[1] - other[1]);
      gestures.zoom(Math.hypot(left - other[0], top - other[1]) / Math.max(1, spanBefore), ...other);
    } else {
      gestures.pan(left - before[0], top - before[1]);
    }
  });

  canvas.addEventListener("pointerup", event => {
    if (pressed.delete(event.pointerId) && travelledPx < SLOP_PX) {
      gestures.click(event.offsetX, event.offsetY);
    }
  });
  canvas.addEventListener("pointercancel", event => pressed.delete(event.pointerId));
  canvas.addEventListener("pointerleave", () => gestures.hover(null));

  canvas.addEventListener("wheel", event => {
    event.preventDefault();
    const unitPx = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    gestures.pan(-event.deltaX * unitPx, 0);
    gestures.zoom(Math.exp((-event.deltaY * unitPx) / 400), event.offsetX, event.offsetY);
  }, { passive: false });

  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    "ArrowLeft": () => gestures.pan(KEY_PAN_PX, 0),
    "ArrowRight": () => gestures.pan(-KEY_PAN_PX, 0),
    "ArrowUp": () => gestures.pan(0, KEY_PAN_PX),
    "ArrowDown": () => gestures.pan(0, -KEY_PAN_PX),
    "+": () => gestures.zoom(1.5),
    "=": () => gestures.zoom(1.5),
    "-": () => gestures.zoom(1 / 1.5),
  };
  canvas.addEventListener("keydown", event => {
    const action = keys[event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  });
}
