// Shows a run one step at a time in the markup of viewer.html, and answers its buttons, keys and pointer.

import { provideAriaProperties } from "./aria.js";
import { pointAt } from "./arrows.js";
import { INNER_CALLS, fetchCalls } from "./calls.js";
import { all, around, byId, inputById, reveal } from "./dom.js";
import { drawStep } from "./drawing.js";
import { fitLines, unfitPane } from "./fitting.js";
import { attempt, drawPane } from "./guard.js";
import { BUTTONS, buttonFor, clickerButtonFor, isTyping } from "./keys.js";
import { isProjected, keepPaneChoices, showPanes } from "./panes.js";
import { isOnPaper, watchPrinting } from "./paper.js";
import { isCell } from "./replay.js";
import { SourceView } from "./source.js";
import { tellNothing } from "./story.js";
import { switchTheme } from "./theme.js";
import { drawTimeline } from "./timeline.js";

/** @typedef {import("./run.js").Run} Run */
/** @typedef {(run: Run, from: number) => number | Promise<number>} Destination */

const PLAY_INTERVAL_MS = 700;

/**
 * @param {string} id
 * @returns {boolean} Whether the button was there to be pressed.
 */
function press(id) {
  if (byId(id).closest("[hidden], [inert]")) return false;
  byId(id).click();
  return true;
}

/** A document has at most one, since it finds its parts by their ids. */
export class Viewer {
  /** @type {Run | undefined} */
  #run;
  /** @type {import("./run.js").Position | undefined} */
  #position;
  /** @type {string | undefined} The name that the pointer or the focus is on. */
  #pointed;
  /** Whether the latest press was a finger's. */
  #isTouched = false;
  /** @type {import("./drawing.js").Opened} */
  #opened = { innerCalls: INNER_CALLS };
  /** @type {number | undefined} */
  #player;
  /** The moves that are under way. Each starts from where the one before it lands. */
  #moves = Promise.resolve();
  /** Counts the jumps. An answer that comes after a later jump is dropped. */
  #jumps = 0;
  #options;

