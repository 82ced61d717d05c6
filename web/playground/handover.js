// A dialog that offers a text to copy, where the browser may not have copied or saved it.

import { byId, withCode } from "../viewer/dom.js";
import { copy } from "./clipboard.js";

/** Laying out a longer text would freeze the page. */
const MOST_SHOWN_CHARACTERS = 300_000;

/**
 * @param {string} title
 * @param {string} reason
 * @param {string} text
 */
export function handOver(title, reason, text) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("handover"));
  const field = /** @type {HTMLTextAreaElement} */ (byId("handed"));
  const isShown = text.length <= MOST_SHOWN_CHARACTERS;
  const otherWay = isShown ? "Select the text, and copy it yourself." : "Open the playground in a tab of its own.";
  byId("handover-title").textContent = title;
  byId("handover-reason").replaceChildren(...withCode(reason));
  byId("copied").replaceChildren();
  byId("copy").onclick = async () => {
    byId("copied").textContent = (await copy(text)) ? "It is copied." : `The browser does not let this page copy. ${otherWay}`;
  };
  field.hidden = !isShown;
  field.value = isShown ? text : "";
  if (!dialog.open) dialog.showModal();
  field.focus();
  field.select();
}
