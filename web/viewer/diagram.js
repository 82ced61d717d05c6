// The boxes: frames, environments, cells and closures. Each kind is listed by age, and the stack
// grows upward from Show, so that nothing moves when something is added.

import { all, byId, counted, make, reveal } from "./dom.js";
import { standingFor } from "./fitting.js";
import { linked, mention, spoken, valueView } from "./mentions.js";
import { bindingTarget, countUpTo, isData, slots, target } from "./replay.js";
import { MOST_BOXES } from "./scene.js";

/** @typedef {import("./scene.js").Scene} Scene */

/** A shared cell names at most this many of the variables that stand for it. */
const MOST_ALIASES = 6;

/**
 * @param {Scene} scene
 * @param {string} kind
 * @param {string} name
 * @param {...(Node | string)} parts
 * @returns {HTMLElement}
 */
function box(scene, kind, name, ...parts) {
  const made = make("li", `box ${kind}`, ...parts);
  made.dataset.id = name;
  made.classList.toggle("changed", scene.changed.has(name));
  made.classList.toggle("dead", kind !== "frame" && !scene.live.has(name));
  return made;
}

/**
 * @param {Scene} scene
 * @param {string} name
 * @param {string[]} others
 * @returns {HTMLElement[]}
 */
function tags(scene, name, others = []) {
  const words = [...(scene.live.has(name) ? [] : ["unreachable"]), ...others];
  return words.length > 0 ? [make("span", "tag", words.join(" · "))] : [];
}

/**
 * @param {Scene} scene
 * @param {string} name
 * @param {string} action
 * @returns {HTMLElement}
 */
function label(scene, name, action = "") {
  const shown = scene.replay.shownName(name);
  const button = make("button", "label", shown);
  button.ariaLabel = spoken(name, shown) + action;
  return button;
}

/**
 * @param {Scene} scene
 * @param {number} id
 * @returns {HTMLElement}
 */
function envMention(scene, id) {
  return mention(`ρ${id}`, scene.replay.shownName(`ρ${id}`));
}

/**
 * The boxes of one kind, after a row that counts those that are left out.
 * @param {Scene} scene
 * @param {import("./scene.js").Selection} selection
 * @param {(name: string) => HTMLElement} draw
 * @returns {HTMLElement[]}
 */
function listed(scene, { names, omitted, folded, inData }, draw) {
  if (scene.replay.extent?.whole === false) return [standingFor(omitted, make("li", "more", "only the nearest are shown")), ...names.map(draw)];
  // What was already garbage at the first step on the page is not known, so it cannot be counted.
  const unreachable = scene.replay.steps[0].step === 0 ? folded.toLocaleString("en") : "some";
  const counts = [
    ...(omitted > 0 ? [`${omitted.toLocaleString("en")} older not shown`] : []),
    ...(inData > 0 ? [`${inData.toLocaleString("en")} inside the data`] : []),
    ...(folded > 0 ? [`${unreachable} unreachable folded away`] : []),
  ];
  return [...(counts.length > 0 ? [standingFor(omitted + inData, make("li", "more", counts.join(" · ")))] : []), ...names.map(draw)];
}

/**
 * @param {Scene} scene
 * @returns {HTMLElement[]}
 */
function frameBoxes(scene) {
  const { replay, frames } = scene;
  const boxes = frames.map((frame) => {
    const name = `k${frame.id}`;
    const held = replay.withParts(replay.held(frame));
    const made = box(scene, "frame", name, make("span", "text", ...linked(replay, replay.shown?.frames[frame.id] ?? frame.text, held)), label(scene, name));
    made.dataset.span = frame.span.join();
    made.dataset.holds = held.slice(0, MOST_BOXES).join(" ");
    return made;
  });
  const hidden = replay.depth(scene.index) - frames.length;
  if (hidden > 0) boxes.push(standingFor(hidden, make("li", "more", `${counted(hidden, "frame")} not shown`)));
  return [...boxes, standingFor(0, make("li", "box frame show", make("span", "text", replay.shown?.emptyK ?? "Show")))];
}