  /**
   * @param {object} options
   * @param {Record<string, string>} options.formal Each rule's statement, by its name.
   * @param {import("./source.js").SourcePane} options.source
   * @param {(step: number) => void} [options.onStep] Called after each move, once its step is drawn.
   * @param {(error: unknown) => void} [options.onError] Called if the run fails to answer. The step stays.
   * @param {() => boolean} [options.allowsJump] Asked before a click on a line, a cell or a call moves the run.
   */
  constructor(options) {
    this.#options = options;
    provideAriaProperties();
    for (const { id, to } of BUTTONS) byId(id).addEventListener("click", () => this.#go(to));
    byId("play").addEventListener("click", () => this.play(this.#player === undefined));
    byId("scrubber").addEventListener("input", () => this.goTo(inputById("scrubber").valueAsNumber));
    byId("fold").addEventListener("change", () => this.#draw());
    byId("projector").addEventListener("change", () => this.#onPaneChoice(false));
    byId("panes").addEventListener("change", () => this.#onPaneChoice(true));
    byId("views").addEventListener("pointerdown", (event) => (this.#isTouched = event.pointerType === "touch"));
    byId("views").addEventListener("click", (event) => this.#onClick(event));
    byId("diagram").addEventListener("scroll", () => attempt(() => pointAt(this.#pointed)), true);
    addEventListener("keydown", (event) => this.#onClicker(event), true);
    addEventListener("keydown", (event) => this.#onKey(event));
    addEventListener("pointermove", (event) => this.#onPoint(event));
    addEventListener("focusin", (event) => this.#onPoint(event));
    addEventListener("resize", () => this.#draw());
    byId("theme").addEventListener("click", switchTheme);
    watchPrinting(() => this.#draw());
    // On a projector, the lines of the program and the message under it take their room from the other panes.
    new ResizeObserver(() => isProjected() && requestAnimationFrame(() => this.#draw())).observe(all(document, ".source")[0]);
  }

  /** The step on show, if there is one. */
  get step() {
    return this.#position?.replay.numbers.at(this.#position.index);
  }

  /** The same, by the machine's own count. */
  get machineStep() {
    return this.#position?.replay.steps[this.#position.index].step;
  }

  /**
   * Shows `run` in place of any other.
   * @param {Run} run
   * @param {number} step
   * @returns {Promise<void>}
   */
  open(run, step = run.first) {
    const isEmpty = run.last < run.first;
    this.#run = run;
    this.#position = undefined;
    this.#opened = { innerCalls: INNER_CALLS };
    drawPane("source", () => {
      this.#options.source.open(run.source);
      this.#options.source.draw([]);
    });
    showPanes(run.has);
    drawPane("plot", () => drawTimeline(run));
    byId("views").classList.toggle("empty", isEmpty);
    if (isEmpty) drawPane("configuration", () => tellNothing(run.result));
    return this.goTo(step);
  }

  /**
   * Jumps to `step`, or to the nearer end of the run, and gives up the moves that are under way.
   * @param {number} step
   * @returns {Promise<void>}
   */
  goTo(step) {
    this.#jumps++;
    this.#moves = Promise.resolve();
    return this.#go(() => step);
  }

  /** Draws the run again, now that it has more steps or has ended. */
  refresh() {
    const run = this.#run;
    if (run) drawPane("plot", () => drawTimeline(run));
    this.#arrange();
  }

  /**
   * @param {number} line
   * @param {1 | -1} by
   */
  goToLine(line, by) {
    this.#jump((run, from) => run.findLine(line, from, by));
  }

  /** @param {Destination} to Where a click in a pane leads. */
  #jump(to) {
    if (this.#options.allowsJump?.() ?? true) this.#go(to);
  }

  /** @param {Destination} to */
  #go(to) {
    this.play(false);
    return this.#travel(to);
  }

  /** @param {Destination} to */
  #travel(to) {
    const run = this.#run;
    const jumps = this.#jumps;
    const isWanted = () => jumps === this.#jumps;
    const arrive = async () => {
      if (!run || run.last < run.first || !isWanted()) return;
      const step = Math.min(Math.max(await to(run, this.step ?? run.first), run.first), run.last);
      const position = isWanted() ? await run.at(step) : undefined;
      if (!position || !isWanted()) return;
      if (position.replay.numbers.at(position.index) !== step || !position.replay.steps[position.index]) throw new Error(`the run did not give step ${step}`);
      this.#position = position;
      this.#opened.cell = undefined;
      this.#draw();
      this.#options.onStep?.(step);
    };
    this.#moves = this.#moves.then(arrive).catch((error) => {
      if (!isWanted()) return;
      this.play(false);
      this.#fail(error);
    });
    return this.#moves;
  }

  /** @param {unknown} error Why the run did not answer. */
  #fail(error) {
    attempt(() => (this.#options.onError ?? reportError)(error));
  }

  /** @param {boolean} plays */
  play(plays) {
    clearTimeout(this.#player);
    this.#player = undefined;
    byId("play").textContent = plays ? "pause" : "play";
    if (!plays) return;
    if (this.step === this.#run?.last) this.#travel((run) => run.first);
    const player = setTimeout(async () => {
      await this.#travel((_, from) => from + 1);
      if (this.#player === player) this.play(this.step !== undefined && this.step !== this.#run?.last);
    }, PLAY_INTERVAL_MS);
    this.#player = player;
  }

  /** @param {boolean} isOwn Whether the reader ticked a pane. A change of mode brings that mode's own panes. */
  #onPaneChoice(isOwn) {
    keepPaneChoices(isOwn);
    this.#arrange();
  }

  #arrange() {
    if (this.#run) showPanes(this.#run.has);
    this.#draw();
  }

  #draw() {
    const run = this.#run;
    if (!run || !this.#position) return;
    const focused = drawStep(run, this.#position, this.#options.formal, this.#opened);
    for (const { id, isBackward } of BUTTONS) byId(id).ariaDisabled = String(this.step === (isBackward ? run.first : run.last));
    this.#point(focused, true);
  }

  /**
   * @param {string | undefined} name
   * @param {boolean} followsRun Whether the source keeps the step's expression in view, and not that of `name`.
   */
  #point(name, followsRun = false) {
    if (!this.#run || !this.#position) return;
    this.#pointed = name;
    const step = this.#position.replay.steps[this.#position.index];
    const wrong = this.step === this.#run.last ? this.#run.result.error?.span : undefined;
    // A value has no place of its own, so the expression that waits for it is marked, more lightly.
    const classes = wrong ? "current wrong" : step.mode === "apply" ? "current waiting" : "current";
    const current = { span: wrong ?? step.span, classes };
    const lit = all(document, `[data-id="${name}"][data-span]`).map((box) => ({
      span: /** @type {import("./replay.js").Span} */ (box.dataset.span?.split(",").map(Number)),
      classes: "lit",
    }));
    drawPane("source", () => this.#options.source.draw(followsRun ? [...lit, current] : [current, ...lit]));
    if (followsRun) attempt(() => this.#listForPaper(current));
    attempt(() => pointAt(name));
  }

  /**
   * Paper has a listing of its own, since an editor cannot leave lines out.
   * @param {import("./source.js").Mark} current
   */
  #listForPaper(current) {
    const listing = byId("printed-source");
    listing.replaceChildren();
    if (!this.#run || !isOnPaper()) return;
    const view = new SourceView(listing);
    view.open(this.#run.source);
    view.draw([current]);
    fitLines(listing, view.lines.length);
  }

  /** @param {number} inner How many of the innermost calls to show from now on. */
  async #openCalls(inner) {
    if (!this.#run || !this.#position) return;
    const { replay, index } = this.#position;
    this.#opened.innerCalls = inner;
    await fetchCalls(this.#run, replay.guide, replay.steps[index].step, inner).catch((error) => this.#fail(error));
    this.#draw();
  }

  /**
   * Brings a thing into view wherever it is drawn. A cell that was left out gets its box.
   * @param {string} name
   */
  #show(name) {
    const box = () => document.querySelector(`[data-id="${name}"]`);
    if (isCell(name) && !box()) {
      this.#opened.cell = name;
      this.#draw();
    }
    const pane = box()?.closest("[hidden]")?.closest(".panel");
    if (pane) unfitPane(pane);
    reveal(box());
    reveal(document.querySelector(`.slot[data-holds="${name}"]`));
    this.#point(name);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.key === "Escape") byId("panes").removeAttribute("open");
    const button = this.#run && buttonFor(event);
    if (button && press(button)) event.preventDefault();
  }

  /** @param {KeyboardEvent} event It is taken before an editor, a menu or the timeline can act on it. */
  #onClicker(event) {
    const button = isProjected() && clickerButtonFor(event);
    if (!button) return;
    event.preventDefault();
    event.stopPropagation();
    // An editor follows the run only when it is not being typed in.
    if (press(button) && isTyping(event)) byId(button).focus();
  }

  /** @param {MouseEvent} event With Shift, a line or a cell goes to its previous turn. */
  #onClick(event) {
    const ref = around(event, "[data-ref]")?.dataset.ref;
    const call = around(event, "[data-goto]")?.dataset.goto;
    const innerCalls = around(event, "[data-inner-calls]")?.dataset.innerCalls;
    const slot = around(event, ".slot")?.dataset.holds;
    const cell = around(event, ".cell")?.dataset.id ?? slot;
    const line = around(event, ".line")?.dataset.line;
    const fullPane = around(event, "button.left-out")?.parentElement;
    const by = event.shiftKey || around(event, ".writer") ? -1 : 1;
    if (ref) {
      this.#show(ref);
    } else if (fullPane) {
      unfitPane(fullPane);
      this.#point(undefined);
    } else if (call) {
      this.#jump(() => Number(call));
    } else if (innerCalls) {
      this.#openCalls(Number(innerCalls));
    } else if (slot && this.#isTouched) {
      // A finger has no Shift, so it is given the cell's box, which leads both ways.
      this.#show(slot);
      document.querySelector(`.cell[data-id="${slot}"]`)?.scrollIntoView({ block: "nearest" });
    } else if (cell) {
      this.#jump((run, from) => run.findWrite(cell, from, by));
    } else if (line && (event.shiftKey || getSelection()?.isCollapsed !== false)) {
      this.goToLine(Number(line), by);
    }
  }

  /** @param {Event} event */
  #onPoint(event) {
    const name = around(event, "[data-ref]")?.dataset.ref ?? around(event, "[data-id]")?.dataset.id;
    if (name !== this.#pointed) this.#point(name);
  }
}
