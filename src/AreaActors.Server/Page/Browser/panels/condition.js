import { hasKey } from "../api.js";
import { button, element, setText } from "../dom.js";
import { clock, counted, wallTime } from "../format.js";

/** @import { Access, Overview } from "../types.js" */

const STATE_NAMES = { connecting: "Connecting", live: "Live", waiting: "Store away", lost: "Server lost" };

/**
 * Says how the store is, at the top of the page and in its tab. It is green only while nothing needs a person.
 * @param {{state: keyof typeof STATE_NAMES, reason: string}} connection
 * @param {Overview | null} live
 * @param {Overview} [replayed] During a replay, the pauses are the trace's. Trouble is still the live store's.
 */
export function showCondition({ state, reason }, live, replayed) {
  const { alarms = [] } = live ?? {};
  const { areas = [] } = replayed ?? live ?? {};
  const paused = areas.filter(area => area.paused).map(area => area.id);
  const away = live?.areas.filter(area => area.away) ?? [];
  const trouble = alarms.length > 0 ? counted(alarms.length, "alarm") : away.length > 0 ? `${counted(away.length, "area")} away` : "";
  const remarks = state === "live" ? [trouble, paused.length > 0 && !replayed ? "paused" : ""].filter(Boolean) : [];

  const mood = state !== "live" ? state : trouble ? "alarm" : replayed ? "replay" : remarks.length > 0 ? "paused" : state;
  if (element("connection").dataset.state !== mood) {
    element("connection").dataset.state = mood;
  }
  const names = !replayed ? [STATE_NAMES[state]] : state === "live" ? ["Replay"] : ["Replay", STATE_NAMES[state]];
  setText(element("connection"), [...names, ...remarks].join(" · "));
  setText(element("title"), [...(reason ? [STATE_NAMES[state]] : remarks), "AreaActors"].join(" · "));
  element("banner").hidden = !reason;
  setText(element("banner"), reason && `${reason} The page shows what it last saw, and keeps trying.`);

  const isAllPaused = paused.length === areas.length;
  const named = paused.length > 5 ? counted(paused.length, "area") : paused.join(", ");
  button("pause").hidden = isAllPaused;
  element("paused").hidden = paused.length === 0;
  setText(element("paused-title"), isAllPaused ? "The store is paused" : `${named} ${paused.length === 1 ? "is" : "are"} paused`);
  setText(button("resume"), isAllPaused || paused.length === 1 ? "Resume" : "Resume all");
}

/**
 * The wall's time, and the floor's where that is all there is or runs at another speed.
 * @param {Overview | null} overview
 * @param {number} timeMs The floor's time that is shown.
 */
export function showClock(overview, timeMs) {
  const wallMs = overview?.wallTime ? Date.parse(overview.wallTime) + (timeMs - overview.timeMs) / overview.speed : null;
  setText(element("clock"), wallMs !== null ? wallTime(wallMs) : overview ? clock(timeMs) : "");
  setText(element("floor-clock"), overview && overview.speed !== 1 ? `floor ${clock(timeMs)} · ${overview.speed}×` : "");
}

/**
 * @param {Access | null} access
 * @param {boolean} isReplaying
 */
export function showAccess(access, isReplaying) {
  document.body.classList.toggle("watching", isReplaying || !access?.mayChange);
  button("access").hidden = !access?.name;
  button("access").disabled = !hasKey();
  setText(button("access"), access?.mayChange ? `${hasKey() ? "Key: " : ""}${access.name}` : "Read only");
}
