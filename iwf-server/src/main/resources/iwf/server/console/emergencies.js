// The emergencies, which stay above every page until they are both over and acknowledged.

/** @import {Emergency} from "./types" */
import { isOperator, route } from "./api.js";
import { button, fill, h, list, say } from "./dom.js";
import { board } from "./live.js";
import { act, closeDialogs, guarded } from "./prompts.js";
import { nameOf, when, who } from "./words.js";

const KINDS = {
  alert: "Emergency alert",
  emergency: "Emergency call",
  "imminent-peril": "Imminent peril",
};
const MAX_SHOWN = 50;
const BEEP_MS = 3000;

/** @param {HTMLElement} section */
export function emergencies(section) {
  const rows = h("div");
  const more = h("p", { class: "banner" });
  const siren = new Siren();
  const show = list(rows, (/** @type {Emergency} */ one) => one.id, row);
  fill(section, rows, more, siren.prompt);
  /** @type {Set<string>} */
  let unseen = new Set();

  return () => {
    const all = [...board.emergencies.values()].sort(byUrgency);
    const waiting = all.filter((one) => !one.acknowledged).map((one) => one.id);
    if (waiting.some((id) => !unseen.has(id))) {
      closeDialogs();
      section.scrollTop = 0;
    }
    unseen = new Set(waiting);
    show(all.slice(0, MAX_SHOWN));
    more.hidden = all.length <= MAX_SHOWN;
    say(more, `⚠ There are ${all.length - MAX_SHOWN} more.`);
    siren.sound(unseen.size > 0);
    return unseen.size;
  };
}

/**
 * The oldest first: a new one must not slide under a finger that is about to acknowledge another.
 * @param {Emergency} a
 * @param {Emergency} b
 */
function byUrgency(a, b) {
  return (
    Number(!b.acknowledged) - Number(!a.acknowledged) ||
    Number(b.active) - Number(a.active) ||
    Date.parse(a.since) - Date.parse(b.since)
  );
}

/** @param {Emergency} first */
function row(first) {
  const about = `${KINDS[first.kind]} of ${nameOf(first.user)} on ${nameOf(first.target)}`;
  const headline = h("p", { class: "headline" });
  const details = h("p");
  const acknowledge = button(
    "Acknowledge",
    // The second half of a double click would land on the next emergency.
    (click) =>
      click.detail <= 1 &&
      act(`${about} is acknowledged.`, "POST", route`/emergencies/${first.id}/acknowledge`),
    "acknowledge",
  );
  const cancel = guarded(
    "Cancel emergency",
    () => `${about} ends on every radio and phone. Do this only if the person is known to be safe.`,
    `${about} is being cancelled.`,
    "POST",
    route`/emergencies/${first.id}/cancel`,
  );
  const element = h(
    "article",
    { class: "emergency" },
    h("span", { class: "sign", "aria-hidden": "true" }, "⚠"),
    h("div", { class: "text" }, headline, details),
    h("div", { class: "actions" }, acknowledge, cancel),
  );

  /** @param {Emergency} one */
  function show(one) {
    const { acknowledged, location } = one;
    element.classList.toggle("unseen", !acknowledged);
    fill(
      headline,
      h("span", { class: "kind" }, KINDS[one.kind]),
      " ",
      one.user && who(one.user),
      " on ",
      who(one.target),
    );
    const facts = [
      `Since ${when(one.since)}`,
      !one.active && "now over",
      one.system && `from ${one.system}`,
      location && `at ${location.latitude.toFixed(5)}, ${location.longitude.toFixed(5)}`,
      acknowledged
        ? `✓ acknowledged by ${acknowledged.by} at ${when(acknowledged.at)}`
        : "not acknowledged",
    ];
    fill(
      details,
      facts.filter(Boolean).join(" · "),
      one.text && h("q", {}, h("bdi", {}, one.text)),
    );
    acknowledge.hidden = !isOperator() || !!acknowledged;
    cancel.hidden = !isOperator() || !one.active;
  }
  return { element, show };
}

/** A browser plays nothing until somebody has touched the page, so the page says when it is mute. */
class Siren {
  #context = new AudioContext();
  #timer = 0;
  prompt = h(
    "p",
    { class: "banner" },
    "The alarm tone is blocked by the browser. Click anywhere, or press a key.",
  );

  constructor() {
    for (const type of ["click", "keydown"]) addEventListener(type, () => this.#context.resume());
    this.#context.addEventListener("statechange", () => this.sound(this.#timer !== 0));
  }

  /** @param {boolean} on */
  sound(on) {
    this.prompt.hidden = !on || this.#context.state === "running";
    if (on && !this.#timer) {
      this.#timer = setInterval(() => this.#beep(), BEEP_MS);
      this.#beep();
    } else if (!on) {
      clearInterval(this.#timer);
      this.#timer = 0;
    }
  }

  #beep() {
    if (this.#context.state !== "running") return;
    const now = this.#context.currentTime;
    const tone = new OscillatorNode(this.#context, { frequency: 960 });
    tone.frequency.setValueAtTime(720, now + 0.2);
    tone.connect(new GainNode(this.#context, { gain: 0.15 })).connect(this.#context.destination);
    tone.start(now);
    tone.stop(now + 0.4);
  }
}
