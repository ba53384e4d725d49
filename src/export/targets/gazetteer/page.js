// Searches the entries, and rings the chosen one on the map.

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** Accents and capitals do not count. @param {string} text */
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const search = /** @type {HTMLInputElement} */ (byId("search"));

function filter() {
  const words = plain(search.value).split(/\s+/);
  for (const article of document.querySelectorAll("article")) {
    const text = plain([...article.querySelectorAll("h3, .note")].map((it) => it.textContent).join(" "));
    article.hidden = !words.every((word) => text.includes(word));
  }
  for (const section of document.querySelectorAll("section"))
    section.hidden = !section.querySelector("article:not([hidden])");
  byId("nothing").hidden = document.querySelector("section:not([hidden])") !== null;
}

function showChosen() {
  const article = document.getElementById(location.hash.slice(1));
  if (!article?.dataset.x) return;
  if (article.hidden) {
    search.value = "";
    filter();
    article.scrollIntoView();
  }
  const ring = byId("ring");
  Object.assign(ring.style, { left: `${article.dataset.x}%`, top: `${article.dataset.y}%` });
  ring.hidden = false;
  ring.scrollIntoView({ block: "center", inline: "center" });
}

byId("map").addEventListener("click", (event) => {
  if (!(event.target instanceof HTMLImageElement)) return;
  const [image, view] = [event.target, byId("view")];
  const [x, y] = [event.offsetX / image.width, event.offsetY / image.height];
  byId("map").classList.toggle("is-large");
  view.scrollTo(x * image.width - view.clientWidth / 2, y * image.height - view.clientHeight / 2);
});
search.addEventListener("input", filter);
addEventListener("hashchange", showChosen);
showChosen();
