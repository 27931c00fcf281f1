// Puts the report together.

function addSection(title, ...contents) {
  byId("details").append(html("section", {}, html("h2", {}, title), ...contents));
}

function showHeading() {
  document.title = `Clockhand: ${shorten(report.title, 80)}`;
  byId("title").textContent = report.title;
  byId("subtitle").textContent = report.subtitle;
  byId("figures").append(...report.figures.map(([name, value]) =>
    html("div", {}, html("dt", {}, name), html("dd", {}, value))));
  byId("problem").hidden = !report.problem;
  byId("problem").textContent = `This is what was seen of a run cut short: ${report.problem}`;
  byId("clock-notes").append(...paragraphs(report.clockNotes));
}

function showProcesses({heads, rows, total}) {
  const row = (tag, cells) => html("tr", {}, ...cells.map(cell => html(tag, {}, cell)));
  const more = `Summarised: these are the first ${rows.length} of ${figure(total)}; --json lists all.`;
  addSection("Processes",
    html("div", {class: "table", tabindex: 0},
         html("table", {}, row("th", heads), ...rows.map(cells => row("td", cells)))),
    html("div", {class: "notes"}, ...paragraphs(total > rows.length ? [more] : [])));
}

function showDetails() {
  if (report.processes?.total)
    showProcesses(report.processes);
  const options = Object.entries(report.options).filter(([, value]) => (value ?? false) !== false)
    .map(([key, value]) => `--${key.replaceAll("_", "-")}${value === true ? "" : ` ${value}`}`);
  for (const [title, text] of [...report.texts, ["Settings", options.join("  ")]])
    if (text)
      addSection(title, html("pre", {tabindex: 0}, text));
}

showHeading();
showDetails();
const charts = makeCharts();
const drawCharts = () => charts.forEach(chart => chart.draw());
drawCharts();
addEventListener("resize", drawCharts);

if (steps.length) {
  const stepper = new Stepper(step => charts.forEach(chart => chart.pointAt(step.time)));
  charts.forEach(chart => chart.onPick = at => stepper.goToNearest("time", at));
} else {
  byId("clock").replaceChildren(byId("clock-title"), "There is no fault to show. ",
                                ...report.clockNotes.filter(note => note.startsWith("As asked")));
}
