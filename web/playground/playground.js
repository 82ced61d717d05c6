// Joins the editor, the runner and the viewer, and answers the header's controls.

import { around, byId } from "../viewer/dom.js";
import { Viewer } from "../viewer/viewer.js";
import { MENUS, choose, chosen, fillMenus, impliedBy, menu } from "./choices.js";
import { showComparison } from "./compare.js";
import { download } from "./download.js";
import { Editor } from "./editor.js";
import { Engine, whenRefused } from "./engine.js";
import { readLink, writeLink } from "./link.js";
import { store, updateAddress } from "./memory.js";
import { Practice } from "./practice.js";
import { Runner } from "./runner.js";
import { Status } from "./status.js";

/**
 * @typedef {import("./choices.js").Example} Example
 * @typedef {import("./link.js").Link} Link
 */

/** How often the Run button looks whether it should say Stop, and how long a notice stays. */
const POLL_MS = 100;
const NOTICE_MS = 4000;

export class Playground {
  /** The step to open after an edit. From the last step of a run, it is the last of the next. */
  #step = 0;
  /** @type {number | undefined} */
  #notice;
  #core;
  #about;
  #editor;
  #viewer;
  #status;
  #runner;
  #practice;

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
    this.#editor = new Editor({ onEdit: () => this.#onEdit(), onLine: (line, by) => this.#viewer.goToLine(line, by) });
    this.#viewer = new Viewer({ formal, source: this.#editor, onStep: (step) => this.#onStep(step), onError });
    this.#status = new Status(this.#editor, new Map(about.languages.map(({ name, title }) => [name, title])));
    this.#runner = new Runner(engine, this.#viewer, this.#status);
    this.#practice = new Practice(this.#viewer, formal);
    fillMenus(about, examples);
    byId("limits").textContent = about.limits;
    byId("source-title").textContent = "Program";
    byId("source").after(byId("status"));

    for (const id of MENUS) menu(id).addEventListener("change", () => this.#onEdit());
    menu("examples").addEventListener("change", () => this.openExample(examples.find(({ file }) => file === menu("examples").value)));
    byId("run").addEventListener("click", () => (this.#runner.isBusy ? this.#runner.stop() : this.#run()));
    byId("compare").addEventListener("click", () => this.#compare());
    byId("practise").addEventListener("click", () => this.#togglePractice());
    byId("share").addEventListener("click", () => this.#share());
    byId("download").addEventListener("click", (event) => this.#download(around(event, "[data-format]")?.dataset.format));
    byId("source").addEventListener("focusin", () => this.#viewer.play(false));
    addEventListener("hashchange", ({ newURL }) => this.open(readLink(new URL(newURL).hash)));
    setInterval(() => (byId("run").textContent = this.#runner.isBusy ? "Stop" : "Run"), POLL_MS);
  }

  /** @param {Link | undefined} link */
  async open(link) {
    if (!link) return;
    const { step, practice, ...program } = link;
    this.#editor.text = program.code;
    this.#step = step;
    this.#practice.isOn = practice;
    menu("examples").value = "";
    choose(program);
    // The link's own choices are passed on, so that one that the menus lack is reported.
    await this.#runner.start({ ...program, code: this.#editor.text }, step);
  }

  /**
   * The language is left to be guessed where that gives the right one, so that any text can be pasted over it.
   * @param {Example | undefined} example
   */
  async openExample(example) {
    if (!example) return;
    const implied = impliedBy(example, this.#about.languages);
    this.#editor.text = example.code;
    this.#step = 0;
    menu("examples").value = example.file;
    choose(example.isGuessed ? { ...implied, lang: undefined } : implied);
    await this.#run();
  }

  play() {
    if (this.#step === 0 && !byId("source").contains(document.activeElement)) this.#viewer.play(true);
  }

  /** @returns {import("./engine.js").Program} */
  #program() {
    return { code: this.#editor.text, ...chosen() };
  }

  /** @returns {Link} */
  #link() {
    const step = Number.isFinite(this.#step) ? this.#step : (this.#viewer.step ?? 0);
    return { ...this.#program(), step, practice: this.#practice.isOn };
  }

  #run() {
    updateAddress(() => this.#link());
    return this.#runner.start(this.#program(), this.#step);
  }

  #onEdit() {
    if (this.#practice.isOn) this.#step = 0;
    menu("examples").value = "";
    store(this.#link());
    this.#run();
  }

  /** @param {number} step */
  #onStep(step) {
    const { run } = this.#runner;
    if (!run) return;
    const wasSought = step === run.last && step < this.#step;
    // A half-typed program may be short, and should not move the reader's place for good.
    if (!(wasSought && this.#editor.hasFocus)) this.#step = step > 0 && step === run.last && run.progress.ended ? Infinity : step;
    document.body.dataset.step = String(step);
    updateAddress(() => this.#link());
    if (this.#practice.isOn) this.#practice.ask(run, step).catch(whenRefused((report) => this.#runner.fail(report)));
  }

  #togglePractice() {
    this.#practice.isOn = !this.#practice.isOn;
    this.#viewer.goTo(this.#practice.isOn && this.#step === Infinity ? 0 : (this.#viewer.step ?? 0));
  }

  #compare() {
    this.#viewer.play(false);
    showComparison(new Engine(this.#core), this.#settled(), ({ scope, passing }, step) => {
      // Under other semantics, a guess might go another way.
      choose({ lang: this.#settled().lang, scope, passing });
      this.#step = step;
      this.#run();
    });
  }

  /** @returns {import("./engine.js").Program} The program, with the language that was guessed for it. */
  #settled() {
    const program = this.#program();
    return { ...program, lang: program.lang ?? (this.#runner.run && this.#status.language) };
  }

  async #share() {
    const hash = writeLink({ ...this.#link(), ...this.#settled() });
    try {
      await navigator.clipboard.writeText(location.href.split("#")[0] + hash);
      this.#say("A link to this step is copied.");
    } catch {
      history.replaceState(null, "", hash);
      this.#say("The link is in the address bar: copy it from there.");
    }
  }

  /** @param {string | undefined} format */
  #download(format) {
    if (!format) return;
    byId("download").hidePopover();
    download(new Engine(this.#core), this.#settled(), format).catch(whenRefused(({ message }) => this.#say(`There is no trace: ${message}`)));
  }

  /** @param {string} text */
  #say(text) {
    clearTimeout(this.#notice);
    byId("notice").textContent = text;
    this.#notice = setTimeout(() => byId("notice").replaceChildren(), NOTICE_MS);
  }
}