/**
 * @param {Scene} scene
 * @param {string} name
 * @returns {HTMLElement}
 */
function envBox(scene, name) {
  const env = scene.replay.env(name, scene.index);
  const roles = { ρ0: "initial", [`ρ${scene.env}`]: "current", [scene.errorEnv ?? ""]: "error here" };
  const role = name in roles ? [roles[name]] : scene.topLevel.has(name) ? ["top level"] : [];
  const parent = env ? [make("span", "parent", make("span", "tag", "extends "), envMention(scene, env.parent))] : [];
  const rows = (env?.bindings ?? []).slice(0, MOST_BOXES).reverse().map((binding) => {
    const cell = binding.address !== undefined && bindingTarget(binding);
    const isShadowed = scene.shadowed.has(binding);
    const value = cell ? make("span", "value", mention(cell)) : valueView(scene.replay, binding.value);
    const remark = isShadowed ? [make("span", "tag", " shadowed")] : [];
    return make("div", isShadowed ? "binding shadowed" : "binding", make("span", "name", binding.name), cell ? " ↦ " : " = ", value, ...remark);
  });
  const made = box(scene, "env", name, label(scene, name), make("span", "about", ...tags(scene, name, role), ...parent), ...rows);
  made.classList.toggle("in-scope", scene.scope.has(name));
  made.classList.toggle("top-level", scene.topLevel.has(name));
  made.classList.toggle("erring", name === scene.errorEnv);
  return made;
}

/**
 * For each cell, the reachable variables that stand for it, newest first.
 * @param {Scene} scene
 * @returns {Map<string | undefined, string[]>}
 */
function aliasesIn(scene) {
  const aliases = new Map();
  for (const env of scene.envs.names.filter((name) => scene.live.has(name))) {
    for (const binding of scene.replay.env(env, scene.index)?.bindings.slice(0, MOST_BOXES).reverse() ?? []) {
      const named = bindingTarget(binding);
      for (const cell of [named, ...slots(named, MOST_BOXES)]) {
        aliases.set(cell, [binding.name, ...(aliases.get(cell) ?? [])].slice(0, MOST_ALIASES));
      }
    }
  }
  return aliases;
}

/**
 * @param {Scene} scene
 * @param {string} name
 * @param {string[]} aliases
 * @returns {HTMLElement}
 */
function cellBox(scene, name, aliases = []) {
  const value = scene.replay.cell(name, scene.index)?.value;
  const before = scene.changed.has(name) ? scene.replay.cell(name, scene.replay.numbers.previous(scene.index)) : undefined;
  const remarks = [
    ...(before ? [`was ${before.value ? valueView(scene.replay, before.value).textContent : "empty"}`] : []),
    ...(scene.replay.withParts([target(value)]).includes(name) ? ["↻ holds itself"] : []),
    ...(aliases.length > 1 ? [`shared by ${aliases.join(", ")}`] : []),
  ];
  const made = box(scene, "cell", name, label(scene, name, ": go to its next write"), valueView(scene.replay, value), ...tags(scene, name, remarks));
  if (scene.replay.isWrittenBefore(name, scene.index)) made.append(writerButton(name, scene.changed.has(name)));
  return made;
}

/**
 * @param {string} cell
 * @param {boolean} isChanged Whether this very step wrote it.
 * @returns {HTMLElement}
 */
function writerButton(cell, isChanged) {
  const question = isChanged ? "and before?" : "who wrote?";
  const button = make("button", "writer", question);
  button.title = `Go back to the step that ${isChanged ? "previously" : "last"} wrote or allocated ${cell}`;
  button.ariaLabel = `${question} ${button.title}`;
  return button;
}

/**
 * @param {Scene} scene
 * @param {string} name
 * @returns {HTMLElement}
 */
function closureBox(scene, name) {
  const closure = scene.replay.closures.get(name);
  const env = closure?.env === undefined ? [] : [envMention(scene, closure.env)];
  const code = make("span", "text", closure?.code ?? "");
  code.title = closure?.code ?? "";
  const made = box(scene, "closure", name, label(scene, name), code, ...env, ...tags(scene, name));
  made.classList.toggle("named", closure?.name !== undefined);
  made.dataset.span = closure?.span.join();
  return made;
}

