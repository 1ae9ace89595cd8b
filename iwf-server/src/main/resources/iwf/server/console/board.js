/** @import {Call, Group, Page} from "./types" */
import { isOperator, route } from "./api.js";
import { badge, button, fill, h, list, say } from "./dom.js";
import { links } from "./links.js";
import { board } from "./live.js";
import { guarded } from "./prompts.js";
import { radio } from "./radio.js";
import { nameOf, sideOf, urgencyBadge, when, who } from "./words.js";

/** More would not fit on any wall, and would slow the browser. */
const MAX_TILES = 120;
const SILENCE_DBFS = -60;

/** @returns {Page} */
export function boardPage() {
  const health = links(false);
  const filter = h("input", {
    type: "search",
    placeholder: "Name or talkgroup",
    "aria-label": "Find a group",
  });
  const busy = h("input", { type: "checkbox" });
  const count = h("span", { class: "quiet" });
  const grid = h("ul", { class: "tiles" });
  const callList = h("ul", { class: "tiles" });
  const calls = h("section", {}, h("h2", {}, "Private calls"), callList);
  const showGroups = list(grid, (/** @type {Group} */ group) => group.id, tile);
  const showCalls = list(callList, (/** @type {Call} */ call) => call.target.id, privateCall);
  const bar = h(
    "div",
    { class: "bar" },
    h("h2", {}, "Groups"),
    count,
    h("label", { class: "check" }, busy, "Active only"),
    filter,
  );

  function update() {
    health.update();
    const words = filter.value.trim().toLowerCase();
    const matches = [...board.groups.values()].filter(
      (group) =>
        (!busy.checked || rank(group) > 0) && (!words || searchText(group).includes(words)),
    );
    const shown = mostActive(matches);
    showGroups(shown);
    const cut = shown.length < matches.length ? ", the active ones first. Search for the rest" : "";
    say(
      count,
      shown.length === board.groups.size
        ? `${shown.length}`
        : `${shown.length} of ${board.groups.size}${cut}`,
    );
    const privateCalls = [...board.calls.values()].filter((call) => call.privateCall);
    calls.hidden = privateCalls.length === 0;
    showCalls(privateCalls.slice(0, MAX_TILES));
  }
  bar.addEventListener("input", update);

  const element = h(
    "div",
    {},
    h("section", {}, h("h2", {}, "Links"), health.element),
    h("section", {}, bar, grid),
    calls,
  );
  return { element, update, levels: (levels) => showLevels(grid, levels) };
}

/**
 * @param {HTMLElement} within
 * @param {Record<string, number>} levels
 */
export function showLevels(within, levels) {
  for (const meter of within.querySelectorAll("div")) {
    if (meter.dataset.group) setLevel(meter, levels[meter.dataset.group] ?? SILENCE_DBFS);
  }
}

/**
 * @param {HTMLElement} meter
 * @param {number} dbfs
 */
function setLevel(meter, dbfs) {
  meter.setAttribute("aria-valuenow", `${dbfs}`);
  meter.style.setProperty("--level", `${1 - dbfs / SILENCE_DBFS}`);
}

/** @param {Group} group */
const searchText = (group) =>
  [group.name, group.id, ...Object.entries(group.talkgroups).flat()].join(" ").toLowerCase();

/** @param {Group} group */
const rank = (group) => (group.urgency !== "normal" ? 3 : group.talker ? 2 : Number(group.inCall));

/**
 * While all fit, each keeps its place, since an eye learns where to look.
 * @param {Group[]} groups
 */
function mostActive(groups) {
  return groups.length <= MAX_TILES
    ? groups
    : [...groups].sort((a, b) => rank(b) - rank(a)).slice(0, MAX_TILES);
}

/** @param {Group} group */
function stateOf(group) {
  if (group.talker) return badge("▶ Talking", "good");
  if (!group.enabled) return badge("Disabled", "warn");
  return group.inCall ? badge("● In call", "info") : badge("Idle");
}

/** @param {Group} first */
export function tile({ id }) {
  const name = h("a", { href: route`#group/${id}` });
  const badges = h("span", { class: "badges" });
  const talker = h("p", { class: "talker" });
  const meter = h("div", {
    class: "meter",
    role: "meter",
    "aria-valuemin": `${SILENCE_DBFS}`,
    "aria-valuemax": "0",
    "data-group": id,
    "aria-label": "Level",
  });
  const notes = h("div", { class: "notes" });
  const listen = button("Listen", () => radio.tune(id, name.textContent ?? id));
  const element = h(
    "li",
    { class: "card tile" },
    h("div", { class: "title" }, h("h3", {}, name), badges),
    talker,
    meter,
    notes,
    h(
      "div",
      { class: "actions" },
      listen,
      h("a", { class: "button", href: route`#history?group=${id}` }, "History"),
    ),
  );

  /** @param {Group} group */
  function show(group) {
    const { talker: now, lastTalker: last, trouble } = group;
    element.classList.toggle("talking", !!now);
    element.classList.toggle("urgent", group.urgency !== "normal");
    say(name, group.name);
    listen.setAttribute("aria-label", `Listen to ${group.name}`);
    fill(badges, urgencyBadge(group.urgency), stateOf(group));
    if (now) {
      fill(talker, h("strong", {}, who(now.user)), badge(sideOf(now)));
    } else {
      fill(
        talker,
        h(
          "span",
          { class: "quiet" },
          ...(last
            ? ["Last: ", who(last.user), `, ${when(last.since)}`]
            : ["Nobody has talked yet"]),
        ),
      );
      setLevel(meter, SILENCE_DBFS);
    }
    const talkgroups = Object.entries(group.talkgroups).map(
      ([system, number]) => `TG ${number} on ${system}`,
    );
    const reach = group.server
      ? `${group.affiliated ? "affiliated with" : "✕ not affiliated with"} ${group.server}`
      : group.affiliated > 0 && `${group.affiliated} affiliated`;
    fill(
      notes,
      h(
        "p",
        { class: "quiet" },
        group.temporary ? "Temporary group" : [...talkgroups, reach].filter(Boolean).join(" · "),
      ),
      group.patchedWith.length > 0 &&
        h("p", {}, `⇄ Patched with ${group.patchedWith.map(nameOf).join(", ")}`),
      trouble && h("p", { class: "trouble" }, `⚠ ${when(trouble.at)} ${trouble.text}`),
    );
  }
  return { element, show };
}

/** @param {Call} first */
function privateCall({ target }) {
  const text = h("div");
  const end = guarded(
    "End call",
    () => `The private call of ${nameOf(target)} ends for both parties.`,
    "The call is ended.",
    "DELETE",
    route`/calls/${target.id}`,
  );
  const element = h(
    "li",
    { class: "card tile" },
    text,
    isOperator() && h("div", { class: "actions" }, end),
  );

  /** @param {Call} call */
  function show(call) {
    element.classList.toggle("talking", !!call.talker);
    element.classList.toggle("urgent", call.urgency !== "normal");
    fill(
      text,
      h(
        "div",
        { class: "title" },
        h("h3", {}, who(call.target)),
        urgencyBadge(call.urgency) ?? badge("● In call", "info"),
      ),
      h("p", { class: "quiet" }, "Placed by ", who(call.caller), ` at ${when(call.since)}`),
      h(
        "p",
        { class: "talker" },
        call.talker && h("strong", {}, "▶ ", who(call.talker.user)),
        call.talker && badge(sideOf(call.talker)),
      ),
    );
  }
  return { element, show };
}
