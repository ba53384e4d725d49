// Files in and out: recipes, sketches and heightmaps, print maps and exports.

import { adopt, call, upload, watched } from "./api.js";
import { ask, byId, make, messageOf, notify, worded } from "./dom.js";
import { change, recipe, setAt } from "./store.js";

/** @import { Viewer } from "./viewer.js" */

/** The recipe key that the file being chosen is for; empty if it may be anything. */
let wanted = "";

/** @param {string} key */
export function chooseInput(key) {
  wanted = key;
  byId("file").click();
}

/**
 * The recipe key that a dropped file is for. A picture may be either, so the user is asked.
 * @param {string} name
 */
async function useOf(name) {
  if (/\.svgz?$/i.test(name)) return "island.sketch";
  if (/\.(txt|csv|tsv|rtf|docx|odt|xlsx|ods)$/i.test(name)) return "names.list";
  return /\.(png|jpe?g|bmp|webp|gif|tiff?)$/i.test(name) ? ask("dropped") : "base.heightmap";
}

/**
 * @param {File} file
 * @param {string} key
 */
async function take(file, key) {
  try {
    if (!key && /(?<!\.hgt)\.(toml|zip)$/i.test(file.name)) {
      const opened = await (await call("open", file)).json();
      const next = await adopt(opened);
      change(() => next);
      if (opened.warnings.length > 0) alert(opened.warnings.join("\n"));
      if (opened.lacking.length > 0)
        alert(
          `The recipe names files that did not come with it: ${opened.lacking.join(", ")}. Add them under All settings.`,
        );
      return;
    }
    const use = key || (await useOf(file.name));
    if (!use) return;
    const path = await upload(file.name, file);
    change((draft) => {
      const starts = ["island.sketch", "base.heightmap", "base.layers"];
      if (starts.includes(use)) for (const other of starts) setAt(draft, other, undefined);
      setAt(draft, use, path);
    });
  } catch (error) {
    notify(`${file.name}: ${messageOf(error)}`);
  }
}

/** @param {Response} response */
async function deliver(response) {
  const extension = /filename="island(.*)"/.exec(response.headers.get("content-disposition") ?? "")?.[1];
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: `${recipe().title || recipe().seed}${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveRecipe() {
  call("save", { recipe: recipe() })
    .then(deliver)
    .catch((error) => notify(messageOf(error)));
}

/**
 * @param {string[]} targets
 * @param {Viewer} viewer
 */
export function setUpFiles(targets, viewer) {
  const picker = /** @type {HTMLInputElement} */ (byId("file"));
  picker.addEventListener("change", () => {
    for (const file of picker.files ?? []) void take(file, wanted);
    [picker.value, wanted] = ["", ""];
  });
  byId("open").addEventListener("click", () => chooseInput(""));
  byId("save").addEventListener("click", saveRecipe);
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("is-dropping", type === "dragover");
      if (type === "drop" && event.dataTransfer.files[0]) void take(event.dataTransfer.files[0], "");
    });
  }
  setUpDownloads(targets, viewer);
}

/**
 * @param {string[]} targets
 * @param {Viewer} viewer
 */
function setUpDownloads(targets, viewer) {
  let running = new AbortController();
  const say = (/** @type {string} */ textContent, className = "hint") =>
    Object.assign(byId("download-note"), { textContent, className });
  byId("targets").append(...targets.map((name) => make("option", {}, name)));
  byId("download").addEventListener("click", async () => {
    say("");
    await ask("downloads");
    running.abort();
  });
  for (const route of ["print", "export"]) {
    const form = /** @type {HTMLFormElement} */ (byId(route));
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      running.abort();
      const { signal } = (running = new AbortController());
      const options = Object.fromEntries([...new FormData(form)].filter(([, value]) => value !== ""));
      if (options.region) options.region = viewer.inView(0).join(",");
      try {
        say("Working…");
        const order = { recipe: recipe(), options };
        const response = await watched(route, order, (stage) => say(`${worded(stage)}…`), signal);
        await deliver(response);
        const warnings = response.headers.get("islewright-warnings");
        say(warnings ? `Done, but ${warnings}.` : "Done.");
      } catch (error) {
        if (!signal.aborted) say(messageOf(error), "problem");
      }
    });
  }
}
