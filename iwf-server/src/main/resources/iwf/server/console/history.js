/** @import {Page, Summary} from "./types" */
import { call, download, route } from "./api.js";
import { badge, button, fill, form, h, table } from "./dom.js";
import { board } from "./live.js";
import { explain, failed } from "./prompts.js";
import { dateAndTime, duration, urgencyBadge, who } from "./words.js";

export const KINDS = { group: "Group call", private: "Private call", alert: "Emergency alert" };

/** @type {Record<Summary["outcome"], Parameters<typeof badge>>} */
const OUTCOMES = {
  "in-progress": ["● In progress", "info"],
  completed: ["✓ Completed", "good"],
  failed: ["✕ Failed", "bad"],
  interrupted: ["✕ Interrupted", "bad"],
};

/** @param {Summary} summary */
export function outcomeBadges({ outcome, losses, urgency }) {
  return h(
    "span",
    { class: "badges" },
    badge(...OUTCOMES[outcome]),
    losses > 0 && badge(`⚠ ${losses} ${losses === 1 ? "loss" : "losses"}`, "warn"),
    urgencyBadge(urgency),
  );
}

/** @param {Summary} summary */
export const lengthOf = ({ started, ended }) =>
  ended ? duration(Date.parse(ended) - Date.parse(started)) : "";

/**
 * The search is in the address, so that it can be bookmarked and gone back to.
 * @param {URLSearchParams} search
 * @returns {Page}
 */
export function historyPage(search) {
  const query = toQuery(search);
  const results = table(["Started", "Kind", "From", "To", "Length", "Talks", "Outcome", "Reason"]);
  const foot = h("div", { role: "status" });

  /** @param {string | null} before */
  async function load(before) {
    fill(foot, h("p", { class: "quiet" }, "Searching…"));
    try {
      /** @type {{calls: Summary[], next: string | null}} */
      const page = await call("GET", `/history?${query}${route`&before=${before ?? ""}`}`);
      for (const one of page.calls) {
        results.body.append(
          results.row(
            h("a", { href: route`#call/${one.id}` }, dateAndTime(one.started)),
            KINDS[one.kind],
            one.caller && who(one.caller),
            one.target && who(one.target),
            lengthOf(one),
            `${one.transmissions}`,
            outcomeBadges(one),
            one.reason,
          ),
        );
      }
      results.element.hidden = !results.body.firstChild;
      fill(
        foot,
        page.next && button("Show older calls", () => load(page.next)),
        results.element.hidden && h("p", {}, "No call matches."),
      );
    } catch (error) {
      fill(
        foot,
        explain(error),
        button("Try again", () => load(before)),
      );
    }
  }
  const save = () => download(`/history.csv?${query}`, "calls.csv").catch(failed);
  results.element.hidden = true;
  load(null);
  return {
    element: h(
      "section",
      {},
      h("div", { class: "bar" }, h("h2", {}, "History"), button("Export CSV", save)),
      searchForm(search),
      results.element,
      foot,
    ),
  };
}

/**
 * The form's times are the browser's local ones.
 * @param {URLSearchParams} search
 */
function toQuery(search) {
  const query = new URLSearchParams(search);
  for (const name of ["from", "to"]) {
    const time = new Date(search.get(name) ?? "");
    if (!Number.isNaN(time.getTime())) query.set(name, time.toISOString());
  }
  return query;
}

/**
 * @param {URLSearchParams} search
 */
function searchForm(search) {
  /** @type {(label: string, name: string, type: string, placeholder?: string) => HTMLElement} */
  const field = (label, name, type, placeholder = "") =>
    h(
      "label",
      { class: name },
      label,
      h("input", { name, type, placeholder, value: search.get(name) ?? "" }),
    );
  /** @type {(label: string, name: string, value: string) => HTMLElement} */
  const check = (label, name, value) =>
    h(
      "label",
      { class: "check" },
      h("input", { type: "checkbox", name, value, ...(search.has(name) && { checked: "" }) }),
      label,
    );
  const group = search.get("group");

  /** @param {FormData} values */
  function submit(values) {
    const next = new URLSearchParams(
      [...values].filter(([, value]) => value).map(([name, value]) => [name, `${value}`]),
    );
    if (location.hash === `#history?${next}`) dispatchEvent(new HashChangeEvent("hashchange"));
    else location.hash = `#history?${next}`;
  }
  return form(
    submit,
    field("Words", "text", "search", "Unit, group, system or reason"),
    field("From", "from", "datetime-local"),
    field("Until", "to", "datetime-local"),
    group && check(`Only ${board.groups.get(group)?.name ?? group}`, "group", group),
    check("Only with trouble", "troubled", "true"),
    h("button", { type: "submit", class: "primary" }, "Search"),
  );
}
