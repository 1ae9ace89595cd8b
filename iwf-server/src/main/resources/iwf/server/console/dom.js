// Building pages. Text only ever goes into text nodes, so no name can become markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  fill(element, ...children);
  return element;
}

/**
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * Leaves the same text alone, so that a screen reader does not say it again.
 * @param {Element} element
 * @param {string} text
 */
export function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {string} selector */
export function find(selector) {
  const element = document.querySelector(selector);
  if (!(element instanceof HTMLElement)) throw new Error(`index.html has no ${selector}`);
  return element;
}

/**
 * @param {string} label
 * @param {(click: MouseEvent) => unknown} action
 */
export function button(label, action, style = "") {
  const element = h("button", { type: "button", class: style }, label);
  element.addEventListener("click", action);
  return element;
}

/**
 * @param {(values: FormData) => unknown} action
 * @param {Child[]} children
 */
export function form(action, ...children) {
  const element = h("form", { class: "fields" }, ...children);
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    action(new FormData(element));
  });
  return element;
}

/**
 * @param {string} text with a sign or a word that says what the colour does
 * @param {"good" | "warn" | "bad" | "info" | ""} tone
 */
export function badge(text, tone = "") {
  return h("span", { class: `badge ${tone}` }, text);
}

/**
 * On a narrow screen, each cell shows its heading.
 * @param {string[]} headings
 */
export function table(headings) {
  const body = h("tbody");
  const head = h("tr", {}, ...headings.map((heading) => h("th", { scope: "col" }, heading)));
  return {
    element: h("table", {}, h("thead", {}, head), body),
    body,
    /** @param {Child[]} cells */
    row: (...cells) =>
      h("tr", {}, ...cells.map((cell, i) => h("td", { "data-heading": headings[i] ?? "" }, cell))),
  };
}

/**
 * Keeps a container's children in step with a list. Each stays the same element, so that a
 * change never takes the focus, or a button from under a finger.
 * @template Item
 * @param {Element} container
 * @param {(item: Item) => string} keyOf
 * @param {(item: Item) => {element: HTMLElement, show: (item: Item) => void}} make
 */
export function list(container, keyOf, make) {
  /** @type {Map<string, ReturnType<typeof make> & {item?: Item}>} */
  const shown = new Map();
  return (/** @type {Item[]} */ items) => {
    const wanted = new Set(items.map(keyOf));
    for (const [key, view] of shown) {
      if (!wanted.has(key)) {
        view.element.remove();
        shown.delete(key);
      }
    }
    let next = container.firstElementChild;
    for (const item of items) {
      /** @type {ReturnType<typeof make> & {item?: Item}} */
      const view = shown.get(keyOf(item)) ?? make(item);
      shown.set(keyOf(item), view);
      if (view.item !== item) view.show(item);
      view.item = item;
      if (view.element === next) next = next.nextElementSibling;
      else container.insertBefore(view.element, next);
    }
  };
}
