// Joins the editor, the runner and the viewer, and answers the header's controls.

import { all, around, byId } from "../viewer/dom.js";
import { attempt } from "../viewer/guard.js";
import { buttonFor } from "../viewer/keys.js";
import { Viewer } from "../viewer/viewer.js";
import { BOXES, MENUS, OWN_NOTATION, choose, chosen, chosenNotation, fillMenus, impliedBy, menu, reconcile } from "./choices.js";
import { showComparison } from "./compare.js";
import { download } from "./download.js";
import { Draft } from "./draft.js";
import { Editor } from "./editor.js";
import { Engine, whenRefused } from "./engine.js";
import { Figure } from "./figure.js";
import { readLink } from "./link.js";
import { remember, updateAddress } from "./memory.js";
import { NotationDialog } from "./notation-dialog.js";
import { say, warn } from "./notice.js";
import { Practice } from "./practice/practice.js";
import { showPrograms } from "./program-list.js";
import { Runner } from "./runner.js";
import { share } from "./share.js";
import { Shelf } from "./shelf.js";
import { Status } from "./status.js";

/**
 * @typedef {import("./choices.js").Example} Example
 * @typedef {import("./link.js").Link} Link
 * @typedef {import("./engine.js").Program} Program
 */

/** How often the Run button looks whether it should say Stop. */
const POLL_MS = 100;

export class Playground {
  /** The step to open after an edit. From the last step of a run, it is the last of the next. */
  #step = 0;
  /** The step that was last shown. Saving goes by this, so that it never depends on the viewer. */
  #shownStep = 0;
  /** @type {number | undefined} After a change of notation: the machine's own number for the step to open. */
  #machineStep;
  /** @type {string | undefined} The built-in notation of the latest run, unless that is the default. */
  #notation;
  /** @type {string | undefined} Why the latest edit was not saved. The user is told once. */
  #trouble;
  #offersStop = false;
  /** @type {string | undefined} The guess that a comparison went by. It holds until the text or a choice changes. */
  #heldGuess;
  #shelf = new Shelf();
  #draft = new Draft(this.#shelf);
  #examples;
  #core;
  #about;
  #editor;
  #viewer;
  #status;
  #runner;
  #practice;
  #figure;
  #notationDialog;

