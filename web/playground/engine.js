// Asks the machine in a worker, so that no program can freeze the page. `src/playground/` answers.

import { byId } from "../viewer/dom.js";
import { decode } from "./base85.js";

/**
 * @typedef {{kind: string, message: string, span?: import("../viewer/replay.js").Span, hints: string[], inNotation?: boolean}} Report
 * @typedef {{code: string, lang?: string, scope?: string, passing?: string, normalize?: true, letters?: true,
 *   notation?: string, notationText?: string}} Program
 * @typedef {{resolve: (value: any) => void, reject: (reason: Error) => void, since: number}} Waiting
 */

/** How long the worker takes over one slice of a run. A keystroke may have to wait for it. */
const SLICE_MS = 12;

/** @type {Report} */
const BROKEN = { kind: "limit", message: "the browser has too little memory or stack for this", hints: ["the `cek` command can go further than a browser"] };

/** What the machine says is wrong with a request. */
export class Refusal extends Error {
  /** @param {Report} report */
  constructor(report) {
    super(report.message);
    this.report = report;
  }
}

/** An answer that nobody wants any more. */
export class Cancelled extends Error {}

/**
 * For a `catch`: shows a refusal, and ignores a cancellation.
 * @param {(report: Report) => void} show
 * @returns {(error: unknown) => void}
 */
export function whenRefused(show) {
  return (error) => {
    if (error instanceof Refusal) show(error.report);
    else if (!(error instanceof Cancelled)) reportError(error);
  };
}

/**
 * The core is in the page, compressed and in base 85.
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compileCore() {
  const packed = decode(byId("core").textContent ?? "");
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

export class Engine {
  static #script = URL.createObjectURL(new Blob([byId("worker").textContent ?? ""], { type: "text/javascript" }));
  #core;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Waiting[]} The worker answers in order. */
  #waiting = [];

  /** @param {WebAssembly.Module} core */
  constructor(core) {
    this.#core = core;
  }

  /** For how many milliseconds the worker has been on its current request. */
  get busyFor() {
    return this.#waiting.length > 0 ? performance.now() - this.#waiting[0].since : 0;
  }

  /**
   * @param {{ask: string} & Record<string, unknown>} request
   * @returns {Promise<any>}
   */
  ask(request) {
    this.#worker ??= this.#start();
    this.#worker.postMessage({ request, slice: SLICE_MS });
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject, since: performance.now() }));
  }

  /**
   * Ends the worker, whatever it is doing. The next request starts one that has no program.
   * @param {Error} reason
   */
  end(reason = new Cancelled()) {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
  }

  /** @returns {Worker} */
  #start() {
    const worker = new Worker(Engine.#script);
    worker.addEventListener("message", ({ data }) => {
      if (worker !== this.#worker) return;
      const { ok, error } = JSON.parse(data);
      const waiting = this.#waiting.shift();
      if (error) waiting?.reject(new Refusal(error));
      else waiting?.resolve(ok);
    });
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      if (worker === this.#worker) this.end(new Refusal(BROKEN));
    });
    worker.postMessage(this.#core);
    return worker;
  }
}
