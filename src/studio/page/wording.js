// Turns the library's messages, which speak of keys, flags and ids, into the words of the page.

import { worded } from "./dom.js";
import { generatedNames } from "./things.js";

/** @import { Notice } from "./editor.js" */

/** What the page calls each key of the recipe. @type {Map<string, string>} */
export const keyNames = new Map();

/** What the library says, and what the page says in its place. @type {{ from: RegExp, to: string }[]} */
const PHRASES = [
  { from: /inputs\/\w+\//g, to: "" },
  { from: /; it may belong to other land.*|; did you mean "\w+-\w+"\?/, to: ". It is listed under Edits." },
  { from: /nothing in this world has that id/, to: "this land has no such thing" },
  { from: / ?\(U\+\w+\)/g, to: "" },
  { from: / with --[a-z-]+( \w+)?, or ([a-z_.]+) in (a|the) recipe/g, to: " under All settings, as $2" },
  { from: /--[a-z-]+( \w+)?, or ([a-z_.]+) in (a|the) recipe,?/g, to: "$2, under All settings," },
  { from: / \((\w+-)+\w+\)/g, to: "" },
  { from: /\[-?[\d.]+, -?[\d.]+\]/g, to: "its spot" },
  { from: /; each [a-z ]+ must be from 0 to 1/, to: "" },
  { from: /\bnames\.rename\b/g, to: "a rename" },
  { from: /\briver_source\b/g, to: "spring" },
  { from: /^territory\b/, to: "realm stroke" },
  { from: /`islewright init` lists them all/, to: "" },
  { from: /--([a-z][a-z-]+)/g, to: "$1" },
];

/** A message with the user's text as it was typed. The library escapes some of its characters. @param {string} message */
const unescaped = (message) =>
  message.replace(
    /\\u\{(\w+)\}|\\(["\\])/g,
    (_, code, mark) => mark ?? String.fromCodePoint(parseInt(code, 16)),
  );

/** Those of the `messages` that quote this text, as sentences. @param {string} text @param {string[]} messages */
export const remarksOn = (text, messages) =>
  messages
    .filter((it) => text.trim() && [it, unescaped(it)].some((form) => form.includes(`"${text.trim()}"`)))
    .map((it) => `${inPlainWords(it)}.`);

/** @param {string} message */
export function inPlainWords(message) {
  const phrased = PHRASES.reduce((text, { from, to }) => text.replace(from, to), unescaped(message));
  // What stands between quotes is the user's own text.
  const named = phrased.replace(
    /"[^"]*"|\b[a-z_]+(\.[a-z_]+)+\b|\b(place|site|river|lake|realm)-\w{4}\b/g,
    (word) => {
      return keyNames.get(word) ?? (generatedNames.get(word) || word);
    },
  );
  return named.replace(/^[a-z]+(?= )/, worded);
}

/** What the page calls a change of each thing that decides which island a recipe makes. */
const ORIGINS = {
  seed: "Another seed",
  preset: "Another preset",
  sketch: "A change of sketch",
  heightmap: "A change of heightmap",
  import: "A change of imported map",
};

let hasToldOfErosion = false;

/** The words for what the editor tells of a change. That of erosion has them only once. @param {Notice} notice */
export function noticeInWords(notice) {
  if (notice.kind === "afresh")
    return `${ORIGINS[notice.cause]} makes another island, so its places start afresh. Undo brings the old ones back.`;
  if (notice.kind === "carried")
    return `${ORIGINS[notice.cause]} makes another island. Its places are the old ones, as you have changed some.`;
  if (hasToldOfErosion) return "";
  hasToldOfErosion = true;
  return "The land is eroded anew, so lakes, rivers and peaks may shift. Your places and names stay.";
}
