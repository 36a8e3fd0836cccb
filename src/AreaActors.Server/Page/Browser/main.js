import { call, sleep } from "./api.js";
import { button, element, messageOf, setText } from "./dom.js";
import { pauseWork, resumeWork } from "./live/changes.js";
import { fitForms, listenToForms } from "./live/forms.js";
import { LiveSource } from "./live/live-source.js";
import { showAlarms } from "./panels/alarms.js";
import { showAccess, showClock, showCondition } from "./panels/condition.js";
import { showPanels } from "./panels/panels.js";
import { listenToSearch } from "./panels/search.js";
import { Selection } from "./panels/selection.js";
import { Player } from "./replay/player.js";
import { FloorView } from "./view/floor-view.js";

/** @import { AreaSpan, Choice, Layout, Overview, Source } from "./types.js" */

/** A tab that comes back from the background goes on from where it was. */
const LONGEST_FRAME_MS = 250;

const player = new Player();
listenToForms();

const live = new LiveSource(await firstLayout());
const view = new FloorView(live.layout);
const source = () => /** @type {Source} */ (player.replay ?? live);
const selection = new Selection(view, source);
const goTo = (/** @type {Choice} */ choice) => selection.goTo(choice);
listenToSearch(source, goTo);
button("pause").onclick = () => pauseWork();
button("resume").onclick = () => {
  const paused = live.overview()?.areas.filter(area => area.paused) ?? [];
  resumeWork(paused.length === 1 ? paused[0].id : undefined);
};

// A tab in the background gets no frames, and its title must still tell of an alarm.
setInterval(showHeading, 1000);

/** @type {{layout?: Layout, overview?: Overview, deck?: AreaSpan, wallMs: number}} */
const shown = { wallMs: performance.now() };
requestAnimationFrame(frame);

/** @returns {Promise<Layout>} */
async function firstLayout() {
  for (;;) {
    try {
      return await call("GET", "v1/layout");
    } catch (problem) {
      showCondition({ state: "lost", reason: messageOf(problem) }, null);
      await sleep(1000);
    }
  }
}

/** @param {number} wallMs */
function frame(wallMs) {
  requestAnimationFrame(frame);
  player.advance(Math.min(LONGEST_FRAME_MS, Math.max(0, wallMs - shown.wallMs)));
  shown.wallMs = wallMs;
  live.isWatched = !player.replay;

  draw();

  const overview = source().overview();
  if (overview && (overview !== shown.overview || view.deck !== shown.deck)) {
    [shown.overview, shown.deck] = [overview, view.deck];
    showPanels(source().layout, overview, view.deck, goTo);
  }

  fitForms(live.layout, live.overview()?.isEmulated ?? false);
  showClock(overview, source().timeMs());
  showHeading();
}

function draw() {
  const { layout } = source();
  if (layout !== shown.layout) {
    shown.layout = layout;
    setText(element("layout-name"), layout.name);
    selection.clear();
  }

  view.draw(source());
  selection.refresh();
}

/** @param {Choice} choice */
function goToLive(choice) {
  player.close();
  draw();
  goTo(choice);
}

/** The alarms and the badge tell of the live store, also during a replay. */
function showHeading() {
  showAccess(live.access, player.replay !== null);
  showAlarms(live.overview()?.alarms ?? [], goToLive);
  showCondition(live.connection, live.overview(), player.replay?.overview());
}
