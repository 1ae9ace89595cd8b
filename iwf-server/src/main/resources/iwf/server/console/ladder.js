// A call as a ladder diagram. It is a list, so that it wraps, and a screen reader can read it.

/** @import {CallRecord, LadderEvent} from "./types" */
import { h } from "./dom.js";
import { board } from "./live.js";
import { duration } from "./words.js";

const GATEWAY = "Gateway";
/** A floor message has its layer in its name. */
const LAYERS = { sip: "SIP", floor: "", radio: "Radio", call: "" };

/** A wait that a talker would notice: the access time of TS 22.179. */
const NOTICEABLE_MS = 300;

/** @param {CallRecord} record */
export function ladder({ ladder: events }) {
  if (!events[0]) return h("p", {}, "No events were recorded.");
  const lanes = lanesOf(events);
  const start = Date.parse(events[0].time);
  const rungs = events.map((event, i) => {
    const at = Date.parse(event.time);
    const gap = at - Date.parse(events[i - 1]?.time ?? event.time);
    const clock = h(
      "div",
      { class: "clock", title: event.time },
      `${((at - start) / 1000).toFixed(3)} s`,
      gap >= NOTICEABLE_MS && h("small", {}, `+${duration(gap)}`),
    );
    return h("li", {}, clock, rung(event, lanes));
  });
  const heads = h(
    "div",
    { class: "heads" },
    h("span"),
    ...lanes.map((lane) => h("strong", {}, lane)),
  );
  const element = h(
    "div",
    { class: "ladder card", tabindex: "0", role: "group", "aria-label": "Ladder diagram" },
    heads,
    h("ol", {}, ...rungs),
  );
  element.style.setProperty("--lanes", `${lanes.length}`);
  return element;
}

/**
 * Radio systems stand to the gateway's left, and MCPTT to its right.
 * @param {LadderEvent[]} events
 */
function lanesOf(events) {
  const peers = (/** @type {LadderEvent[]} */ some) =>
    new Set(some.flatMap((event) => [event.from, event.to]).filter((lane) => lane !== GATEWAY));
  const radios = peers(events.filter((event) => event.layer === "radio"));
  const isRadio = (/** @type {string} */ lane) =>
    radios.has(lane) || board.links.has(`radio:${lane}`);
  const all = [...peers(events)];
  return [...all.filter(isRadio), GATEWAY, ...all.filter((lane) => !isRadio(lane))];
}

/**
 * Each lane is two columns of the grid, and its line runs between them.
 * @param {LadderEvent} event
 * @param {string[]} lanes
 */
function rung(event, lanes) {
  const from = lanes.indexOf(event.from);
  const to = lanes.indexOf(event.to);
  const direction = from === to ? "note" : from < to ? "arrow right" : "arrow left";
  const words = [
    h(
      "span",
      { class: "route" },
      from === to ? `${event.from}: ` : `${event.from} to ${event.to}: `,
    ),
    LAYERS[event.layer] && h("small", {}, LAYERS[event.layer]),
    " ",
    h("bdi", {}, event.label),
    event.reason && h("span", { class: "reason" }, `⚠ ${event.reason}`),
  ];
  const style = { class: `${direction} ${event.layer}` };
  const text = event.message && h("pre", { hidden: "" }, event.message);
  const mark = text
    ? h("button", { ...style, type: "button", "aria-expanded": "false" }, ...words)
    : h("div", style, ...words);
  if (text) {
    mark.addEventListener("click", () => {
      text.hidden = !text.hidden;
      mark.setAttribute("aria-expanded", `${!text.hidden}`);
    });
  }
  mark.style.gridColumn =
    from === to
      ? `${2 * from + 1} / span 2`
      : `${2 * Math.min(from, to) + 2} / ${2 * Math.max(from, to) + 2}`;
  return h("div", { class: "lanes" }, mark, text);
}
