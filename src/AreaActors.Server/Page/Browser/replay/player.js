import { call } from "../api.js";
import { button, dialog, element, input, messageOf, onSubmit, select } from "../dom.js";
import { clock, parseClock } from "../format.js";
import { attempt } from "../notice.js";
import { ReplaySource } from "./replay-source.js";
import { comingsAndGoings, readTrace, visitsIn } from "./trace.js";

/** Opens a trace from the user's disk, and runs its clock. */
export class Player {
  /** @type {ReplaySource | null} */
  replay = null;

  #isPlaying = false;

  constructor() {
    button("open-replay").onclick = () => dialog("replay-dialog").showModal();
    button("replay-cancel").onclick = () => dialog("replay-dialog").close();
    button("back-to-live").onclick = () => this.close();
    button("play").onclick = () => this.#toggle();
    input("time").oninput = () => this.replay && (this.replay.nowMs = input("time").valueAsNumber);
    onSubmit("replay-form", () => this.#open());
    onSubmit("time-form", () => attempt(async () => this.#goTo(input("typed-time").value.trim())));
  }

  close() {
    this.#show(null);
  }

  /** @param {number} wallSpanMs Since the last frame. */
  advance(wallSpanMs) {
    if (this.replay && this.#isPlaying) {
      this.replay.nowMs = Math.min(this.replay.endMs, this.replay.nowMs + wallSpanMs * Number(select("speed").value));
      input("time").valueAsNumber = this.replay.nowMs;
      this.#setPlaying(this.replay.nowMs < this.replay.endMs);
    }
  }

  /** @param {string} typed */
  #goTo(typed) {
    const timeMs = parseClock(typed);
    if (timeMs === undefined) {
      throw new Error(`${typed} is not a time. Give one such as 06:30, 06:30:15 or day 2, 06:30, or seconds such as 23415.5.`);
    }
    if (!this.replay) {
      return;
    }
    if (timeMs < this.replay.startMs || timeMs > this.replay.endMs) {
      throw new Error(`${typed} is outside this trace, which runs from ${clock(this.replay.startMs)} to ${clock(this.replay.endMs)}.`);
    }

    input("time").valueAsNumber = this.replay.nowMs = timeMs;
    this.#setPlaying(false);
  }

  #toggle() {
    if (this.replay && this.replay.nowMs >= this.replay.endMs) {
      this.replay.nowMs = this.replay.startMs;
    }
    this.#setPlaying(!this.#isPlaying);
  }

  /** @param {boolean} isPlaying */
  #setPlaying(isPlaying) {
    if (isPlaying !== this.#isPlaying) {
      this.#isPlaying = isPlaying;
      button("play").textContent = isPlaying ? "Pause" : "Play";
    }
  }

  async #open() {
    const [trace, layout, workload] = ["trace-file", "layout-file", "workload-file"].map(id => input(id).files?.[0]);
    if (!trace) {
      return;
    }

    button("replay-start").disabled = true;
    element("replay-problem").textContent = "";
    try {
      // The server reads the layout and the workload, and counts what each request is owed, just as `verify` does.
      const entries = await readTrace(trace);
      const files = { layout: await upload(layout), workload: await upload(workload), records: workload && comingsAndGoings(entries) };
      /** @type {import("./replay-source.js").Setting} */
      const setting = await call("POST", "v1/view/replay", files, { timeoutMs: 60_000 });
      this.#show(new ReplaySource(setting, visitsIn(entries, setting.layout, trace.name)));
      dialog("replay-dialog").close();
    } catch (problem) {
      element("replay-problem").textContent = messageOf(problem);
    } finally {
      button("replay-start").disabled = false;
    }
  }

  /** @param {ReplaySource | null} replay */
  #show(replay) {
    this.replay = replay;
    element("player").hidden = !replay;
    element("unfinished").textContent = replay?.unfinished ?? "";
    element("unfinished").hidden = !replay?.unfinished;
    if (replay) {
      Object.assign(input("time"), { min: replay.startMs, max: replay.endMs, value: replay.startMs });
      this.#setPlaying(true);
    }
  }
}

/**
 * @param {File | undefined} file
 * @returns {Promise<{name: string, base64: string} | undefined>}
 */
async function upload(file) {
  return file && new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: String(reader.result).split(",")[1] ?? "" });
    reader.onerror = () => reject(new Error(`${file.name} cannot be read.`));
    reader.readAsDataURL(file);
  });
}
