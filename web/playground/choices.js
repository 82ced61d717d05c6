// The menus in the header: the examples, the language, the scope, the passing and the notation.

import { byId } from "../viewer/dom.js";

/**
 * @typedef {{name: string, title: string, extensions: [string, string][]}} Language
 * @typedef {{name: string, description: string, file: string}} BuiltInNotation
 * @typedef {{languages: Language[], scopes: string[], passings: string[], limits: string,
 *   rules: {formal: Record<string, string>}, notations: BuiltInNotation[], mostNotationBytes: number}} About
 * @typedef {{file: string, idea: string, code: string, isGuessed: boolean}} Example
 * @typedef {Omit<import("./engine.js").Program, "code">} Choices
 */

/** @type {(keyof Choices)[]} */
export const MENUS = ["lang", "scope", "passing"];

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
 * What an example's extension says, as it does to the command.
 * @param {Example} example
 * @param {Language[]} languages
 * @returns {Choices}
 */
export function impliedBy({ file }, languages) {
  const all = languages.flatMap(({ name, extensions }) => extensions.map(([end, passing]) => ({ end, lang: name, passing })));
  const found = all.find(({ end }) => file.endsWith(`.${end}`));
  return { lang: found?.lang, passing: found?.passing };
}

/** @returns {Choices} */
export function chosen() {
  return { ...Object.fromEntries(MENUS.map((id) => [id, menu(id).value || undefined])), ...chosenNotation() };
}

/** @returns {Pick<Choices, "notation" | "notationText">} */
export function chosenNotation() {
  const { value } = menu("notation");
  return value === OWN_NOTATION ? { notationText: ownNotation().value } : { notation: value || undefined };
}

/**
 * A choice that a menu lacks becomes its default.
 * @param {Choices} choices
 */
export function choose(choices) {
  const { notation, notationText } = choices;
  for (const id of MENUS) select(id, choices[id]);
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
