/** @import {Affiliations, Group, Page, Party} from "./types" */
import { isOperator, route } from "./api.js";
import { showLevels, tile } from "./board.js";
import { fill, form, h, list, say } from "./dom.js";
import { board } from "./live.js";
import { act, guarded } from "./prompts.js";
import { nameOf, who } from "./words.js";

/**
 * One group, with its members and what an operator can do to it.
 * @param {string} id
 * @returns {Page}
 */
export function groupPage(id) {
  const name = () => board.groups.get(id)?.name ?? id;
  const heading = h("h2");
  const card = h("ul", { class: "tiles" });
  const members = h("p");
  const patches = h("ul", { class: "rows" });
  const showCard = list(card, (/** @type {Group} */ group) => group.id, tile);
  const showPatches = list(
    patches,
    (/** @type {Party} */ other) => other.id,
    (other) => patchRow(id, other),
  );
  const controls = h(
    "div",
    { class: "actions" },
    guarded(
      "Unkey",
      () =>
        `Whoever talks on ${name()} is cut off, and its transmitters are unkeyed. The call goes on.`,
      "The group is unkeyed.",
      "POST",
      route`/groups/${id}/unkey`,
    ),
    guarded(
      "End call",
      () => `The call on ${name()} ends for everybody.`,
      "The call is ended.",
      "DELETE",
      route`/calls/${id}`,
    ),
  );
  const element = h(
    "div",
    {},
    h("section", {}, heading, card),
    isOperator() && h("section", {}, h("h2", {}, "Stuck or unwanted transmission"), controls),
    isOperator() && h("section", {}, h("h2", {}, "Patches"), patches, patchForm(id)),
    h("section", {}, h("h2", {}, "Affiliated"), members),
  );

  /** @type {Affiliations | undefined | null} */
  let listed = null;
  function update() {
    const group = board.groups.get(id);
    say(heading, group ? id : `There is no group ${id}`);
    showCard(group ? [group] : []);
    showPatches(group?.patchedWith ?? []);
    if (listed !== board.affiliations.get(id)) {
      listed = board.affiliations.get(id);
      fill(
        members,
        ...(listed?.users.flatMap((user, i) => [i > 0 && ", ", who(user), ` (${user.id})`]) ?? [
          "Nobody.",
        ]),
      );
    }
  }
  return { element, update, levels: (levels) => showLevels(card, levels) };
}

/**
 * @param {string} id
 * @param {Party} other
 */
function patchRow(id, other) {
  const undo = guarded(
    "Unpatch",
    () => `The radios of ${nameOf(other)} go back to their own group.`,
    "The patch is undone.",
    "DELETE",
    route`/groups/${id}/patches/${other.id}`,
  );
  return { element: h("li", {}, who(other), undo), show() {} };
}

/** @param {string} id */
function patchForm(id) {
  const others = [...board.groups.values()].filter((group) => group.id !== id && !group.temporary);
  return form(
    (values) =>
      act(
        "The groups are patched.",
        "PUT",
        route`/groups/${id}/patches/${String(values.get("with"))}`,
      ),
    h(
      "label",
      {},
      "Bring in the radios of",
      h(
        "select",
        { name: "with", required: "" },
        h("option", { value: "" }, "Choose a group"),
        ...others.map((group) => h("option", { value: group.id }, group.name)),
      ),
    ),
    h("button", { type: "submit" }, "Patch"),
  );
}
