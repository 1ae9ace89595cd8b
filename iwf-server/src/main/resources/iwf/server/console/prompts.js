/** @import {Child} from "./dom.js" */
import { call, Problem } from "./api.js";
import { button, fill, find, h } from "./dom.js";

const DONE_MS = 5000;

/** @param {unknown} error */
export function explain(error) {
  const faults = error instanceof Problem ? error.faults : [];
  return h(
    "div",
    { class: "fault", role: "alert" },
    `✕ ${error instanceof Error ? error.message : error}`,
    faults.length > 0 && h("ul", {}, ...faults.map((fault) => h("li", {}, fault))),
  );
}

/**
 * A failure stays until it is dismissed.
 * @param {unknown} error
 */
export function failed(error) {
  /** @type {HTMLElement} */
  const notice = h(
    "div",
    { class: "card" },
    explain(error),
    button("Dismiss", () => notice.remove()),
  );
  fill(find("#notices"), notice);
}

/**
 * Carries out an action, and says how it went.
 * @param {string} done
 * @param {Parameters<typeof call>} request
 */
export async function act(done, ...request) {
  try {
    await call(...request);
    const notice = h("div", { class: "card" }, `✓ ${done}`);
    fill(find("#notices"), notice);
    setTimeout(() => notice.remove(), DONE_MS);
  } catch (error) {
    failed(error);
  }
}

/** Takes any question away, so that it hides nothing more urgent. */
export function closeDialogs() {
  for (const open of document.querySelectorAll("dialog")) open.close();
}

/**
 * For what others will hear or miss. The safe answer has the focus.
 * @param {string} verb
 * @param {Child} consequence
 * @returns {Promise<boolean>}
 */
export function confirmed(verb, consequence) {
  const back = button("Go back", () => dialog.close());
  const go = button(verb, () => dialog.close("yes"), "danger");
  const dialog = h(
    "dialog",
    { class: "card", "aria-label": verb },
    h("h2", {}, `${verb}?`),
    h("p", {}, consequence),
    h("div", { class: "actions" }, back, go),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}

/**
 * A button that asks first, and then acts.
 * @param {string} verb
 * @param {() => string} consequence
 * @param {Parameters<typeof act>} action
 */
export function guarded(verb, consequence, ...action) {
  return button(verb, async () => (await confirmed(verb, consequence())) && act(...action));
}