/**
 * A continuation that the program holds as a value. Its frames may have left the stack long ago.
 * @param {Scene} scene
 * @param {string} name
 * @returns {HTMLElement}
 */
function capturedBox(scene, name) {
  const frames = scene.replay.continuation(Number(name.slice(1)), 4);
  const { shown } = scene.replay;
  const joined = [...frames.map((frame) => frame.text), frames.at(-1)?.next ? "…" : "Show"].join(" : ");
  const text = (frames.length > 0 ? shown?.frames[frames[0].id] : shown?.emptyK) ?? joined;
  const made = box(scene, "closure", name, label(scene, name), make("span", "text", ...linked(scene.replay, text, [])));
  if (frames.length > 0) made.dataset.span = frames[0].span.join();
  return made;
}

/** @param {Scene} scene */
export function drawFrames(scene) {
  byId("frames").replaceChildren(...frameBoxes(scene));
  byId("depth").textContent = counted(scene.replay.depth(scene.index), "frame");
}

/** @param {Scene} scene */
export function drawEnvs(scene) {
  byId("envs").replaceChildren(envBox(scene, "ρ0"), ...listed(scene, scene.envs, (name) => envBox(scene, name)));
}

/** @param {Scene} scene */
export function drawCells(scene) {
  const { replay, index, step } = scene;
  const aliases = aliasesIn(scene);
  byId("cells").replaceChildren(...listed(scene, scene.cells, (name) => cellBox(scene, name, aliases.get(name))));
  // A delayed argument such as t1 takes no address, so σ does not count it.
  const unnamed = countUpTo(replay.births.cells, index) > 0 ? "delayed arguments" : "empty";
  byId("store-name").textContent = step.store ? `σ${step.store}` : unnamed;
}

/** @param {Scene} scene */
export function drawClosures(scene) {
  const captured = [...scene.live].filter((name) => name[0] === "k").slice(0, MOST_BOXES).map((name) => capturedBox(scene, name));
  byId("closures").replaceChildren(...listed(scene, scene.closures, (name) => closureBox(scene, name)), ...captured);
  byId("closures-title").textContent = scene.replay.captures ? "Closures and captured continuations" : "Closures";
}

/**
 * The names of the environment that the step is in, and of what its value points at.
 * @param {Scene} scene
 * @returns {{env?: string, pointedAt?: string}}
 */
function focusOf(scene) {
  const waiting = scene.frames.find((frame) => frame.env !== undefined)?.env;
  const pointedAt = scene.replay.withParts([target(scene.step.value)]).find((name) => !isData(name));
  const env = scene.errorEnv ?? ((scene.env ?? waiting) === undefined ? scene.envs.names.at(-1) : `ρ${scene.env ?? waiting}`);
  return { env, pointedAt };
}

/**
 * Scrolls each list to the boxes that the step is about.
 * @param {Scene} scene
 */
export function revealFocus(scene) {
  const diagram = byId("diagram");
  const { env, pointedAt } = focusOf(scene);
  const inFocus = [pointedAt, env].map((name) => diagram.querySelector(`[data-id="${name}"]`));
  [byId("frames").firstElementChild, ...inFocus, ...diagram.querySelectorAll(".changed")].forEach(reveal);
}

/**
 * The names of the boxes that the step is about, the most important first. They must have been drawn.
 * @param {Scene} scene
 * @returns {string[]}
 */
export function wantedBoxes(scene) {
  const { env, pointedAt } = focusOf(scene);
  const mentionedIn = (/** @type {string} */ selector) => all(document, `${selector} [data-ref]`).map((each) => each.dataset.ref);
  const inScope = [...scene.scope, ...mentionedIn("#configuration"), ...mentionedIn(".in-scope").reverse()];
  // ρ0 lists no bindings, so it says little unless the step is in it.
  const others = [...scene.changed, pointedAt, ...inScope, ...mentionedIn("#frames")].filter((name) => name !== "ρ0");
  return [env, ...others].flatMap((name) => name ?? []);
}
