// Starts a studio and a browser. ISLEWRIGHT names the program, and CHROMIUM a browser that is not on the PATH.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join, resolve } from "node:path";

const { chromium } = createRequire(new URL("../../.ci/", import.meta.url))("playwright-core");

export const PROGRAM = resolve(process.env.ISLEWRIGHT ?? "target/debug/islewright");

export async function startStudio(...flags) {
  const server = spawn(PROGRAM, ["studio", "--no-open", "--json", ...flags], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [line] = await once(server.stdout, "data");
  const stop = async () => server.kill() && once(server, "exit");
  return { address: JSON.parse(line).address, stop };
}

export function startBrowser() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    args: [
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--enable-unsafe-swiftshader",
    ],
  });
}

/** Waits until the picture is the full one of the present recipe. */
export const settled = (page) => page.waitForSelector("#map[aria-busy=false]", { state: "attached" });

export const recipeOf = (page) =>
  page.evaluate(async () => JSON.parse(JSON.stringify((await import("./store.js")).recipe())));

/** What the page knows of the whole map's things, and where their symbols and names lie. */
export const pictureOf = (page) =>
  page.evaluate(async () => {
    const { name, things, spots } = (await import("./main.js")).viewer.picture;
    return { name, things, spots };
  });

/** Where a position on the map lies on the screen. */
export const spotOf = (page, at) =>
  page.evaluate(async (position) => {
    const { viewer } = await import("./main.js");
    const [[x, y], box] = [viewer.toCanvas(position), viewer.canvas.getBoundingClientRect()];
    return [box.x + x, box.y + y];
  }, at);

export const click = async (page, at) => page.mouse.click(...(await spotOf(page, at)));

export async function drag(page, from, to) {
  await page.mouse.move(...(await spotOf(page, from)));
  await page.mouse.down();
  await page.mouse.move(...(await spotOf(page, to)), { steps: 6 });
  await page.mouse.up();
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
