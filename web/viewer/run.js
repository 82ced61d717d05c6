// What the viewer asks of a run. Everything is in the step numbers that are shown, and every search gives
// a promise, so the steps may be elsewhere, and only a window of them need be at hand.

/**
 * The moves that need a search. Each lands where the terminal stepper's does.
 * @typedef {"over" | "back-over" | "out" | "back-out" | "next-call" | "previous-call"} MoveName
 */

/**
 * A stretch of steps in the timeline: the continuation's greatest depth, and whether a cell is written.
 * @typedef {{depth: number, writes: boolean}} Column
 */

/**
 * What a run has at any of its steps. What it never has gets no pane.
 * @typedef {Record<"term" | "calls" | "output" | "store" | "closures" | "data", boolean>} Contents
 */

/**
 * A step, as an index into the steps of a window that holds it.
 * @typedef {{replay: import("./replay.js").Replay, index: number}} Position
 */

/**
 * The viewer asks only about steps from `first` to `last`, and every answer must be among them.
 * The two searches go forward (1) or back (-1), round the end if need be, and give `step` if they fail.
 * @typedef {object} Run
 * @property {number} first
 * @property {number} last Less than `first` if there is no step.
 * @property {string} source
 * @property {import("./replay.js").Result} result
 * @property {Column[]} overview Equal stretches of the steps, in order; a few hundred are enough.
 * @property {Contents} has
 * @property {(step: number) => Promise<Position>} at
 * @property {(name: MoveName, step: number) => Promise<number>} move
 * @property {(line: number, step: number, by: 1 | -1) => Promise<number>} findLine
 *   The nearest step that evaluates an expression which starts on the line.
 * @property {(cell: string, step: number, by: 1 | -1) => Promise<number>} findWrite
 *   The nearest step that allocates or writes the cell, such as `a1` or `t2`.
 * @property {(step: number, level: number) => Promise<import("./guide.js").Call[]>} [calls]
 *   Fifty of the calls in progress, from `level` outward, if it knows of more than a window's guide does.
 */

export {};
