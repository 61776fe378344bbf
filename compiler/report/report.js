// The sortable table. Only one page of rows is in the document, so any number stays quick.
"use strict";
const PAGE = 200;
const NAME = 9;
const rows = JSON.parse(document.getElementById("episodes").textContent);
const filter = document.getElementById("filter");
const more = document.getElementById("more");
let shown = PAGE;

const fixed = (decimals) => (value) => value.toFixed(decimals);

// P-values come as base-10 logarithms, since many lie below the smallest double.
function probability(log) {
  if (log > -4) return (10 ** log).toPrecision(2);
  const [mantissa, carry] = (10 ** (log - Math.floor(log))).toExponential(1).split("e");
  return `${mantissa}e${Math.floor(log) + Number(carry)}`;
}

const unit = document.getElementById("episodes").dataset.unit; // only under the slide test
const columns = [
  ["episode", "episode", (text, row) => (row[NAME] ? `${row[NAME]} = ${text}` : text)],
  ["windows", "number", (count) => count.toLocaleString("en")],
  unit ? [`within, ${unit}`, "number", String] : ["mean", "number", fixed(2)],
  [unit ? "by chance" : "expected", "number", fixed(2)],
  [unit ? "lift" : "z", "number", fixed(1)],
  ["P", "number", probability],
  ["adjusted", "number", probability],
  ["status", "status", (status) => status.replace("_", " ")],
  ["folded under", "episode", (text) => text],
];

function makeRow(row) {
  const line = document.createElement("tr");
  columns.forEach(([, kind, format], index) => {
    const cell = line.insertCell();
    cell.className = kind;
    cell.textContent = row[index] === null ? "" : format(row[index], row);
  });
  return line;
}

function render() {
  const wanted = filter.value.toLowerCase();
  const matching = rows.filter((row) => `${row[NAME]} ${row[0]}`.toLowerCase().includes(wanted));
  const page = matching.slice(0, shown);
  document.querySelector("tbody").replaceChildren(...page.map(makeRow));
  document.getElementById("count").textContent =
    `showing ${page.length.toLocaleString("en")} of ${matching.length.toLocaleString("en")}`;
  more.hidden = matching.length <= shown;
}

// Undefined values stay last in both directions.
function sortBy(index, heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.children) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  rows.sort(({ [index]: a }, { [index]: b }) =>
    (a === null) - (b === null) || sign * ((a > b) - (a < b)));
  render();
}

columns.forEach(([title, kind], index) => {
  const heading = document.querySelector("thead tr").appendChild(document.createElement("th"));
  heading.className = kind;
  heading.appendChild(document.createElement("button")).textContent = title;
  heading.addEventListener("click", () => sortBy(index, heading));
});
filter.addEventListener("input", () => {
  shown = PAGE;
  render();
});
more.addEventListener("click", () => {
  shown += PAGE;
  render();
});
render();
