// The whole term that the configuration stands for, with its redex marked.

import { byId, make, reveal } from "./dom.js";

/**
 * @param {import("./guide.js").Guide} guide
 * @param {number} step
 */
export function drawTerm(guide, step) {
  const term = guide.term(step);
  if (!term) {
    const until = guide.data.termsUntil;
    const reason = until === undefined ? "This step has no term here." : `The terms are cut off after step ${until.toLocaleString("en")}.`;
    byId("term").replaceChildren(make("span", "remark", `${reason} `, make("code", "", "cek reduce"), " prints them all."));
    return;
  }
  const redex = term.redex ? make("mark", "current", term.redex) : undefined;
  const store = term.store?.length ? make("span", "remark", "  with ", make("code", "", term.store.join(", "))) : "";
  byId("term").replaceChildren(term.before, redex ?? "", term.after, store);
  reveal(redex);
}
