// Filters the ledger's rows by words and by verdict.
document.addEventListener("DOMContentLoaded", () => {
  const form = document.querySelector("form.ledger-filter");
  if (!form) return;
  // So that 79,777 finds 79777, and a typed hyphen finds a minus sign.
  const plain = (text) => text.toLowerCase().replace(/[,_]/g, "").replace(/−/g, "-");
  const rows = [...document.querySelectorAll(".ledger tbody tr")];
  const texts = rows.map((row) => plain([...row.cells].map((cell) => cell.textContent).join(" ")));
  form.onsubmit = (event) => event.preventDefault();
  form.oninput = () => {
    const words = plain(form.querySelector("input").value).split(/\s+/);
    const verdict = form.querySelector("select").value;
    rows.forEach((row, place) => {
      const judged = !verdict || row.dataset.verdicts.split(",").includes(verdict);
      row.hidden = !(judged && words.every((word) => texts[place].includes(word)));
    });
    for (const table of document.querySelectorAll(".ledger")) {
      table.closest("section").hidden = !table.querySelector("tbody tr:not([hidden])");
    }
    const shown = rows.filter((row) => !row.hidden).length;
    form.querySelector("[role=status]").textContent = `${shown} of ${rows.length} rows`;
  };
});
