"use strict";

const ROWS_AT_ONCE = 100;

const byId = (id) => document.getElementById(id);
const students = JSON.parse(byId("rows").textContent).map((row, number) => ({
  ...row,
  number,
  points: [row.score, ...row.groups],
  words: [row.who, ...row.tags].join(" ").toLowerCase(),
}));
const [nameHeader, ...pointHeaders] = byId("students").tHead.rows[0].cells;
let shown = ROWS_AT_ONCE;

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function heatCell(points, header) {
  const most = Number(header.dataset.points);
  if (points == null) return element("td", "", "–");
  const level = points >= most ? 4 : points > 0 ? 1 + Math.floor((3 * points) / most) : 0;
  return element("td", most ? `heat-${level}` : "", String(points));
}

function rowOf(student) {
  const opener = element("button", "link", student.who);
  opener.dataset.student = student.number;
  const heading = element("th", "", opener, ...student.tags.flatMap((tag) => [" ", element("span", "tag", tag)]));
  heading.scope = "row";
  return element("tr", "", heading, ...pointHeaders.map((header, at) => heatCell(student.points[at], header)));
}

function draw() {
  const wanted = byId("filter").value.trim().toLowerCase();
  const matching = students.filter((student) => student.words.includes(wanted));
  byId("students").tBodies[0].replaceChildren(...matching.slice(0, shown).map(rowOf));
  byId("count").textContent = `Showing ${Math.min(shown, matching.length)} of ${matching.length}.`;
  byId("more").hidden = matching.length <= shown;
}

function sortBy(header) {
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const column = pointHeaders.indexOf(header);
  const key = (student) => (column < 0 ? student.number : (student.points[column] ?? -1));
  students.sort((one, other) => sign * (key(one) - key(other)) || one.number - other.number);
  for (const each of [nameHeader, ...pointHeaders]) each.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  draw();
}

async function openReport(number) {
  const packed = byId("reports").textContent.split(" ", number + 1)[number];
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  // The grader's templates escaped everything in it.
  byId("report").innerHTML = await new Response(unpacked).text();
  const student = students.find((each) => each.number === number);
  byId("whose").textContent = `${student.who}: ${student.score ?? "no score"}`;
  const dialog = document.querySelector("dialog");
  dialog.showModal();
  dialog.scrollTop = 0;
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (!button) return;
  if (button.dataset.student) {
    openReport(Number(button.dataset.student));
  } else if (button.dataset.filter) {
    byId("filter").value = button.dataset.filter;
    byId("filter").focus();
    draw();
  } else if (button.id === "more") {
    shown += 5 * ROWS_AT_ONCE;
    draw();
  } else if (button.closest("#students thead")) {
    sortBy(button.parentElement);
  }
});
byId("filter").addEventListener("input", draw);
draw();
