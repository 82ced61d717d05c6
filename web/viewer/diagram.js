// The boxes: frames, environments, cells and closures. Each kind is listed by age, and the stack
// grows upward from Show, so that nothing moves when something is added.

import { byId, counted, make, reveal } from "./dom.js";
import { linked, mention, spoken, valueView } from "./mentions.js";
import { bindingTarget, cellName, countUpTo, slots, target } from "./replay.js";

/** @typedef {import("./replay.js").Replay} Replay */

/** The most boxes of one kind that are drawn from among the reachable, and from among the latest. */
const MOST_BOXES = 60;

/** Unreachable environments and closures pile up fast and say little, so fewer of them are drawn. */
const MOST_LEFTOVERS = 16;

/** What the boxes of one step have in common. */
class Scene {
  /**
   * @param {Replay} replay
   * @param {number} index
   * @param {boolean} folds
   */
  constructor(replay, index, folds) {
    this.replay = replay;
    this.index = index;
    this.folds = folds;
    this.step = replay.steps[index];
    this.live = replay.reachable(index);
    const { envs = [], assigned, alloc = [], write = [], closures = [], push = [] } = this.step;
    // The first step of a trace that starts late lists what is there, and not what changed.
    /** @type {Set<string>} */
    this.changed = new Set(index === 0 ? [] : [
      ...[...envs, ...(assigned ? [assigned] : [])].map((env) => `ρ${env.id}`),
      ...[...alloc, ...write].map(cellName),
      ...closures.map((closure) => `c${closure.id}`),
      ...push.map((frame) => `k${frame.id}`),
    ]);
    /** @type {Set<string>} The current environment, and those that it extends. */
    this.scope = new Set();
    /** @type {Set<import("./replay.js").Binding>} */
    this.shadowed = new Set();
    /** @type {Map<string, string[]>} For each cell, the reachable names and cells that stand for it. */
    this.aliases = new Map();
    this.findScope();
  }

  findScope() {
    const names = new Set();
    let env = this.replay.env(`ρ${this.step.env}`, this.index);
    for (; env && this.scope.size < MOST_BOXES; env = this.replay.env(`ρ${env.parent}`, this.index)) {
      this.scope.add(`ρ${env.id}`);
      for (const binding of env.bindings) {
        if (names.has(binding.name)) this.shadowed.add(binding);
        names.add(binding.name);
      }
    }
    if (this.step.env !== undefined) this.scope.add("ρ0");
  }

  /**
   * @param {string | undefined} cell
   * @param {string} alias
   */
  noteAlias(cell, alias) {
    if (cell) this.aliases.set(cell, [...(this.aliases.get(cell) ?? []), alias].slice(-6));
  }

  /**
   * @param {string} kind
   * @param {string} name
   * @param {...(Node | string)} parts
   * @returns {HTMLElement}
   */
  box(kind, name, ...parts) {
    const made = make("li", `box ${kind}`, ...parts);
    made.dataset.id = name;
    made.classList.toggle("changed", this.changed.has(name));
    made.classList.toggle("dead", kind !== "frame" && !this.live.has(name));
    return made;
  }

  /**
   * @param {string} name
   * @param {string[]} others
   * @returns {HTMLElement[]}
   */
  tags(name, others = []) {
    const words = [...(this.live.has(name) ? [] : ["unreachable"]), ...others];
    return words.length > 0 ? [make("span", "tag", words.join(" · "))] : [];
  }

  /**
   * The boxes of one kind, with a row in place of each stretch that is left out.
   * @param {{index: number, item: string}[]} births
   * @param {(name: string) => HTMLElement} draw
   * @returns {HTMLElement[]}
   */
  list(births, draw) {
    const [rows, count] = [/** @type {HTMLElement[]} */ ([]), countUpTo(births, this.index)];
    let [skipped, liveShown] = [0, 0];
    const noteSkipped = () => skipped > 0 && rows.push(make("li", "more", `${skipped.toLocaleString("en")} not shown`));
    for (let age = count - 1; age >= 0; age--) {
      const name = births[age].item;
      const isRecent = !this.folds && count - age <= ("at".includes(name[0]) ? MOST_BOXES : MOST_LEFTOVERS);
      if ((this.live.has(name) && liveShown++ < MOST_BOXES) || isRecent || this.scope.has(name) || this.changed.has(name)) {
        noteSkipped();
        skipped = 0;
        rows.push(draw(name));
      } else {
        skipped++;
      }
    }
    noteSkipped();
    return rows.reverse();
  }
}

/**
 * @param {string} name
 * @param {string} action
 * @returns {HTMLElement}
 */
function label(name, action = "") {
  const button = make("button", "label", name);
  button.ariaLabel = spoken(name) + action;
  return button;
}

/**
 * @param {Scene} scene
 * @returns {HTMLElement[]}
 */
