// The environment diagram of the step on show. The worker lays it out, as `cek draw` does.

import { all, byId, inputById, reveal } from "../viewer/dom.js";
import { copy } from "./clipboard.js";
import { saveFile } from "./download.js";
import { handOver } from "./handover.js";
import { say } from "./notice.js";

/** @typedef {{run: import("./worker-run.js").WorkerRun, step: number}} Subject */

/** The current frame, and the top of the continuation, have this thick a border. */
const CURRENT = 'rect[stroke-width="2.75"]';

export class Figure {
  /** @type {Subject | undefined} The step that the viewer has. */
  #subject;
  /** Whether the picture, or the one that has been asked for, is of something else. */
  #isStale = true;
  #isAsking = false;
  #onError;

  /**
   * @param {() => void} onToggle Called once the diagram has taken the place of the panes, or given it back.
   * @param {(error: unknown) => void} onError Called if the run fails to answer.
   */
  constructor(onToggle, onError) {
    this.#onError = onError;
    all(document, ".machine")[0].append(byId("figure"));
    byId("draw").addEventListener("click", () => {
      this.#toggle();
      onToggle();
    });
    byId("fold").addEventListener("change", () => this.follow(this.#subject));
    byId("save-svg").addEventListener("click", () => this.#save().catch(onError));
    byId("copy-tikz").addEventListener("click", () => this.#copy().catch(onError));
  }

  /** @param {Subject | undefined} subject */
  follow(subject) {
    this.#subject = subject;
    this.#isStale = true;
    this.#catchUp();
  }

  #toggle() {
    const isOn = document.documentElement.classList.toggle("drawing");
    byId("draw").setAttribute("aria-pressed", String(isOn));
    byId("figure").hidden = !isOn;
    this.#catchUp();
  }

  /** One request is under way at a time, so steps that are passed meanwhile are never drawn. */
  async #catchUp() {
    const subject = this.#subject;
    if (this.#isAsking || !this.#isStale || !subject || byId("figure").hidden) return;
    this.#isAsking = true;
    this.#isStale = false;
    try {
      const svg = await ask(subject, "svg");
      if (subject.run === this.#subject?.run) show(svg, subject.step);
    } catch (error) {
      this.#onError(error);
    }
    this.#isAsking = false;
    this.#catchUp();
  }

  async #save() {
    const subject = this.#subject;
    if (subject) saveFile("The diagram", await ask(subject, "svg"), `step-${subject.step}.svg`);
  }

  async #copy() {
    if (!this.#subject) return;
    const tikz = await ask(this.#subject, "tikz");
    if (await copy(tikz)) say("The diagram is copied. It needs `\\usepackage{tikz}`.");
    else handOver("The diagram in TikZ", "The browser does not let this page copy, so copy the diagram from here.", tikz);
  }
}

/**
 * @param {Subject} subject
 * @param {"svg" | "tikz"} format
 * @returns {Promise<string>}
 */
function ask({ run, step }, format) {
  return run.ask({ ask: "figure", step, format, garbage: !inputById("fold").checked });
}

/**
 * @param {string} svg
 * @param {number} step
 */
function show(svg, step) {
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  picture.setAttribute("role", "img");
  const view = byId("figure-view");
  for (const side of ["width", "height"]) view.style.setProperty(`--${side}`, picture.getAttribute(side));
  view.replaceChildren(picture);
  view.dataset.shows = String(step);
  reveal(all(view, CURRENT).at(-1) ?? null);
}
