// Suggests the browser's time zone for a study that was never saved.
(() => {
  const zone = document.getElementById("timezone");
  const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (own && !zone.value && !document.getElementById("id").value && !document.querySelector("[role=alert]")) {
    zone.value = own;
    const mark = document.createElement("span");
    mark.className = "suggested";
    mark.textContent = "Suggested";
    zone.labels[0].append(mark);
  }
})();
