/** @import {AuditEntry, Forwarding, Page} from "./types" */
import { call, isOperator, route } from "./api.js";
import { button, fill, form, h, say, table } from "./dom.js";
import { links } from "./links.js";
import { board } from "./live.js";
import { act, explain, guarded } from "./prompts.js";
import { dateAndTime, duration } from "./words.js";

const AUDIT_PAGE = 25;

/** @returns {Page} */
export function systemPage() {
  const health = links(true);
  const state = h("p");
  const outcome = h("div", { role: "status" });
  const drain = guarded(
    "Drain",
    () => "New calls from MCPTT are refused, but for emergencies. Radios are still carried.",
    "The gateway is draining.",
    "PUT",
    "/drain",
    { draining: true },
  );
  const resume = button("Take calls again", () =>
    act("The gateway takes calls again.", "PUT", "/drain", { draining: false }),
  );
  const actions = h(
    "div",
    { class: "actions" },
    button("Reload settings", () => reload(outcome)),
    drain,
    resume,
  );

  function update() {
    const gateway = board.gateway.get("");
    health.update();
    say(state, gateway ? `Running since ${dateAndTime(gateway.started)}.` : "");
    drain.hidden = !!gateway?.draining;
    resume.hidden = !drain.hidden;
  }
  const element = h(
    "div",
    {},
    h("section", {}, h("h2", {}, "Gateway"), state, isOperator() && actions, outcome),
    h("section", {}, h("h2", {}, "Links"), health.element),
    forwarding(),
    audit(),
  );
  return { element, update };
}

/** @param {HTMLElement} outcome */
async function reload(outcome) {
  fill(outcome, h("p", { class: "quiet" }, "Reading the settings…"));
  try {
    /** @type {{changes: string[], warnings: string[]}} */
    const { changes, warnings } = await call("POST", "/reload");
    fill(
      outcome,
      h("p", {}, changes.length > 0 ? "✓ Reloaded." : "✓ Reloaded. Nothing has changed."),
      h(
        "ul",
        {},
        ...changes.map((line) => h("li", {}, line)),
        ...warnings.map((line) => h("li", { class: "trouble" }, `⚠ ${line}`)),
      ),
    );
  } catch (error) {
    fill(outcome, explain(error));
  }
}

function forwarding() {
  const result = h("div", { role: "status" });
  /**
   * @param {string} user
   * @param {object} [change]
   */
  async function ask(user, change) {
    try {
      /** @type {Forwarding} */
      const rule = await call(change ? "PATCH" : "GET", route`/users/${user}/forwarding`, change);
      fill(
        result,
        h("p", {}, `${change ? "✓ " : ""}Private calls to ${user} ${describe(rule)}.`),
        isOperator() && ruleForm(rule, (next) => ask(user, next)),
      );
    } catch (error) {
      fill(result, explain(error));
    }
  }
  const user = h("input", { name: "user", required: "", placeholder: "sip:name@domain" });
  const lookUp = form(
    () => ask(user.value.trim()),
    h("label", { class: "text" }, "User", user),
    h("button", { type: "submit" }, "Look up"),
  );
  return h("section", {}, h("h2", {}, "Forwarding"), lookUp, result);
}

/** @param {Forwarding} rule */
function describe(rule) {
  if (rule.immediately) return `go to ${rule.target} at once`;
  if (rule.onNoAnswer) return `go to ${rule.target} after ${duration(rule.after)} with no answer`;
  return rule.whenUnreachable
    ? `go to ${rule.target} when the user is unreachable`
    : "are not forwarded";
}

/**
 * @param {Forwarding} rule
 * @param {(change: object) => unknown} save
 */
function ruleForm(rule, save) {
  const choices = {
    never: "Never",
    immediately: "At once",
    onNoAnswer: "On no answer",
    whenUnreachable: "When unreachable",
  };
  const when = h(
    "select",
    {},
    ...Object.entries(choices).map(([value, label]) => h("option", { value }, label)),
  );
  when.value = Object.entries(rule).find(([name, on]) => name in choices && on)?.[0] ?? "never";
  const target = h("input", { placeholder: "sip:name@domain", value: rule.target ?? "" });
  const isAlias = h("input", { type: "checkbox" });
  isAlias.checked = rule.targetIsAlias;
  const change = () => ({
    immediately: when.value === "immediately",
    onNoAnswer: when.value === "onNoAnswer",
    whenUnreachable: when.value === "onNoAnswer" || when.value === "whenUnreachable",
    target: target.value.trim() || undefined,
    targetIsAlias: isAlias.checked,
  });
  return form(
    () => save(change()),
    h("label", {}, "Forward", when),
    h("label", { class: "text" }, "To", target),
    h("label", { class: "check" }, isAlias, "A functional alias"),
    h("button", { type: "submit" }, "Save"),
  );
}

function audit() {
  const entries = table(["Time", "Token", "Address", "Action", "Subject", "Outcome"]);
  const foot = h("div");
  /** @param {number} [before] */
  async function load(before) {
    try {
      /** @type {AuditEntry[]} */
      const page = await call("GET", `/audit?limit=${AUDIT_PAGE}&before=${before ?? ""}`);
      if (!before) fill(entries.body);
      for (const one of page) {
        entries.body.append(
          entries.row(
            dateAndTime(one.at),
            one.who,
            one.address,
            one.action,
            one.subject,
            one.outcome === "done" ? "✓ Done" : `✕ ${one.outcome}`,
          ),
        );
      }
      entries.element.hidden = !entries.body.firstChild;
      fill(
        foot,
        page.length === AUDIT_PAGE && button("Show older entries", () => load(page.at(-1)?.id)),
        entries.element.hidden && "Nobody has done anything yet.",
      );
    } catch (error) {
      fill(foot, explain(error));
    }
  }
  load();
  return h(
    "section",
    {},
    h(
      "div",
      { class: "bar" },
      h("h2", {}, "Audit trail"),
      button("Refresh", () => load()),
    ),
    entries.element,
    foot,
  );
}
