// One step in words: its configuration, its rule, the output so far, and at the end the outcome.

import { byId, counted, make, withCode } from "./dom.js";
import { linked, linkedThroughout, mention, valueView } from "./mentions.js";

/** @typedef {import("./replay.js").Replay} Replay */

/** Only the end of a long output is drawn. */
const OUTPUT_CHARACTERS = 10_000;

/**
 * `⟨e, ρ1, k, σ1⟩` or `[k, v, σ1]`
 * @param {Replay} replay
 * @param {number} index
 * @returns {(Node | string)[]}
 */
function configuration(replay, index) {
  const step = replay.steps[index];
  const top = replay.frames.get(step.k);
  const held = top ? replay.withParts(replay.held(top)) : [];
  const k = top ? [...linked(replay, top.text, held), " : ", top.next ? mention(`k${top.next}`) : "Show"] : ["Show"];
  const store = step.store ? `, σ${step.store}` : "";
  if (step.mode === "apply") return ["[", ...k, ", ", valueView(replay, step.value), `${store}]`];
  return [`⟨${step.expr}, `, mention(`ρ${step.env}`), ", ", ...k, `${store}⟩`];
}

/**
 * @param {import("./replay.js").Result} result
 * @returns {string}
 */
function outcome(result) {
  if (result.status === "running") return "The run goes on…";
  if (result.error) return `error[${result.error.kind}]: ${result.error.message}`;
  return `${result.status === "value" ? "Finished" : "Stopped"} after ${counted(result.steps, "step")}.`;
}

/**
 * The statement of a step's rule, in the run's notation.
 * @param {import("./run.js").Position} position
 * @param {Record<string, string>} formal Each rule's statement, in the default notation.
 * @returns {string}
 */
export function statementOf({ replay, index }, formal) {
  const line = replay.line(index);
  return (line ? replay.shown?.formulas[line.formula] : formal[replay.steps[index].rule]) ?? "";
}

/**
 * @param {import("./run.js").Position} position
 * @param {Record<string, string>} formal Each rule's statement, in the default notation.
 * @param {string} source
 * @param {import("./replay.js").Result | undefined} result Given only at the last step.
 */
export function tellStory({ replay, index }, formal, source, result) {
  const step = replay.steps[index];
  const line = replay.line(index);
  const notes = line?.notes ?? [];
  byId("configuration").replaceChildren(...(line ? linkedThroughout(replay, line.text, source) : configuration(replay, index)));
  byId("notes").replaceChildren(...notes.flatMap((note) => [make("span", "note", note), " "]));
  byId("notes").title = notes.join("\n");
  byId("rule-name").textContent = replay.ruleName(index);
  byId("formal").textContent = statementOf({ replay, index }, formal).split("\n").slice(0, 2).join("\n");
  byId("sentence").replaceChildren(...withCode(line?.sentence ?? step.explanation ?? ""));

  const printed = replay.output(index);
  const output = byId("output");
  output.textContent = printed.length > OUTPUT_CHARACTERS ? `…${printed.slice(-OUTPUT_CHARACTERS)}` : printed;
  byId("outcome").replaceChildren(...(result ? withCode(outcome(result)) : []));
  byId("outcome").classList.toggle("wrong", Boolean(result?.error));
  output.parentElement?.scrollTo(0, output.scrollHeight);
}

/**
 * For a trace with no step in it.
 * @param {import("./replay.js").Result} result
 */
export function tellNothing(result) {
  byId("configuration").textContent = "There is no step to show.";
  for (const id of ["notes", "rule-name", "sentence", "formal", "position"]) byId(id).replaceChildren();
  byId("output").textContent = result.output.slice(-OUTPUT_CHARACTERS);
  byId("outcome").classList.toggle("wrong", Boolean(result.error));
  byId("outcome").replaceChildren(...withCode(outcome(result)));
}
