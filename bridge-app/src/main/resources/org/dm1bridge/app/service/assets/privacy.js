// Filters the list of other fields. A hidden row's switch is still sent.
(() => {
  const finder = document.getElementById("finder");
  if (!finder) return;
  const rows = [...document.querySelectorAll("#others tbody tr")].map(row => [row, row.textContent.toLowerCase()]);
  const input = finder.querySelector("input");
  finder.hidden = false;
  input.addEventListener("keydown", event => event.key === "Enter" && event.preventDefault());
  input.addEventListener("input", () => {
    const words = input.value.toLowerCase().split(/\s+/);
    rows.forEach(([row, text]) => (row.hidden = !words.every(word => text.includes(word))));
    finder.querySelector("[role=status]").textContent = rows.filter(([row]) => !row.hidden).length + " found";
  });
})();
