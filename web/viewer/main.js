// Connects the buttons, the keys and the pointer to the views.

import { pointAt } from "./arrows.js";
import { drawDiagram } from "./diagram.js";
import { all, around, byId, reveal } from "./dom.js";
import { backOut, backOver, nextWhere, out, over } from "./moves.js";
import { Replay, cellName } from "./replay.js";
import { SourceView } from "./source.js";
import { tellNothing, tellStory } from "./story.js";
import { drawTimeline, moveCursor } from "./timeline.js";

/** @typedef {import("./replay.js").Span} Span */

const PLAY_INTERVAL_MS = 700;

const replay = new Replay(JSON.parse(byId("trace").textContent ?? ""));
/** @type {{formal: Record<string, string>, call: string}} */
const rules = JSON.parse(byId("rules").textContent ?? "");
const sourceView = new SourceView(replay.trace.source);
const fold = /** @type {HTMLInputElement} */ (byId("fold"));
const lastIndex = replay.steps.length - 1;

let current = 0;
/** @type {string | undefined} */
let pointed;
/** @type {number | undefined} */
let player;
/** @type {number | undefined} */
let addressUpdate;

/** @type {{button: string, key: string, to: () => number}[]} The first four go back. */
const MOVES = [
  { button: "first", key: "Home", to: () => 0 },
  { button: "back-out", key: "F", to: () => backOut(replay, rules.call, current) },
  { button: "back-over", key: "N", to: () => backOver(replay, current) },
  { button: "back", key: "ArrowLeft", to: () => current - 1 },
  { button: "forward", key: "ArrowRight", to: () => current + 1 },
  { button: "over", key: "n", to: () => over(replay, current) },
  { button: "out", key: "f", to: () => out(replay, rules.call, current) },
  { button: "last", key: "End", to: () => lastIndex },
];

/** @param {number} index */
function show(index) {
  current = Math.min(Math.max(index, 0), lastIndex);
  const focused = document.activeElement?.closest(".box")?.getAttribute("data-id");
  moveCursor(replay, current);
  tellStory(replay, current, rules.formal);
  drawDiagram(replay, current, fold.checked);
  MOVES.forEach(({ button }, place) => (byId(button).ariaDisabled = String(current === (place < 4 ? 0 : lastIndex))));
  document.body.dataset.step = String(replay.steps[current].step);
  // The boxes are new, so the keyboard's place among them is put back.
  if (focused) all(document, `[data-id="${focused}"] .label`)[0]?.focus({ preventScroll: true });
  point(focused ?? undefined);
  // Browsers refuse to change the address many times a second.
  clearTimeout(addressUpdate);
  addressUpdate = setTimeout(() => history.replaceState(null, "", `#step=${document.body.dataset.step}`), 150);
}

/** @param {string | undefined} name */
function point(name) {
  pointed = name;
  const step = replay.steps[current];
  const wrong = current === lastIndex ? replay.trace.result.error?.span : undefined;
  // A value has no place of its own, so the expression that waits for it is marked, more lightly.
  const classes = wrong ? "current wrong" : step.mode === "apply" ? "current waiting" : "current";
  const lit = all(document, `[data-id="${name}"][data-span]`).map((box) => ({
    span: /** @type {Span} */ (box.dataset.span?.split(",").map(Number)),
    classes: "lit",
  }));
  sourceView.draw([{ span: wrong ?? step.span, classes }, ...lit]);
  pointAt(name);
}

/** @param {boolean} plays */
function play(plays) {
  clearInterval(player);
  if (plays && current === lastIndex) show(0);
  player = plays ? setInterval(() => (current < lastIndex ? show(current + 1) : play(false)), PLAY_INTERVAL_MS) : undefined;
  byId("play").textContent = plays ? "pause" : "play";
}

/** @param {number} index */
function go(index) {
  play(false);
  show(index);
}

function followAddress() {
  go(Number(/step=(\d+)/u.exec(location.hash)?.[1] ?? 0) - replay.steps[0].step);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const move = MOVES.find(({ key }) => key === event.key);
  if (event.altKey || event.ctrlKey || event.metaKey || !(move || event.key === "p")) return;
  event.preventDefault();
  if (move) go(move.to());
  else play(player === undefined);
}

/** @param {MouseEvent} event With Shift, a line or a cell goes to its previous turn. */
function onClick(event) {
  const [ref, cell, line] = [around(event, "[data-ref]"), around(event, ".cell"), around(event, ".line")];
  const by = event.shiftKey ? -1 : 1;
  if (ref) {
    reveal(document.querySelector(`[data-id="${ref.dataset.ref}"]`));
    point(ref.dataset.ref);
  } else if (cell) {
    const changes = (/** @type {import("./replay.js").Step} */ step) => [...(step.write ?? []), ...(step.alloc ?? [])];
    go(nextWhere(replay, current, by, (step) => changes(step).some((changed) => cellName(changed) === cell.dataset.id)));
  } else if (line && (event.shiftKey || getSelection()?.isCollapsed !== false)) {
    go(nextWhere(replay, current, by, (step) => step.mode === "eval" && step.span[0] === Number(line.dataset.line)));
  }
}

/** @param {Event} event */
function onPoint(event) {
  const name = around(event, "[data-ref]")?.dataset.ref ?? around(event, "[data-id]")?.dataset.id;
  if (name !== pointed) point(name);
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

function start() {
  const { language, semantics, result } = replay.trace;
  byId("semantics").textContent = `${language}, ${semantics.scope} scope, call by ${semantics.passing}`;
  byId("theme").addEventListener("click", switchTheme);
  if (lastIndex < 0) {
    sourceView.draw([]);
    tellNothing(result);
    return;
  }
  for (const move of MOVES) byId(move.button).addEventListener("click", () => go(move.to()));
  byId("play").addEventListener("click", () => play(player === undefined));
  byId("scrubber").addEventListener("input", () => go(/** @type {HTMLInputElement} */ (byId("scrubber")).valueAsNumber));
  fold.addEventListener("change", () => show(current));
  addEventListener("keydown", onKey);
  addEventListener("click", onClick);
  addEventListener("pointermove", onPoint);
  addEventListener("focusin", onPoint);
  addEventListener("hashchange", followAddress);
  addEventListener("resize", () => pointAt(pointed));
  byId("diagram").addEventListener("scroll", () => pointAt(pointed), true);
  drawTimeline(replay);
  followAddress();
}

start();
