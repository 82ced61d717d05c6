// Small helpers for the document. Text only ever enters it as text, never as markup.

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @param {string} id
 * @returns {HTMLInputElement}
 */
export function inputById(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * An SVG element.
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...string} text
 * @returns {Element}
 */
export function shape(tag, attributes, ...text) {
  const made = document.createElementNS(byId("arrows").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...text);
  return made;
}

/**
 * @param {string} tag
 * @param {string} classes
 * @param {...(Node | string)} children
 * @returns {HTMLElement}
 */
export function make(tag, classes, ...children) {
  const made = document.createElement(tag);
  if (classes) made.className = classes;
  made.append(...children);
  return made;
}

/**
 * @param {ParentNode} root
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
export function all(root, selector) {
  return [.../** @type {NodeListOf<HTMLElement>} */ (root.querySelectorAll(selector))];
}

/**
 * The nearest element around an event's target that matches `selector`.
 * @param {Event} event
 * @param {string} selector
 * @returns {HTMLElement | null}
 */
export function around(event, selector) {
  return event.target instanceof Element ? event.target.closest(selector) : null;
}

/**
 * Scrolls an element's own panel, and never the page, just enough to show it.
 * @param {Element | null | undefined} target
 */
export function reveal(target) {
  const panel = target?.closest(".scroll");
  if (!target || !panel || target.closest("[hidden]")) return;
  const inner = target.getBoundingClientRect();
  const outer = panel.getBoundingClientRect();
  const down = shortfall(inner.top - outer.top, inner.bottom - outer.bottom);
  const across = panel.classList.contains("wide") ? shortfall(inner.left - outer.left, inner.right - outer.right) : 0;
  if (down || across) panel.scrollBy(across, down);
}

/**
 * How far to scroll, given how far each end of a thing is past that end of its panel. Its start matters most.
 * @param {number} start
 * @param {number} end
 * @returns {number}
 */
function shortfall(start, end) {
  const margin = 8;
  return Math.min(start - margin, Math.max(end + margin, 0));
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string}
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * A sentence whose code is in backticks. One that starts a word inside the code is a quasiquotation's.
 * @param {string} text
 * @returns {(Node | string)[]}
 */
export function withCode(text) {
  return text.split(/`(.+?)`(?<![ ([]`(?=\S))/su).map((piece, index) => (index % 2 === 1 ? make("code", "", piece) : piece));
}

/**
 * The JSON in one of the page's `<script>` elements.
 * @param {string} id
 * @returns {any}
 */
export function embedded(id) {
  return JSON.parse(byId(id).textContent ?? "");
}