  /**
   * @param {WebAssembly.Module} core
   * @param {Engine} engine
   * @param {import("./choices.js").About} about
   * @param {Example[]} examples
   */
  constructor(core, engine, about, examples) {
    const { formal } = about.rules;
    const onError = whenRefused((report) => this.#runner.fail(report));
    this.#core = core;
    this.#about = about;
    this.#examples = examples;
    this.#editor = new Editor({ onEdit: (edit) => this.#onEdit(edit), onLine: (line, by) => this.#viewer.goToLine(line, by) });
    this.#viewer = new Viewer({ formal, source: this.#editor, onStep: (step) => this.#onStep(step), onError, allowsJump: () => this.#allowsJump() });
    const titles = new Map(about.languages.map(({ name, title }) => [name, title]));
    this.#status = new Status(this.#editor, titles, (run) => this.#practice.hidesEndOf(run));
    this.#runner = new Runner(engine, this.#viewer, this.#status);
    this.#practice = new Practice(this.#viewer, formal);
    this.#figure = new Figure(() => this.#viewer.refresh(), onError);
    this.#notationDialog = new NotationDialog(new Engine(core), about, () => this.#onNotation());
    fillMenus(about, examples);
    byId("limits").textContent = about.limits;
    byId("source-title").textContent = "Program";
    byId("printed-source").after(byId("status"), byId("lambda-boxes"), byId("recent"));
    startTabbingAt(byId("source-title"));

    for (const id of [...MENUS, ...BOXES]) byId(id).addEventListener("change", () => this.#onChoice(id));
    menu("notation").addEventListener("change", () => this.#onNotationMenu());
    menu("examples").addEventListener("change", () => this.openExample(examples.find(({ file }) => file === menu("examples").value)));
    byId("run").addEventListener("click", () => this.#runOrStop());
    byId("recent").addEventListener("click", () => this.#showPrograms());
    for (const button of all(document, "[data-closes]")) button.addEventListener("click", () => button.closest("dialog")?.close());
    byId("compare").addEventListener("click", () => this.#compare());
    byId("practise").addEventListener("click", () => this.#togglePractice());
    byId("share").addEventListener("click", () => share({ ...this.#link(), ...this.#settled() }));
    byId("download").addEventListener("click", (event) => this.#download(around(event, "[data-format]")?.dataset.format));
    byId("source").addEventListener("focusin", () => this.#viewer.play(false));
    byId("skip").addEventListener("click", () => this.#editor.focus());
    // A stepping key never changes a menu, even when there is no step to take.
    addEventListener("keydown", (event) => around(event, "select") && buttonFor(event) && event.preventDefault());
    addEventListener("hashchange", ({ newURL }) => this.open(readLink(new URL(newURL).hash)));
    setInterval(() => this.#labelRunButton(), POLL_MS);
  }

  /**
   * Opens `link`, or else the latest of the user's own programs. Undo then leads to the one before.
   * @param {Link | undefined} link
   * @returns {boolean} Whether there was anything to open.
   */
  resume(link) {
    const own = this.#shelf.list().map(({ program }) => program);
    const first = link ?? (own[0] && { ...own[0], step: 0, practice: false });
    if (!first) return false;
    this.#editor.text = own.find(({ code }) => code !== first.code)?.code ?? "";
    this.open(first);
    return true;
  }

  /** @param {Link | undefined} link */
  async open(link) {
    if (!link) return;
    const { step, practice, ...program } = link;
    this.#practice.isOn = practice;
    this.#load(program, step);
    // The link's own choices are passed on, so that one that the menus lack is reported.
    await this.#runner.start({ ...program, code: this.#editor.text }, step);
  }

  /**
   * The language is left to be guessed where that gives the right one, so that any text can be pasted over it.
   * The notation stays, since it is the reader's and not the program's.
   * @param {Example | undefined} example
   */
  async openExample(example) {
    if (!example) return;
    const implied = impliedBy(example, this.#about.languages);
    this.#load({ ...implied, ...chosenNotation(), lang: example.isGuessed ? undefined : implied.lang, code: example.code }, 0);
    menu("examples").value = example.file;
    await this.#run();
  }

  play() {
    if (this.#step === 0 && !byId("source").contains(document.activeElement)) this.#viewer.play(true);
  }

  /**
   * Puts a program in the editor and the menus.
   * @param {Program} program
   * @param {number} step
   */
  #load(program, step) {
    const wasOwn = this.#draft.id !== undefined && this.#shelf.get(this.#draft.id) !== undefined;
    this.#heldGuess = undefined;
    this.#editor.text = program.code;
    this.#step = step;
    this.#machineStep = undefined;
    choose(program);
    this.#noteNotation();
    menu("examples").value = this.#examples.find(({ code }) => code === program.code)?.file ?? "";
    this.#draft.open(this.#program());
    if (wasOwn && this.#draft.id === undefined) say("What you typed is under My programs, above the editor.");
  }

  #showPrograms() {
    showPrograms(this.#shelf, this.#draft.id, (program) => {
      this.#load(program, 0);
      this.#run();
    });
  }

  /** @returns {Program} */
  #program() {
    return { code: this.#editor.text, ...chosen() };
  }

  /** @returns {Link} */
  #link() {
    const step = Number.isFinite(this.#step) ? this.#step : this.#shownStep;
    return { ...this.#program(), step, practice: this.#practice.isOn };
  }

  #labelRunButton() {
    if (this.#offersStop === this.#runner.isBusy) return;
    this.#offersStop = this.#runner.isBusy;
    byId("run").textContent = this.#offersStop ? "Stop" : "Run";
  }

  /** The button does what it says, even if the work has ended since. */
  #runOrStop() {
    if (!this.#offersStop) this.#run();
    else if (this.#runner.isBusy) this.#runner.stop();
  }

  #noteNotation() {
    this.#notation = chosenNotation().notation;
    byId("edit-notation").hidden = menu("notation").value !== OWN_NOTATION;
  }

  #run() {
    this.#noteNotation();
    remember(this.#link());
    updateAddress(() => this.#link());
    const program = this.#program();
    return this.#runner.start({ ...program, lang: program.lang ?? this.#heldGuess }, this.#step, this.#machineStep);
  }

  /** @param {import("./editor.js").Edit} edit */
  #onEdit(edit) {
    this.#heldGuess = undefined;
    if (edit.isWholesale) this.#machineStep = undefined;
    attempt(() => this.#save(edit));
    if (edit.isWholesale || this.#practice.isOn) this.#step = 0;
    menu("examples").value = "";
    this.#run();
  }

  /** @param {string} id The menu or the box that has changed. */
  #onChoice(id) {
    reconcile(id);
    this.#heldGuess = undefined;
    this.#draft.choose(this.#program());
    if (this.#practice.isOn) this.#step = 0;
    this.#run();
  }

  #onNotationMenu() {
    if (menu("notation").value === OWN_NOTATION) {
      this.#notationDialog.fill(this.#notation);
      this.#notationDialog.open();
    }
    this.#onNotation();
  }

  /** Another notation may number the steps in another way, so the reader's place is kept by the machine's count. */
  #onNotation() {
    const isInside = this.#step > 0 && Number.isFinite(this.#step);
    if (isInside) this.#machineStep ??= this.#viewer.machineStep;
    this.#viewer.play(false);
    this.#draft.choose(this.#program());
    this.#run();
  }

  /** @param {import("./editor.js").Edit} edit */
  #save(edit) {
    const broughtBack = edit.isFromHistory && edit.isWholesale && this.#draft.known(this.#editor.text);
    if (broughtBack) choose(broughtBack);
    this.#draft.edit(this.#program(), edit);
    const { id } = this.#draft;
    if (id === undefined) return;
    const trouble = this.#shelf.troubleWith(id);
    if (trouble && trouble !== this.#trouble) warn(`Your program is not saved: ${trouble}. To keep it, use Copy link.`);
    this.#trouble = trouble;
  }

  /** @param {number} step */
  #onStep(step) {
    const { run } = this.#runner;
    if (!run) return;
    this.#shownStep = step;
    const wasSought = step === run.last && step < this.#step;
    this.#machineStep = undefined;
    this.#notationDialog.preview();
    this.#figure.follow({ run, step });
    // A half-typed program may be short, and should not move the reader's place for good.
    if (!(wasSought && this.#editor.hasFocus)) this.#step = step > 0 && step === run.last && run.progress.ended ? Infinity : step;
    document.body.dataset.step = String(step);
    if (this.#practice.isOn) {
      // The score is saved at once, so the step that goes with it must be too.
      remember(this.#link());
      this.#practice.follow(this.#settled(), run, step).catch(whenRefused((report) => this.#runner.fail(report)));
    }
    updateAddress(() => this.#link());
    this.#status.updateEnd(run);
  }

  /** At the end of a run there is nothing to ask, so Practice starts from step 0, unless it has a score to show. */
  #togglePractice() {
    this.#practice.isOn = !this.#practice.isOn;
    const rewinds = this.#practice.isOn && this.#step === Infinity && !this.#practice.hasScoreFor(this.#settled());
    this.#viewer.goTo(rewinds ? 0 : (this.#viewer.step ?? 0));
  }

  /** @returns {boolean} */
  #allowsJump() {
    if (this.#practice.isOn) say("In Practice, only an answer moves the run.");
    return !this.#practice.isOn;
  }

  #compare() {
    this.#viewer.play(false);
    const compared = this.#settled();
    showComparison(new Engine(this.#core), compared, ({ scope, passing }, step) => {
      // Under other semantics, a guess might go another way.
      this.#heldGuess = compared.lang;
      choose({ ...chosen(), scope, passing });
      this.#draft.choose(this.#program());
      this.#step = step;
      this.#run();
    });
  }

  /** @returns {Program} The program, with the language that was guessed for it. */
  #settled() {
    const program = this.#program();
    return { ...program, lang: program.lang ?? (this.#runner.run && this.#status.language) };
  }

  /** @param {string | undefined} format */
  #download(format) {
    if (!format) return;
    byId("download").hidePopover();
    download(new Engine(this.#core), this.#settled(), format);
  }
}

/**
 * Makes the first Tab go to what follows `heading`. In a frame, that would take the focus from the page around it.
 * @param {HTMLElement} heading
 */
function startTabbingAt(heading) {
  if (window !== top || document.activeElement !== document.body) return;
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
}
