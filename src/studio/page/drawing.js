// Keeps the picture up to date: a draft at once, and the full one when the user pauses.

import { call, pictureOf, watched } from "./api.js";
import { byId, worded } from "./dom.js";
import { recipe } from "./store.js";

/** @import { Picture } from "./api.js" */

const PAUSE_MS = 220;
/** The keys that change how the land is shown, but not the land. */
const LOOKS = ["map", "title", "names", "places", "settlement", "label"];

export class Drawing {
  view = "map";
  /** How many times the usual pixels the zoom calls for. */
  detail = 1;
  #drafted = "";
  #isDrafting = false;
  #timer = 0;
  #full = new AbortController();

  /**
   * @param {(picture: Picture, isDraft: boolean) => void} show
   * @param {(error: unknown) => void} fail
   */
  constructor(show, fail) {
    this.show = show;
    this.fail = fail;
  }

  #land() {
    return JSON.stringify([
      Object.entries(recipe()).filter(([key]) => !LOOKS.includes(key)),
      this.view === "uneroded",
    ]);
  }

  async refresh() {
    this.#full.abort();
    clearTimeout(this.#timer);
    this.report("drawing");
    // A draft under way is nearly done, so it is shown, and the next takes in every change since.
    if (this.#isDrafting) return;
    this.#isDrafting = true;
    let isSound = true;
    while (this.#drafted !== this.#land()) {
      this.#drafted = this.#land();
      try {
        this.show(
          await pictureOf(await call("picture", { recipe: recipe(), view: this.view, quality: "draft" })),
          true,
        );
        isSound = true;
      } catch (error) {
        isSound = false;
        if (this.#drafted === this.#land()) this.#stop(error);
      }
    }
    this.#isDrafting = false;
    if (isSound) this.#timer = setTimeout(() => this.#sharpen(), PAUSE_MS);
    else this.#drafted = "";
  }

  async #sharpen() {
    const { signal } = (this.#full = new AbortController());
    const order = { recipe: recipe(), view: this.view, quality: "full", detail: this.detail };
    try {
      const picture = await pictureOf(
        await watched("picture", order, (stage, done) => this.report(stage, done), signal),
      );
      if (signal.aborted) return;
      this.report("");
      this.show(picture, false);
    } catch (error) {
      if (!signal.aborted) this.#stop(error);
    }
  }

  /** @param {unknown} error */
  #stop(error) {
    this.report("");
    this.fail(error);
  }

  /**
   * @param {string} stage Empty when all is done.
   * @param {number} [done]
   */
  report(stage, done = 0) {
    byId("status").classList.toggle("is-busy", stage !== "");
    byId("map").ariaBusy = String(stage !== "");
    byId("stage").textContent = worded(stage);
    if (done > 0) byId("progress").setAttribute("value", String(done));
    else byId("progress").removeAttribute("value");
  }
}
