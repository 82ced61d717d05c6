// Lights up a name's uses, and draws arrows for it, or else for what has just changed.
//
// An arrow leaves the side of a box, level with its mention, and runs only through the gaps between
// the columns, the margin to their right and the strip above them. So it never crosses any text.

import { all, byId, shape } from "./dom.js";

/** @typedef {{from: HTMLElement, to: HTMLElement}} Link */
/** @typedef {{left: number, right: number, y: number}} Anchor */

const MOST_ARROWS = 12;
const LANES = 4;

/**
 * Where an arrow meets `part`: the sides of its box, and its height. There is none if it is out of sight.
 * @param {HTMLElement} part
 * @param {DOMRect} origin
 * @returns {Anchor | undefined}
 */
function anchor(part, origin) {
  const box = part.closest(".box")?.getBoundingClientRect();
  const panel = part.closest(".scroll")?.getBoundingClientRect();
  const own = part.getBoundingClientRect();
  const y = own.top + own.height / 2;
  if (!box || !own.height || !panel?.height || y < panel.top || y > panel.bottom) return undefined;
  return { left: box.left - origin.left, right: box.right - origin.left, y: y - origin.top };
}

/**
 * The corners of an arrow. Lanes keep arrows in the same gap apart.
 * @param {Anchor} from
 * @param {Anchor} to
 * @param {number} lane
 * @returns {[number, number][]}
 */
function route(from, to, lane) {
  const unit = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const length = (/** @type {string} */ name) => Number(getComputedStyle(byId("arrows")).getPropertyValue(name));
  const aside = unit * (length("--first-lane") + length("--lane") * lane);
  if (from.left < to.right && to.left < from.right) {
    const x = Math.max(from.right, to.right) + aside;
    return [[from.right, from.y], [x, from.y], [x, to.y], [to.right, to.y]];
  }
  const isRightward = from.right < to.left;
  const start = isRightward ? from.right : from.left;
  const end = isRightward ? to.left : to.right;
  const near = start + (isRightward ? aside : -aside);
  const far = end - (isRightward ? aside : -aside);
  if (Math.abs(end - start) < 5 * unit) return [[start, from.y], [far, from.y], [far, to.y], [end, to.y]];
  const above = unit * (0.1 + 0.15 * lane);
  return [[start, from.y], [near, from.y], [near, above], [far, above], [far, to.y], [end, to.y]];
}

/**
 * @param {[number, number][]} corners
 * @param {boolean} isLit
 * @returns {Element}
 */
function arrow(corners, isLit) {
  const [startX, startY] = corners[0];
  const [beforeX] = corners[corners.length - 2];
  const [x, y] = corners[corners.length - 1];
  const back = beforeX < x ? -7 : 7;
  const group = shape("g", { class: isLit ? "lit" : "" });
  group.append(
    shape("path", { class: "arrow", d: `M${corners.join("L")}` }),
    shape("circle", { class: "end", cx: startX, cy: startY, r: 3 }),
    shape("path", { class: "end", d: `M${x},${y}l${back},-4v8z` }),
  );
  return group;
}

/**
 * @param {string} selector Mentions in the diagram.
 * @returns {Link[]}
 */
function links(selector) {
  return all(byId("diagram"), selector).flatMap((from) => {
    const [to] = all(byId("diagram"), `[data-id="${from.dataset.ref}"] .label`);
    return to ? [{ from, to }] : [];
  });
}

/** @param {string | undefined} name What is being pointed at, if anything. */
export function pointAt(name) {
  for (const lit of all(document, ".lit:not(mark)")) lit.classList.remove("lit");
  const uses = `[data-id="${name}"], [data-ref="${name}"], [data-holds~="${name}"], [data-to="${name}"]`;
  for (const use of name ? all(document, uses) : []) use.classList.add("lit");

  // A changed cell also shows who refers to it, which is how an alias gives itself away.
  const toChanged = all(document, ".cell.changed").map((cell) => `.box:not(.dead) [data-ref="${cell.dataset.id}"]`);
  const usual = [".changed:not(.dead) [data-ref]", ".in-scope .parent [data-ref]", ...toChanged.slice(0, MOST_ARROWS)];
  const origin = byId("arrows").getBoundingClientRect();
  const arrows = [];
  for (const link of links(name ? `[data-ref="${name}"], [data-id="${name}"] [data-ref]` : usual.join())) {
    const from = anchor(link.from, origin);
    const to = anchor(link.to, origin);
    if (!from || !to || arrows.length === MOST_ARROWS) continue;
    // A box's own mentions are level with its name, so the two ends are set a little apart.
    arrows.push(arrow(route({ ...from, y: from.y + 4 }, { ...to, y: to.y - 4 }, arrows.length % LANES), Boolean(name)));
  }
  byId("arrows").replaceChildren(...arrows);
}
