// What each chart shows. Counts and times come as running totals, at the end of each column.

const USED = 1, EVICTED = 2, FAULTED = 4;
const GROUP = Math.ceil(COLUMNS / 128);  // columns to a point of a rate
const PAGES_HEIGHT = 220, MOST_BOLD_CELLS = 10000;

const sum = values => values.reduce((total, value) => total + value, 0);
const greatest = values => values.reduce((most, value) => Math.max(most, value), 0);
const cellCount = lane => sum(lane.cells.map(row => row.length));

// How fast TOTALS grow in each group of columns, times SCALE.
function rates(totals, scale) {
  return Array.from({length: Math.ceil(COLUMNS / GROUP)}, (_, index) => {
    const first = index * GROUP, end = Math.min(first + GROUP, COLUMNS);
    const span = columnStart(end) - columnStart(first);
    return span > 0 ? scale * (totals[end - 1] - (totals[first - 1] ?? 0)) / span : 0;
  });
}

const inGroup = (values, column) => figure(values[Math.floor(column / GROUP)]);

// A menu of lanes, or nothing if there is no choice. It redraws CHART() when it changes.
function laneMenu(label, lanes, chosen, chart) {
  const menu = html("select", {"aria-label": label},
                    ...lanes.map(lane => html("option", {}, shorten(lane.name, 60))));
  menu.selectedIndex = chosen;
  menu.hidden = lanes.length < 2;
  menu.onchange = () => chart().draw();
  return menu;
}

// With a column to each reference, a page is resident from each fault to the next eviction.
function paintResidence(chart, lane, middle, height) {
  const style = colour("sky");
  lane.cells.forEach((cells, row) => cells.forEach((cell, index) => {
    const [from, to] = [cell, cells[index + 1]].map(each => each ? (each >> 3) + 0.5 : time.end);
    if (cell & FAULTED)
      chart.box(style, chart.x(from), middle(row) - height / 2, chart.x(to) - chart.x(from), height);
  }));
  chart.boxKey("resident", style);
}

// Marks that touch are joined, since a long run has a million of them.
function spans(centres, width) {
  const joined = [];
  for (const x of centres) {
    if (joined.at(-1)?.[1] >= x - width / 2)
      joined.at(-1)[1] = x + width / 2;
    else
      joined.push([x - width / 2, x + width / 2]);
  }
  return joined;
}

function paintPages(chart, lane) {
  const rowHeight = PAGES_HEIGHT / Math.max(lane.rows.length, 1);
  const columnWidth = chart.x(time.width) - chart.x(0);
  const middle = row => MARGIN.top + PAGES_HEIGHT - (row + 0.5) * rowHeight;
  const centre = cell => chart.x(Math.min(((cell >> 3) + 0.5) * time.width, time.end));
  const least = cellCount(lane) < MOST_BOLD_CELLS ? 3 : 1.6;
  const size = clamp(rowHeight - 1, least, 14), width = clamp(columnWidth - 1, Math.min(size, 4), 14);
  const layers = [[USED, "found used", "sky", 1], [EVICTED, "evicted", "orange", 0.4],
                  [FAULTED, "fault", "ink", 1]];
  const every = Math.ceil(22 / rowHeight);
  lane.rows.forEach((name, row) => row % every || chart.rowLabel(name, middle(row)));
  if (time.hasEvictions && time.width === 1 && time.pagesInRow === 1)
    paintResidence(chart, lane, middle, size);
  for (const [mark, text, shade, share] of layers.slice(IS_KERNEL ? 0 : time.hasEvictions ? 1 : 2)) {
    const style = colour(shade), height = Math.max(size * share, least * 0.7, 1.6);
    lane.cells.forEach((cells, row) => {
      for (const [from, to] of spans(cells.filter(cell => cell & mark).map(centre), width))
        chart.box(style, from, middle(row) - height / 2, to - from, height);
    });
    chart.boxKey(text, style, 10, 10 * share);
  }
}

function pagesChart() {
  const weights = time.lanes.map(lane => lane.isMinor ? 0 : 1 + cellCount(lane));
  const control = laneMenu("Whose pages", time.lanes, weights.indexOf(greatest(weights)), () => chart);
  const lane = () => time.lanes[control.selectedIndex] ?? {rows: [], cells: []};
  const count = (column, mark) =>
    figure(lane().cells.filter(row => row.some(cell => cell >> 3 === column && cell & mark)).length);
  const chart = new Chart({
    title: "Pages", height: PAGES_HEIGHT, isWide: true, control,
    paint: () => paintPages(chart, lane()),
    read: column => `faults in ${count(column, FAULTED)} of ${counted(lane().rows.length, "row")}` +
      (IS_KERNEL || time.hasEvictions ? `, and evictions in ${count(column, EVICTED)}` : ""),
  });
  return chart;
}

