// Makes the data preview one tab stop, in which the arrow keys move and Enter shows a cell's origin.
(() => {
  const PAGE = 10;
  const table = document.querySelector(".sheet table");
  const rows = [...(table?.tBodies[0].rows ?? [])];
  if (!rows.length) return;
  const scroller = table.parentElement;

  table.setAttribute("role", "grid");
  table.setAttribute("aria-readonly", "true");
  table.querySelectorAll("td, a").forEach((stop) => (stop.tabIndex = -1));
  document.querySelector("#keys").hidden = false;
  let current = table.querySelector("td:has([aria-current])") ?? rows[0].cells[0];
  current.tabIndex = 0;

  table.addEventListener("focusin", (event) => {
    const cell = event.target.closest("td");
    if (!cell) return;
    current.tabIndex = -1;
    current = cell;
    cell.tabIndex = 0;
  });

  // The header and the pinned column would hide a cell that scrolls in beneath them.
  const moveTo = (cell) => {
    const pinned = cell.parentElement.querySelector(".pinned");
    scroller.style.scrollPaddingTop = `${table.tHead.offsetHeight}px`;
    scroller.style.scrollPaddingLeft = `${pinned && pinned.cellIndex < cell.cellIndex ? pinned.offsetWidth : 0}px`;
    cell.focus({ preventScroll: true });
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  };

  table.addEventListener("keydown", (event) => {
    if (event.altKey || event.metaKey) return;
    if (event.key === "Enter" || event.key === " ") {
      event.preventDefault();
      current.querySelector("a")?.click();
      return;
    }
    const row = current.parentElement.sectionRowIndex;
    const column = current.cellIndex;
    const next = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      ArrowLeft: [row, column - 1],
      ArrowRight: [row, column + 1],
      PageUp: [row - PAGE, column],
      PageDown: [row + PAGE, column],
      Home: [event.ctrlKey ? 0 : row, 0],
      End: [event.ctrlKey ? Infinity : row, Infinity],
    }[event.key];
    if (!next) return;
    event.preventDefault();
    const within = (list, index) => list[Math.max(0, Math.min(list.length - 1, index))];
    moveTo(within(within(rows, next[0]).cells, next[1]));
  });
})();
