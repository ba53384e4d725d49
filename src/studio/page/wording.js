// Turns the library's messages, which speak of keys, flags and ids, into the words of the page.

import { worded } from "./dom.js";
import { generatedThings } from "./keeping.js";

/** What the page calls each key of the recipe. @type {Map<string, string>} */
export const keyNames = new Map();

/** @type {[RegExp, string][]} */
const PHRASES = [
  [/inputs\/\w+\//g, ""],
  [/; it may belong to other land.*|; did you mean "\w+-\w+"\?/, ". It is listed under Edits."],
  [/nothing in this world has that id/, "this land has no such thing"],
  [/ with --font FILE, or map\.font in the recipe/, " under All settings, Map, Font"],
  [/ \((\w+-)+\w+\)/g, ""],
  [/\[-?[\d.]+, -?[\d.]+\]/g, "its spot"],
  [/; each share must be from 0 to 1/, ""],
  [/\bnames\.rename\b/g, "a rename"],
  [/\briver_source\b/g, "river"],
  [/^territory\b/, "realm stroke"],
  [/`islewright init` lists them all/, ""],
  [/--([a-z][a-z-]+)/g, "$1"],
];

/** @param {string} message */
export function inPlainWords(message) {
  const phrased = PHRASES.reduce((text, [from, to]) => text.replace(from, to), message);
  // What stands between quotes is the user's own text.
  const named = phrased.replace(
    /"[^"]*"|\b[a-z_]+(\.[a-z_]+)+\b|\b(place|site|river|lake|realm)-\w{4}\b/g,
    (word) => {
      return keyNames.get(word) ?? (generatedThings().find(({ id }) => id === word)?.name || word);
    },
  );
  return named.replace(/^[a-z]+(?= )/, worded);
}
