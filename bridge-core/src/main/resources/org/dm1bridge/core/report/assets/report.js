// Filters the findings. The page is complete without it.
(() => {
  const filters = document.querySelector("#findings .filters");
  const findings = [...document.querySelectorAll(".finding")];
  if (!filters || !findings.length) return;
  const severity = filters.querySelector("select");
  const search = filters.querySelector("input");
  filters.hidden = false;
  filters.addEventListener("input", () => {
    const text = search.value.trim().toLowerCase();
    const has = (element) => element.textContent.toLowerCase().includes(text);
    for (const finding of findings) {
      const inRows = text !== "" && [...finding.querySelectorAll("tbody")].some(has);
      for (const section of finding.querySelectorAll("tbody")) {
        // A field that matches shows all of its cases, and a case that matches shows its field.
        const field = section.querySelector(".field-row");
        const whole = !inRows || (field !== null && has(field));
        section.hidden = !whole && !has(section);
        for (const row of section.rows) row.hidden = !whole && row !== field && !has(row);
      }
      finding.hidden =
        (severity.value !== "" && !finding.classList.contains(severity.value)) ||
        !(inRows || has(finding));
      finding.closest(".kind")?.toggleAttribute("hidden", finding.hidden);
      if (text !== "") finding.open = inRows;
    }
    const shown = findings.filter((finding) => !finding.hidden).length;
    document.querySelector("#findings [role=status]").textContent =
      shown < findings.length ? `${shown} of ${findings.length} kinds match, among the places on this page.` : "";
  });
})();
