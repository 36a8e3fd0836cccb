import { call } from "./api.js";
import { element, messageOf, setText } from "./dom.js";
import { clock } from "./format.js";
import { listenToForms, offerInputs } from "./live/changes.js";
import { LiveSource, pause } from "./live/live-source.js";
import { showPanels } from "./panels/panels.js";
import { Selection } from "./panels/selection.js";
import { Player } from "./replay/player.js";
import { FloorView } from "./view/floor-view.js";

/** @import { Layout, Overview, Source } from "./types.js" */

const STATE_NAMES = { connecting: "Connecting", live: "Live", waiting: "Store away", lost: "Server lost", replay: "Replay" };

/** A tab that comes back from the background goes on from where it was. */
const LONGEST_FRAME_MS = 250;

const player = new Player();
listenToForms();

const live = new LiveSource(await firstLayout());
const view = new FloorView(live.layout);
const source = () => /** @type {Source} */ (player.replay ?? live);
const selection = new Selection(view, source);

/** @type {{layout?: Layout, overview?: Overview, wallMs: number}} */
const shown = { wallMs: performance.now() };
requestAnimationFrame(frame);

/** @returns {Promise<Layout>} */
async function firstLayout() {
  for (;;) {
    try {
      return await call("GET", "v1/layout");
    } catch (problem) {
      showConnection("lost", messageOf(problem));
      await pause(1000);
    }
  }
}

/** @param {number} wallMs */
function frame(wallMs) {
  requestAnimationFrame(frame);
  player.advance(Math.min(LONGEST_FRAME_MS, Math.max(0, wallMs - shown.wallMs)));
  shown.wallMs = wallMs;
  live.isWatched = !player.replay;

  const { layout } = source();
  if (layout !== shown.layout) {
    shown.layout = layout;
    setText(element("layout-name"), layout.name);
    offerInputs(live.layout);
    selection.clear();
  }

  view.draw(source());
  selection.refresh();

  const overview = source().overview();
  if (overview && overview !== shown.overview) {
    shown.overview = overview;
    showPanels(layout, overview, { show: cell => view.camera.show(cell, 14), find: text => selection.find(text) });
  }

  setText(element("clock"), overview ? clock(source().timeMs()) + (overview.speed === 1 ? "" : ` · ${overview.speed}×`) : "");
  showConnection(player.replay ? "replay" : live.connection.state, player.replay ? "" : live.connection.reason);
}

/**
 * @param {keyof typeof STATE_NAMES} state
 * @param {string} reason
 */
function showConnection(state, reason) {
  element("connection").dataset.state = state;
  setText(element("connection"), STATE_NAMES[state]);
  element("banner").hidden = !reason;
  setText(element("banner"), reason && `${reason} The page shows what it last saw, and keeps trying.`);
}
