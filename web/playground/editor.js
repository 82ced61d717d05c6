// The editor, which is also the viewer's source pane: it marks the expression of the current step.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, StateEffect, StateField, Transaction } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder, tooltips } from "@codemirror/view";
import { byId, make, withCode } from "../viewer/dom.js";
import { COLOURS, highlighting } from "./highlighting.js";

/**
 * @typedef {import("@codemirror/view").DecorationSet} DecorationSet
 * @typedef {import("../viewer/source.js").SourcePane} SourcePane
 */

/**
 * @typedef {object} Edit
 * @property {number} untouched How many characters it left as they were.
 * @property {boolean} isWholesale Whether most of the old text is gone, or most of the new text is new.
 * @property {boolean} isFromHistory Whether it was an undo or a redo.
 */

/** @type {import("@codemirror/state").StateEffectType<DecorationSet>} */
const setMarks = StateEffect.define();

const marks = StateField.define({
  create: () => Decoration.none,
  update: (now, change) => change.effects.find((effect) => effect.is(setMarks))?.value ?? now.map(change.changes),
  provide: (field) => EditorView.outerDecorations.from(field),
});

/** @implements {SourcePane} */
export class Editor {
  #view;
  #highlighting = new Compartment();
  #language = "";
  /** Whether the text is that of the run on show. */
  #isOnShow = false;
  #isReplacing = false;

  /**
   * @param {object} handlers
   * @param {(edit: Edit) => void} handlers.onEdit
   * @param {(line: number, by: 1 | -1) => void} handlers.onLine Called for a click on a line's number.
   */
  constructor({ onEdit, onLine }) {
    /** @type {(view: EditorView, line: {from: number}, event: Event) => boolean} */
    const click = (view, line, event) => {
      onLine(view.state.doc.lineAt(line.from).number, /** @type {MouseEvent} */ (event).shiftKey ? -1 : 1);
      return true;
    };
    const leave = () => {
      ["forward", "answer", "question"].map(byId).find((stop) => !stop.closest("[hidden]"))?.focus();
      return true;
    };
    const extensions = [
      lineNumbers({ domEventHandlers: { click } }),
      history(),
      bracketMatching(),
      tooltips({ parent: byId("tips") }),
      highlightSpecialChars(),
      placeholder("Type or paste a program"),
      keymap.of([{ key: "Escape", run: leave }, ...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program", "aria-describedby": "status", tabindex: "0" }),
      EditorView.updateListener.of((update) => {
        this.#isOnShow &&= !update.docChanged;
        if (update.docChanged && !this.#isReplacing) onEdit(editOf(update));
      }),
      this.#highlighting.of([]),
      COLOURS,
      marks,
    ];
    this.#view = new EditorView({ parent: byId("source"), state: EditorState.create({ extensions }) });
  }

  focus() {
    this.#view.focus();
  }

  get hasFocus() {
    return this.#view.hasFocus;
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /** It can be undone, unless the editor was empty. */
  set text(text) {
    if (text === this.text) return;
    const { length } = this.#view.state.doc;
    const annotations = [isolateHistory.of("full"), Transaction.addToHistory.of(length > 0)];
    this.#isReplacing = true;
    try {
      this.#view.dispatch({ changes: { from: 0, to: length, insert: text }, selection: { anchor: 0 }, annotations });
    } finally {
      this.#isReplacing = false;
    }
  }

  /** @param {string} language */
  highlightAs(language) {
    if (language === this.#language) return;
    this.#language = language;
    this.#view.dispatch({ effects: this.#highlighting.reconfigure(highlighting(language)) });
  }

  /** @param {import("./engine.js").Report[]} reports */
  underline(reports) {
    const diagnostics = reports.flatMap(({ kind, message, span, hints }) => {
      const renderMessage = () => make("div", "", ...[message, ...hints].map((line) => make("p", "", ...withCode(line))));
      const severity = /** @type {"warning" | "error"} */ (kind === "warning" ? "warning" : "error");
      return span && kind !== "limit" ? [{ ...this.#range(span), severity, message, renderMessage }] : [];
    });
    const stale = this.#isOnShow ? [] : setMarks.of(Decoration.none);
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics), { effects: stale });
  }

  /** @type {SourcePane["open"]} */
  open(source) {
    this.#isOnShow = source === this.text;
  }

  /** @type {SourcePane["draw"]} */
  draw(wanted) {
    if (!this.#isOnShow) return;
    const ranges = wanted.flatMap(({ span, classes }) => {
      const mark = Decoration.mark({ tagName: "mark", class: classes });
      return this.#withoutIndentation(this.#range(span)).map(({ from, to }) => mark.range(from, to));
    });
    this.#view.dispatch({ effects: setMarks.of(Decoration.set(ranges, true)) });
    const last = wanted.at(-1);
    if (last && !this.#view.hasFocus) this.#reveal(this.#range(last.span).from);
  }

  /**
   * The part of each line that is in a range.
   * @param {{from: number, to: number}} range
   * @returns {{from: number, to: number}[]}
   */
  #withoutIndentation({ from, to }) {
    const lines = this.#view.state.sliceDoc(from, to).matchAll(/\S[^\n]*/g);
    return [...lines].map(({ index, 0: text }) => ({ from: from + index, to: from + index + text.length }));
  }

  /**
   * Scrolls the editor, and never the page.
   * @param {number} offset
   */
  #reveal(offset) {
    const pane = this.#view.scrollDOM;
    // The type may just have changed its size.
    this.#view.requestMeasure();
    const { top, bottom } = this.#view.lineBlockAt(offset);
    if (top < pane.scrollTop || bottom > pane.scrollTop + pane.clientHeight) pane.scrollTop = top - pane.clientHeight / 3;
  }

  /**
   * @param {import("../viewer/replay.js").Span} span
   * @returns {{from: number, to: number}}
   */
  #range([line, column, endLine, endColumn]) {
    return { from: this.#offset(line, column), to: this.#offset(endLine, endColumn) };
  }

  /**
   * A column counts characters, and an offset counts UTF-16 units.
   * @param {number} line
   * @param {number} column
   * @returns {number}
   */
  #offset(line, column) {
    const { doc } = this.#view.state;
    const { from, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    return from + [...text.slice(0, 2 * column)].slice(0, column - 1).join("").length;
  }
}

/**
 * @param {import("@codemirror/view").ViewUpdate} update
 * @returns {Edit}
 */
function editOf({ changes, transactions }) {
  let untouched = 0;
  changes.iterGaps((_from, _to, length) => (untouched += length));
  return {
    untouched,
    isWholesale: 2 * untouched < Math.max(changes.length, changes.newLength),
    isFromHistory: transactions.some((each) => each.isUserEvent("undo") || each.isUserEvent("redo")),
  };
}
