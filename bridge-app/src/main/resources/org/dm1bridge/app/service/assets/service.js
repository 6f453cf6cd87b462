// Conveniences only: every page works without this script.
(() => {
  const POLL_MS = 700;

  for (const drop of document.querySelectorAll(".drop")) {
    const input = drop.querySelector("input");
    input.form.querySelector(".upload").hidden = true;
    input.addEventListener("dragenter", () => drop.classList.add("over"));
    ["dragleave", "drop"].forEach((name) => input.addEventListener(name, () => drop.classList.remove("over")));
    input.addEventListener("change", () => {
      if (!input.files.length) return;
      const megabytes = [...input.files].reduce((sum, file) => sum + file.size, 0) / 2 ** 20;
      const tooLarge = megabytes > Number(input.dataset.limit);
      drop.querySelector("[role=status]").textContent = tooLarge
        ? `That is ${Math.ceil(megabytes)} MB, which is too large. Zip the files first.`
        : "Uploading…";
      if (!tooLarge) input.form.submit();
    });
  }

  const formats = document.querySelectorAll("[data-target]");
  const showFormats = () =>
    formats.forEach((field) => (field.hidden = field.dataset.target !== field.closest("form").elements.to.value));
  document.querySelectorAll("[name=to]").forEach((radio) => radio.addEventListener("change", showFormats));
  showFormats();

  // Says that a form's changes are not saved, and asks before they are lost.
  for (const bar of document.querySelectorAll("form .savebar")) {
    const form = bar.closest("form");
    const note = document.createElement("span");
    note.setAttribute("role", "status");
    bar.querySelector("button").after(note);
    const entries = () => JSON.stringify([...new FormData(form)]);
    // A form that came back with a mistake or a conflict holds edits that were never saved.
    const refused = performance.getEntriesByType("navigation")[0]?.responseStatus >= 400;
    let saved;
    let sending = false;
    const changed = () => saved !== undefined && (refused || entries() !== saved);
    const mark = () => {
      sending = false;
      const text = changed() ? "Not saved yet" : "";
      if (note.textContent !== text) note.textContent = text;
      note.className = text && "badge attention";
    };
    // The page's own script may still fill in suggestions, which are no edits.
    addEventListener("DOMContentLoaded", () => {
      saved = entries();
      mark();
    });
    ["input", "change"].forEach((name) => form.addEventListener(name, mark));
    addEventListener("pageshow", mark);
    form.addEventListener("submit", () => (sending = true));
    addEventListener("beforeunload", (event) => {
      if (sending || !changed()) return;
      event.preventDefault();
      event.returnValue = true;
    });
  }

  // Unfolds whatever holds the target of a link.
  const unfold = (hash) => {
    const target = document.getElementById(hash.slice(1));
    if (!target?.parentElement.closest("details:not([open])")) return;
    for (let at = target.parentElement; at; at = at.parentElement) if (at.matches("details")) at.open = true;
    target.scrollIntoView();
  };
  addEventListener("hashchange", () => unfold(location.hash));
  unfold(location.hash);

  // Reloads the page once what it waits for has ended.
  const watched = document.querySelector("[data-watch]");
  const poll = async () => {
    const reply = await fetch(watched.dataset.watch).catch(() => null);
    if (reply) {
      const state = reply.ok ? await reply.json() : {};
      if (!["queued", "running"].includes(state.status)) return location.reload();
      if (state.progress) show(state.progress);
    }
    setTimeout(poll, POLL_MS);
  };
  const show = ({ step, done, total }) => {
    const bar = watched.querySelector("progress");
    const label = watched.querySelector("[role=status]");
    if (label.textContent !== step) label.textContent = step;
    watched.querySelector(".done").textContent = total ? `${done.toLocaleString("en")} of ${total.toLocaleString("en")} subject${total === 1 ? "" : "s"}` : "";
    if (total) bar.value = done / total;
    else bar.removeAttribute("value");
  };
  if (watched) setTimeout(poll, POLL_MS);

  // Shows a cell's origin beside the table, so that the table keeps its place.
  const origin = document.querySelector("#origin");
  document.querySelector(".sheet")?.addEventListener("click", async (event) => {
    const cell = event.target.closest("td a");
    if (!cell) return;
    event.preventDefault();
    document.querySelector(".sheet [aria-current]")?.removeAttribute("aria-current");
    cell.setAttribute("aria-current", "true");
    const page = new DOMParser().parseFromString(await (await fetch(cell.href)).text(), "text/html");
    const found = page.querySelector("#origin");
    if (!found) location.assign(cell.href);
    else if (cell.hasAttribute("aria-current")) origin.replaceChildren(...found.childNodes);
  });
})();
