import { bagPath } from "../api.js";
import { ask } from "../question.js";
import { change } from "./intents.js";

/** @param {string} bag */
export const hold = bag => ask({
  title: `Hold bag ${bag}`,
  text: "It will not leave until it is released. A request takes another bag of its flight, or waits.",
  yes: "Hold",
  fields: [{ name: "reason", label: "Why", isOptional: true }],
  async act({ reason }) {
    await change(`hold bag ${bag}`, "PUT", `${bagPath(bag)}/hold`, { reason: reason || undefined });
    return { text: `Bag ${bag} is held.` };
  },
});

/** @param {string} bag */
export const release = bag => ask({
  title: `Release bag ${bag}?`,
  text: "If a request waits for it, it will leave at once.",
  yes: "Release",
  async act() {
    await change(`release bag ${bag}`, "DELETE", `${bagPath(bag)}/hold`);
    return { text: `Bag ${bag} is released.` };
  },
});