function setsChart() {
  const total = key => time.faults.map((_, column) => sum(time.lanes.map(lane => lane[key][column])));
  const lanes = IS_KERNEL
    ? [{name: "all together", resident: total("resident"), workingSet: total("workingSet"),
        claim: time.allClaims},
       ...time.lanes]
    : [{name: "all", resident: time.resident}];
  const control = laneMenu("Whose sets", lanes, 0, () => chart);
  const lane = () => lanes[control.selectedIndex];
  const chart = new Chart({
    title: IS_KERNEL ? "Sets of pages" : "Resident set", height: 130, control,
    paint() {
      const {resident, workingSet, claim} = lane();
      chart.valueAxis(greatest([...resident, ...workingSet ?? [], ...claim ?? []]), {least: 1});
      chart.area("resident", resident, colour("sky"));
      if (workingSet)
        chart.line("working set", workingSet, colour("ink"));
      if (claim?.some(Boolean))
        chart.line("claim", claim, colour("orange"));
    },
    read: column => `${counted(lane().resident[column], "page")} resident` +
      (IS_KERNEL ? `, ${figure(lane().workingSet[column])} in the working set, and ` +
        `${figure(lane().claim[column])} claimed` : ""),
  });
  return chart;
}

function faultsChart() {
  const [scale, per] = IS_KERNEL ? [1000, "a second"] : [100, "per 100 references"];
  const faults = rates(time.faults, scale), writes = rates(time.swapOuts, scale);
  const reads = time.swapIns && rates(time.swapIns, scale);
  return new Chart({
    title: `Faults ${per}`, height: 130,
    paint(chart) {
      chart.valueAxis(greatest([...faults, ...writes, ...reads ?? []]));
      chart.area("faults", faults, colour("sky"), GROUP);
      if (reads)
        chart.line("swap-ins", reads, colour("ink"), {group: GROUP});
      chart.line(IS_KERNEL ? "swap-outs" : "writes", writes, colour("rust"),
                 {group: GROUP, dash: [4, 3]});
    },
    read: column => `the rate here, ${per}: faults ${inGroup(faults, column)}, ` +
                    `writes ${inGroup(writes, column)}`,
  });
}

function cpuChart() {
  const busy = rates(time.idle, 100).map(idle => clamp(100 - idle, 0, 100));
  const user = rates(time.user, 100).map((value, index) => Math.min(value, busy[index]));
  const kernel = busy.map((value, index) => value - user[index]);
  return new Chart({
    title: "CPU use", height: 130,
    paint(chart) {
      chart.valueAxis(100, {suffix: "%"});
      chart.area("kernel, on top", busy, colour("orange"), GROUP);
      chart.area("programs", user, colour("blue"), GROUP);
    },
    read: column => `programs ${inGroup(user, column)}%, the kernel ${inGroup(kernel, column)}%, ` +
                    "and the rest idle",
  });
}

function suspensionsChart() {
  const lanes = time.lanes.filter(lane => lane.suspensions.at(-1) > 0);
  const isSuspended = (lane, column) =>
    lane.suspended[column] || lane.suspensions[column] > (lane.suspensions[column - 1] ?? 0);
  const height = Math.max(130, 15 * lanes.length), rowHeight = Math.min(height / lanes.length, 34);
  return new Chart({
    title: "Suspensions", height,
    paint(chart) {
      chart.cursor.hidden = !lanes.length;
      if (!lanes.length)
        return chart.label("No process was suspended.", chart.x(time.end / 2), height / 2, "center");
      const style = colour("blue");
      lanes.forEach((lane, row) => {
        const y = MARGIN.top + row * rowHeight;
        chart.rowLabel(lane.name.split(" (")[0], y + rowHeight / 2);
        chart.box(colour("rule"), MARGIN.left, y + rowHeight / 2, chart.width, 1);
        for (let column = 0; column < COLUMNS; column++) {
          const [from, to] = [column, column + 1].map(each => Math.round(chart.x(columnStart(each))));
          if (isSuspended(lane, column))
            chart.box(style, from, y + rowHeight / 5, Math.max(to - from, 1), rowHeight * 3 / 5);
        }
      });
      chart.boxKey("suspended", style);
    },
    read: column => `${sum(lanes.map(lane => lane.suspended[column]))} suspended`,
  });
}

function chartNotes() {
  const span = columns => `${figure(time.width * columns)} ${time.unit}`;
  const notes = ["The dashed line is where the clock stands. A click on a chart moves it there. " +
                 "Only pages that were touched have rows."];
  if (IS_KERNEL || time.width > 1)
    notes.push(`Summarised: a column of the charts stands for ${span(1)}, and sets are measured ` +
               `at its end. Rates are means over ${span(GROUP)}.`);
  if (time.pagesInRow > 1)
    notes.push(`Summarised: a row stands for up to ${figure(time.pagesInRow)} neighbouring pages.`);
  return [...notes, ...time.notes];
}

function makeCharts() {
  byId("chart-notes").append(...paragraphs(chartNotes()));
  return [pagesChart(), setsChart(), faultsChart(),
          ...IS_KERNEL ? [cpuChart(), suspensionsChart()] : []];
}
