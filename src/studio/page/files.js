// Takes in the files that the user opens or drops. One that is refused changes nothing.

import { adopt, askEditor, hold, openFile, upload } from "./api.js";
import { isABackup, restoreAllMaps } from "./backup.js";
import { ask, byId, messageOf, notify, tell } from "./dom.js";
import { showMyMaps } from "./my-maps.js";
import { warnOfLoss } from "./safety.js";
import { change, create, mapId, recipe, setAt, undo } from "./store.js";
import { finishTyping } from "./typing.js";
import { inPlainWords } from "./wording.js";

/** The keys that say what the land starts from. A recipe has only one of them. */
const STARTS = ["island.sketch", "base.heightmap", "base.layers", "import.file"];
/** What the page calls the files whose use it finds by itself, and would not show otherwise. @type {Record<string, string>} */
const USES = { "names.list": "list of names", "map.font": "font", "map.icons": "icons" };

/** The recipe key that the file being chosen is for; empty if it may be anything. */
let wanted = "";

/** @param {string} key */
export function chooseInput(key) {
  wanted = key;
  byId("file").click();
}

/** Makes a recipe's file a map of its own. @param {File} file */
async function openRecipe(file) {
  const opened = await openFile(file);
  create(await adopt(opened));
  const lack = `the recipe names files that did not come with it: ${opened.lacking.join(", ")}. Add them under All settings`;
  const remarks = [...opened.warnings, ...(opened.lacking.length > 0 ? [lack] : [])];
  notify(remarks.map((it) => `${inPlainWords(it)}.`).join(" "));
}

/**
 * Gives a file to the open map, once the editor has found that it will do.
 * @param {File} file
 * @param {string} chosenKey Left empty, the file's content tells what it is for.
 */
async function take(file, chosenKey) {
  if (await isABackup(file)) return showMyMaps(await restoreAllMaps(file));
  const [id, path] = [mapId(), await upload(file.name, file)];
  const use = chosenKey ? undefined : (await askEditor(recipe(), { type: "identify", path })).file;
  if (use?.kind === "recipe") return openRecipe(file);
  const key = use?.kind === "picture" ? await ask("dropped") : (use?.key ?? chosenKey);
  if (!key) return;
  const imported = key === "import.file" && (await askEditor(recipe(), { type: "import", path }));
  if (!imported) await askEditor(recipe(), { type: "try-file", key, path });
  await hold(path, new Blob([await file.arrayBuffer()])).catch((error) =>
    warnOfLoss(`The browser could not store ${file.name} (${messageOf(error)}).`),
  );
  if (mapId() !== id) throw new Error("another map was opened meanwhile");
  if (imported && imported.recipe) return create(imported.recipe);
  change((draft) => {
    if (STARTS.includes(key)) for (const other of STARTS) setAt(draft, other, undefined);
    setAt(draft, key, path);
  });
  if (imported) tell(`${file.name} has taken the place of the earlier export. Your changes stay.`, undo);
  if (use && USES[key]) tell(`${file.name} is now this map's ${USES[key]}.`, undo);
}

/** @param {File[]} files @param {string} key */
async function takeOne([file, ...others], key) {
  if (!file) return;
  finishTyping();
  notify("");
  if (others.length > 0)
    return notify("Drop one file at a time. Icons, or a heightmap with its side files, go in a zip.");
  try {
    await take(file, key);
  } catch (error) {
    // The editor's message starts with its own path for the file.
    const cause = messageOf(error).replace(/^(cannot read )?inputs\/\S+: /, "");
    notify(`${file.name} was not used, and nothing has changed. ${inPlainWords(cause)}.`);
  }
}

export function setUpFiles() {
  const picker = /** @type {HTMLInputElement} */ (byId("file"));
  picker.addEventListener("change", () => {
    void takeOne([...(picker.files ?? [])], wanted);
    [picker.value, wanted] = ["", ""];
  });
  picker.addEventListener("cancel", () => (wanted = ""));
  byId("open").addEventListener("click", () => chooseInput(""));
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("is-dropping", type === "dragover");
      if (type === "drop") void takeOne([...event.dataTransfer.files], "");
    });
  }
}
