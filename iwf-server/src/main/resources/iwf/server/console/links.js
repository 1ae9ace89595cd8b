/** @import {Link} from "./types" */
import { isOperator, route } from "./api.js";
import { badge, button, fill, h, list } from "./dom.js";
import { board } from "./live.js";
import { act, guarded } from "./prompts.js";
import { when } from "./words.js";

/** @type {Record<Link["state"], Parameters<typeof badge>>} */
const STATES = {
  up: ["✓ Up", "good"],
  down: ["✕ Down", "bad"],
  starting: ["… Starting", "warn"],
  "out-of-service": ["■ Out of service", "warn"],
};

/** @param {boolean} withControls */
export function links(withControls) {
  const element = h("ul", { class: "links" });
  const show = list(
    element,
    (/** @type {Link} */ link) => `${link.side}:${link.name}`,
    (link) => card(link, withControls && link.side === "radio" && isOperator()),
  );
  return { element, update: () => show([...board.links.values()]) };
}

/**
 * @param {Link} first
 * @param {boolean} withControls
 */
function card({ name }, withControls) {
  const service = route`/systems/${name}/service`;
  const text = h("div");
  const stop = guarded(
    "Take out of service",
    () => `Radios on ${name} will neither hear nor be heard through the gateway.`,
    `${name} is out of service.`,
    "PUT",
    service,
    { inService: false },
  );
  const start = button("Put in service", () =>
    act(`${name} is in service.`, "PUT", service, { inService: true }),
  );
  const element = h(
    "li",
    { class: "card link" },
    text,
    withControls && stop,
    withControls && start,
  );

  /** @param {Link} link */
  function show(link) {
    element.dataset.state = link.state;
    stop.hidden = link.state === "out-of-service";
    start.hidden = !stop.hidden;
    fill(
      text,
      h("p", { class: "title" }, h("strong", {}, name), badge(...STATES[link.state])),
      h("p", { class: "quiet" }, link.adapter ? `Radio · ${link.adapter}` : "MCPTT"),
      link.state === "down" &&
        h("p", { class: "fault" }, `Since ${when(link.since)}: ${link.cause}`),
    );
  }
  return { element, show };
}
