// Suggests the browser's time zone for a study that was never saved.
(() => {
  const zone = document.getElementById("timezone");
  const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (own && !zone.value && !document.getElementById("id").value && !document.querySelector("[role=alert]")) {
    zone.value = own;
    const mark = document.createElement("span");
    mark.className = "badge info suggested";
    mark.textContent = "Suggested";
    zone.labels[0].append(mark);
  }
})();

// What a person has typed over is no suggestion.
document.addEventListener("input", ({ target }) => target.closest(".control")?.querySelector(".suggested")?.remove());
