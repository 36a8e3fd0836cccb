export const colours = {
  floor: "#0d131c",
  gridLine: "#1a2331",
  lane: "#2a384d",
  obstacle: "#566274",
  border: "#6b7f9c",
  text: "#e6edf6",
  dim: "#93a1b5",
  dark: "#0b1018",
  track: "#263142",
  accent: "#5cc8ff",
  input: "#56d9a0",
  output: "#ffb454",
  blocked: "#ff2b3a",
  cleared: "#2f5d55",
  paused: "#ffb454",
};

const GOLDEN_ANGLE = 137.508;

/**
 * A canvas parses its colour anew for each shuttle, and plain RGB far quicker than the rest.
 * @param {string} colour
 */
function toRgb(colour) {
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true }));
  pen.fillStyle = colour;
  pen.fillRect(0, 0, 1, 1);
  return `#${[...pen.getImageData(0, 0, 1, 1).data.slice(0, 3)].map(level => level.toString(16).padStart(2, "0")).join("")}`;
}

/** Hues that lie far apart for neighbouring indexes, in three shades. None is red, which is kept for what is wrong. */
const flightPalette = Array.from({ length: 61 }, (_, i) => toRgb(`oklch(${[74, 63, 83][i % 3]}% ${[0.14, 0.13, 0.1][i % 3]} ${Math.round(70 + ((i * GOLDEN_ANGLE) % 360) * 0.72)})`));

const nodePalette = ["#5cc8ff", "#c792ea", "#f7d154", "#56d9a0", "#ff8fb1", "#8fa8ff", "#ff9f6b", "#a5d96b"];

/**
 * A flight has the same colour in every browser, live and in a replay.
 * @param {string} flight
 */
export function flightColour(flight) {
  let hash = 2166136261;
  for (let i = 0; i < flight.length; i++) {
    hash = Math.imul(hash ^ flight.charCodeAt(i), 16777619);
  }
  return flight ? flightPalette[(hash >>> 0) % flightPalette.length] : "#7f9cc4";
}

/** @type {Map<string, string>} */
const nodeColours = new Map();

/**
 * Nodes take colours in the order in which they are first seen, and keep them.
 * @param {import("../types.js").AreaOverview | undefined} area
 */
export function ownerColour(area) {
  if (!area || area.away) {
    return area ? colours.blocked : colours.track;
  }
  if (area.paused) {
    return colours.paused;
  }

  const node = area.node ?? "";
  const colour = nodeColours.get(node) ?? (node ? nodePalette[nodeColours.size % nodePalette.length] : colours.accent);
  if (node) {
    nodeColours.set(node, colour);
  }
  return colour;
}