function frameBoxes(scene) {
  const frames = scene.replay.continuation(scene.step.k, MOST_BOXES);
  const boxes = frames.map((frame) => {
    const held = scene.replay.withParts(scene.replay.held(frame));
    const isName = (/** @type {string} */ name) => held.includes(name);
    const made = scene.box("frame", `k${frame.id}`, make("span", "text", ...linked(frame.text, isName)), label(`k${frame.id}`));
    made.dataset.span = frame.span.join();
    made.dataset.holds = held.slice(0, MOST_BOXES).join(" ");
    return made;
  });
  const hidden = scene.replay.depth(scene.index) - frames.length;
  if (hidden > 0) boxes.push(make("li", "more", `${counted(hidden, "frame")} not shown`));
  return [...boxes, make("li", "box frame show", make("span", "text", "Show"))];
}

/**
 * @param {Scene} scene
 * @param {string} name
 * @returns {HTMLElement}
 */
function envBox(scene, name) {
  const env = scene.replay.env(name, scene.index);
  const role = name === `ρ${scene.step.env}` ? ["current"] : name === "ρ0" ? ["initial"] : [];
  const parent = env ? [make("span", "parent", make("span", "tag", "extends "), mention(`ρ${env.parent}`))] : [];
  const rows = (env?.bindings ?? []).slice(0, MOST_BOXES).reverse().map((binding) => {
    const [cell, isShadowed] = [binding.address !== undefined && bindingTarget(binding), scene.shadowed.has(binding)];
    const named = scene.live.has(name) ? bindingTarget(binding) : undefined;
    for (const each of [named, ...slots(named, MOST_BOXES)]) scene.noteAlias(each, binding.name);
    const value = cell ? make("span", "value", mention(cell)) : valueView(scene.replay, binding.value);
    const remark = isShadowed ? [make("span", "tag", " shadowed")] : [];
    return make("div", isShadowed ? "binding shadowed" : "binding", make("span", "name", binding.name), cell ? " ↦ " : " = ", value, ...remark);
  });
  const made = scene.box("env", name, make("div", "head", label(name), ...scene.tags(name, role), ...parent), ...rows);
  made.classList.toggle("in-scope", scene.scope.has(name));
  return made;
}

/**
 * @param {Scene} scene
 * @param {string} name
 * @returns {HTMLElement}
 */
function cellBox(scene, name) {
  const value = scene.replay.cell(name, scene.index)?.value;
  const aliases = scene.aliases.get(name) ?? [];
  const before = scene.changed.has(name) ? scene.replay.cell(name, scene.index - 1) : undefined;
  const remarks = [
    ...(before ? [`was ${before.value ? valueView(scene.replay, before.value).textContent : "empty"}`] : []),
    ...(scene.replay.withParts([target(value)]).includes(name) ? ["↻ holds itself"] : []),
    ...(aliases.length > 1 ? [`shared by ${[...aliases].reverse().join(", ")}`] : []),
  ];
  return scene.box("cell", name, label(name, ": go to its next write"), valueView(scene.replay, value), ...scene.tags(name, remarks));
}

/**
 * @param {Scene} scene
 * @param {string} name
 * @returns {HTMLElement}
 */
function closureBox(scene, name) {
  const closure = scene.replay.closures.get(name);
  const env = closure?.env === undefined ? [] : [mention(`ρ${closure.env}`)];
  const made = scene.box("closure", name, label(name), make("span", "text", closure?.code ?? ""), ...env, ...scene.tags(name));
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
  const text = [...frames.map((frame) => frame.text), frames.at(-1)?.next ? "…" : "Show"].join(" : ");
  const made = scene.box("closure", name, label(name), make("span", "text", ...linked(text, () => false)));
  if (frames.length > 0) made.dataset.span = frames[0].span.join();
  return made;
}

/**
 * @param {Replay} replay
 * @param {number} index
 * @param {boolean} folds Whether to leave out what is unreachable.
 */
export function drawDiagram(replay, index, folds) {
  const scene = new Scene(replay, index, folds);
  byId("frames").replaceChildren(...frameBoxes(scene));
  // Drawing the environments finds the aliases that the cells then show.
  byId("envs").replaceChildren(envBox(scene, "ρ0"), ...scene.list(replay.births.envs, (name) => envBox(scene, name)));
  byId("cells").replaceChildren(...scene.list(replay.births.cells, (name) => cellBox(scene, name)));
  const captured = [...scene.live].filter((name) => name[0] === "k").slice(0, MOST_BOXES).map((name) => capturedBox(scene, name));
  byId("closures").replaceChildren(...scene.list(replay.births.closures, (name) => closureBox(scene, name)), ...captured);
  byId("closures-title").textContent = replay.captures ? "Closures and captured continuations" : "Closures";
  byId("kept").hidden = replay.closures.size === 0 && !replay.captures;
  byId("depth").textContent = counted(replay.depth(index), "frame");
  byId("store-name").textContent = scene.step.store ? `σ${scene.step.store}` : "empty";

  const diagram = byId("diagram");
  const waiting = replay.continuation(scene.step.k, MOST_BOXES).find((frame) => frame.env !== undefined)?.env;
  const pointedAt = replay.withParts([target(scene.step.value)]).find((name) => !"pv".includes(name[0]));
  const inFocus = [pointedAt, `ρ${scene.step.env ?? waiting}`].map((name) => diagram.querySelector(`[data-id="${name}"]`));
  [byId("frames").firstElementChild, ...inFocus, ...diagram.querySelectorAll(".changed")].forEach(reveal);
}
