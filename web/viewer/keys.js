// The buttons that move, and the keys that press them.

import { around } from "./dom.js";

/** @type {{id: string, key: string, isBackward?: boolean, to: import("./viewer.js").Destination}[]} */
export const BUTTONS = [
  { id: "first", key: "Home", isBackward: true, to: (run) => run.first },
  { id: "previous-call", key: "[", isBackward: true, to: (run, from) => run.move("previous-call", from) },
  { id: "back-out", key: "F", isBackward: true, to: (run, from) => run.move("back-out", from) },
  { id: "back-over", key: "N", isBackward: true, to: (run, from) => run.move("back-over", from) },
  { id: "back", key: "ArrowLeft", isBackward: true, to: (_, from) => from - 1 },
  { id: "forward", key: "ArrowRight", to: (_, from) => from + 1 },
  { id: "over", key: "n", to: (run, from) => run.move("over", from) },
  { id: "out", key: "f", to: (run, from) => run.move("out", from) },
  { id: "next-call", key: "]", to: (run, from) => run.move("next-call", from) },
  { id: "last", key: "End", to: (run) => run.last },
];

/** A presenter's clicker sends these. */
const CLICKER_KEYS = new Map([["PageUp", "back"], ["PageDown", "forward"]]);

/** Where the keys belong to what is being typed or read. A closed menu keeps only ↑, ↓ and the keys that do not step. */
const TYPING = 'dialog, textarea, [contenteditable]:not([contenteditable="false"]), input:not([type="checkbox"], [type="range"])';

/**
 * The id of the button that a key presses, if it is the viewer's to take.
 * @param {KeyboardEvent} event
 * @returns {string | undefined}
 */
export function buttonFor(event) {
  // Many keyboards need AltGr or Option for a bracket.
  const typesBracket = "[]".includes(event.key) && (event.altKey || event.getModifierState("AltGraph"));
  const isShortcut = event.metaKey || ((event.altKey || event.ctrlKey) && !typesBracket);
  if (isShortcut || event.defaultPrevented || isTyping(event)) return undefined;
  if (event.key === "p") return "play";
  return BUTTONS.find(({ key }) => key === event.key)?.id;
}

/**
 * The id of the button that a clicker presses. Only a sheet that covers the run keeps those keys, to scroll by.
 * @param {KeyboardEvent} event
 * @returns {string | undefined}
 */
export function clickerButtonFor(event) {
  const isShortcut = event.metaKey || event.altKey || event.ctrlKey;
  return isShortcut || around(event, "dialog[open], [popover]") ? undefined : CLICKER_KEYS.get(event.key);
}

/**
 * @param {Event} event
 * @returns {boolean}
 */
export function isTyping(event) {
  return around(event, TYPING) !== null;
}
