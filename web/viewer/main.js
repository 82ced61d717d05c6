// The page that `cek view` writes: the viewer on the embedded trace, the header, and the address.

import { byId, embedded } from "./dom.js";
import { RecordedRun } from "./recorded-run.js";
import { SourceView } from "./source.js";
import { restoreTheme } from "./theme.js";
import { Viewer } from "./viewer.js";

/** Browsers refuse to change the address many times a second. */
const ADDRESS_DELAY_MS = 150;

/** @type {number | undefined} */
let addressUpdate;

/** @returns {number} */
function stepInAddress() {
  return Number(/step=(\d+)/u.exec(location.hash)?.[1] ?? 0);
}

/** @param {number} step */
function noteStep(step) {
  document.body.dataset.step = String(step);
  clearTimeout(addressUpdate);
  const address = `#step=${step}`;
  if (location.hash !== address) addressUpdate = setTimeout(() => history.replaceState(null, "", address), ADDRESS_DELAY_MS);
}

/**
 * @param {import("./replay.js").Trace} trace
 * @param {import("./numbers.js").Shown | null} shown
 * @returns {string}
 */
function howItRuns({ language, semantics, normalize, letters, seed }, shown) {
  return [
    language,
    `${semantics.scope} scope`,
    `call by ${semantics.passing}`,
    normalize && "to normal form",
    letters && "each letter a name",
    seed !== undefined && `seed ${seed}`,
    shown && `in the notation ${shown.notation}`,
  ].filter(Boolean).join(", ");
}

function start() {
  /** @type {{formal: Record<string, string>, call: string}} */
  const rules = embedded("rules");
  /** @type {import("./replay.js").Trace} */
  const trace = embedded("trace");
  /** @type {import("./numbers.js").Shown | null} */
  const shown = embedded("shown");
  const run = new RecordedRun(trace, embedded("guide"), rules.call, shown);
  const viewer = new Viewer({ formal: rules.formal, source: new SourceView(byId("source")), onStep: noteStep });
  byId("semantics").textContent = howItRuns(trace, shown);
  addEventListener("hashchange", () => viewer.goTo(stepInAddress()));
  viewer.open(run, stepInAddress());
}

restoreTheme();
start();
