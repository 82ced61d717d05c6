// The page that `cek view` writes: the viewer on the embedded trace, the header, and the address.

import { byId } from "./dom.js";
import { RecordedRun } from "./recorded-run.js";
import { Viewer } from "./viewer.js";

/** Browsers refuse to change the address many times a second. */
const ADDRESS_DELAY_MS = 150;

/** @type {number | undefined} */
let addressUpdate;

/** @param {string} id */
function embedded(id) {
  return JSON.parse(byId(id).textContent ?? "");
}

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

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

function start() {
  /** @type {{formal: Record<string, string>, call: string}} */
  const rules = embedded("rules");
  const run = new RecordedRun(embedded("trace"), embedded("guide"), rules.call);
  const viewer = new Viewer({ formal: rules.formal, onStep: noteStep });
  byId("semantics").textContent = `${run.language}, ${run.semantics.scope} scope, call by ${run.semantics.passing}`;
  byId("theme").addEventListener("click", switchTheme);
  addEventListener("hashchange", () => viewer.goTo(stepInAddress()));
  viewer.open(run, stepInAddress());
}

start();
