// The menus in the header: the examples, the language, the scope, the passing and the notation.
// Also Lambda's two boxes. One is ticked only while the Language menu says Lambda.

import { byId, inputById } from "../viewer/dom.js";

/**
 * @typedef {{name: string, title: string, extensions: [string, string][]}} Language
 * @typedef {{name: string, description: string, file: string}} BuiltInNotation
 * @typedef {{languages: Language[], scopes: string[], passings: string[], limits: string,
 *   rules: {formal: Record<string, string>}, notations: BuiltInNotation[], mostNotationBytes: number}} About
 * @typedef {{file: string, idea: string, code: string, isGuessed: boolean, normalize?: true, letters?: true}} Example
 * @typedef {Omit<import("./engine.js").Program, "code">} Choices
 */

/** @type {("lang" | "scope" | "passing")[]} */
export const MENUS = ["lang", "scope", "passing"];

/** @type {("normalize" | "letters")[]} */
export const BOXES = ["normalize", "letters"];

const LAMBDA = "lambda";

/** The usual way of passing, and the one that takes its place under Normal form. */
const BY_VALUE = "value";
const BY_NAME = "name";

/** The choice in the Notation menu that stands for the text in its dialog. */
export const OWN_NOTATION = "own";

/**
 * @param {string} id
 * @returns {HTMLSelectElement}
 */
export function menu(id) {
  return /** @type {HTMLSelectElement} */ (byId(id));
}

/** @returns {HTMLTextAreaElement} */
export function ownNotation() {
  return /** @type {HTMLTextAreaElement} */ (byId("notation-text"));
}

/**
 * The first choice of scope, of passing and of notation is the default, which a link leaves out.
 * @param {About} about
 * @param {Example[]} examples
 */
export function fillMenus({ languages, scopes, passings, notations }, examples) {
  menu("lang").append(...languages.map(({ name, title }) => new Option(title, name)));
  menu("scope").append(...scopes.map((name, place) => new Option(`${name} scope`, place > 0 ? name : "")));
  menu("passing").append(...passings.map((name, place) => new Option(`by ${name}`, place > 0 ? name : "")));
  const builtIn = notations.map(({ name, description }, place) => Object.assign(new Option(`${name} notation`, place > 0 ? name : ""), { title: description }));
  menu("notation").append(...builtIn, new Option("your own…", OWN_NOTATION));
  for (const { name, title } of languages) {
    const group = Object.assign(document.createElement("optgroup"), { label: title });
    const own = examples.filter((example) => impliedBy(example, languages).lang === name);
    group.append(...own.map(({ idea, file }) => new Option(idea, file)));
    menu("examples").append(group);
  }
}

/**
 * What an example's extension and its stored trace say, as they do to the command.
 * @param {Example} example
 * @param {Language[]} languages
 * @returns {Choices}
 */
export function impliedBy({ file, normalize, letters }, languages) {
  const all = languages.flatMap(({ name, extensions }) => extensions.map(([end, passing]) => ({ end, lang: name, passing })));
  const found = all.find(({ end }) => file.endsWith(`.${end}`));
  return { lang: found?.lang, passing: normalize ? undefined : found?.passing, normalize, letters };
}

/** @returns {Choices} */
export function chosen() {
  const [lang, scope, passing] = MENUS.map((id) => menu(id).value || undefined);
  const [normalize, letters] = BOXES.map((id) => inputById(id).checked || undefined);
  return { lang, scope, passing: normalize ? (passing ?? BY_VALUE) : passing, normalize, letters, ...chosenNotation() };
}

/**
 * Brings the other controls into line with one that the user has changed.
 * @param {string} id
 */
export function reconcile(id) {
  const normalize = inputById("normalize");
  if (id === "lang" && menu("lang").value !== LAMBDA) {
    if (normalize.checked) changeDefaultPassing(false);
    for (const box of BOXES) inputById(box).checked = false;
  }
  if (id === "normalize") changeDefaultPassing(normalize.checked);
  if (isAnyBoxTicked()) select("lang", LAMBDA);
  offerBoxes();
}

/** @returns {boolean} */
function isAnyBoxTicked() {
  return BOXES.some((id) => inputById(id).checked);
}

/**
 * If the Passing menu is at the old default, it goes to the new one.
 * @param {boolean} normalizes
 */
function changeDefaultPassing(normalizes) {
  const [old, next] = normalizes ? [BY_VALUE, BY_NAME] : [BY_NAME, BY_VALUE];
  if ((menu("passing").value || BY_VALUE) === old) select("passing", next);
}

/**
 * Shows the boxes only for Lambda. While the language is not known, they stay as they are.
 * @param {string} [guessed]
 */
export function offerBoxes(guessed) {
  const language = menu("lang").value || guessed;
  if (language) byId("lambda-boxes").hidden = language !== LAMBDA;
}

/** @returns {Pick<Choices, "notation" | "notationText">} */
export function chosenNotation() {
  const { value } = menu("notation");
  return value === OWN_NOTATION ? { notationText: ownNotation().value } : { notation: value || undefined };
}

/**
 * A choice that a menu lacks becomes its default. As for the command, a ticked box implies Lambda.
 * @param {Choices} choices
 */
export function choose(choices) {
  const { notation, notationText } = choices;
  for (const id of MENUS) select(id, choices[id]);
  for (const id of BOXES) inputById(id).checked = choices[id] === true && (choices.lang ?? LAMBDA) === LAMBDA;
  if (isAnyBoxTicked()) select("lang", LAMBDA);
  if (inputById("normalize").checked) select("passing", choices.passing ?? BY_NAME);
  offerBoxes();
  if (notationText === undefined) {
    select("notation", notation === OWN_NOTATION ? undefined : notation?.toLowerCase());
  } else {
    select("notation", OWN_NOTATION);
    ownNotation().value = notationText;
  }
}

/**
 * @param {string} id
 * @param {string | undefined} wanted
 */
function select(id, wanted) {
  menu(id).selectedIndex = Math.max([...menu(id).options].findIndex(({ value }) => value === wanted), 0);
}
