/** @import {CallRecord, Page} from "./types" */
import { call, download, route } from "./api.js";
import { button, fill, h, table } from "./dom.js";
import { KINDS, lengthOf, outcomeBadges } from "./history.js";
import { ladder } from "./ladder.js";
import { explain, failed } from "./prompts.js";
import { dateAndTime, duration, time, who } from "./words.js";

/**
 * One call's record.
 * @param {string} id
 * @returns {Page}
 */
export function callPage(id) {
  const element = h("div", {}, h("p", { class: "quiet" }, "Reading the record…"));
  async function load() {
    try {
      /** @type {CallRecord} */
      const record = await call("GET", route`/history/${id}`);
      fill(
        element,
        heading(record, load),
        transmissions(record),
        h("section", {}, h("h2", {}, "Ladder"), ladder(record)),
      );
    } catch (error) {
      fill(element, explain(error), button("Try again", load));
    }
  }
  load();
  return { element };
}

/**
 * @param {CallRecord} record
 * @param {() => unknown} refresh
 */
function heading({ summary }, refresh) {
  const { id, caller, target } = summary;
  const facts = [dateAndTime(summary.started), lengthOf(summary), `call ${id}`];
  return h(
    "section",
    { class: "card summary" },
    h(
      "div",
      { class: "text" },
      h(
        "h2",
        {},
        KINDS[summary.kind],
        caller && " from ",
        caller && who(caller),
        target && " to ",
        target && who(target),
      ),
      h("p", {}, outcomeBadges(summary), " ", summary.reason),
      h("p", { class: "quiet" }, facts.filter(Boolean).join(" · ")),
    ),
    h(
      "div",
      { class: "actions" },
      summary.outcome === "in-progress" && button("Refresh", refresh),
      button("Download pcap", () =>
        download(route`/history/${id}/pcap`, `call-${id}.pcap`).catch(failed),
      ),
    ),
  );
}

/** @param {CallRecord} record */
function transmissions(record) {
  if (record.transmissions.length === 0) return null;
  const talks = table(["Time", "Talker", "Side", "Waited for the floor", "Length", "Losses"]);
  for (const talk of record.transmissions) {
    const losses = talk.losses.map((loss) => h("p", { class: "trouble" }, `⚠ ${loss}`));
    talks.body.append(
      talks.row(
        time(talk.started),
        who(talk.talker),
        talk.side,
        talk.waited === null ? "Never had it" : duration(talk.waited),
        talk.length !== null && duration(talk.length),
        losses.length > 0 ? h("div", {}, ...losses) : "None",
      ),
    );
  }
  return h("section", {}, h("h2", {}, "Transmissions"), talks.element);
}
