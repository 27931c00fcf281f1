// One chart against time: its card, its axes, the clock's place on it and a reading of its values.

const time = report.charts;
const IS_KERNEL = time.unit === "ms";
const COLUMNS = time.faults.length;
const MARGIN = {left: 84, right: 14, top: 8, bottom: 24};
const [TIME_SCALE, TIME_UNIT] = IS_KERNEL && time.end >= 10000 ? [1000, "s"] : [1, time.unit];

const columnStart = column => Math.min(column * time.width, time.end);
const timeText = value => IS_KERNEL ? `${figure(value / TIME_SCALE)} ${TIME_UNIT}`
                                    : `reference ${figure(Math.ceil(value))}`;

// Round values from 0 to MOST, about COUNT of them.
function ticks(most, count, least = 0) {
  const rough = Math.max(most / count, least, 1e-9), power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough);
  return Array.from({length: Math.ceil(most / step - 1e-9) + 1}, (_, index) => index * step);
}

function sizeCanvas(canvas, width, height) {
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  canvas.style.height = `${height}px`;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}

class Chart {
  // PAINT(chart) draws it. READ(column) words its values there.
  constructor({title, height, isWide, paint, read, control}) {
    Object.assign(this, {height, paint, read, time: 0});
    this.canvas = html("canvas", {role: "img", "aria-label": `${title}, against time`});
    this.cursor = html("div", {class: "cursor"});
    this.legend = html("ul", {class: "legend"});
    this.reading = html("p", {class: "reading"});
    const plot = html("div", {class: "plot"}, this.canvas, this.cursor);
    byId("charts").append(html("section", {class: isWide ? "wide" : "narrow"},
      html("div", {class: "chart-head"}, html("h2", {}, title), control ?? "", this.legend),
      plot, this.reading));
    plot.onpointermove = event => this.showReading(this.timeAt(event));
    plot.onpointerleave = () => this.showReading(this.time);
    plot.onclick = event => this.onPick?.(this.timeAt(event));
  }

  x(value) {
    return MARGIN.left + this.width * value / (time.end || 1);
  }

  y(value) {
    return MARGIN.top + this.height * (1 - value / this.most);
  }

  timeAt(event) {
    const x = event.clientX - this.canvas.getBoundingClientRect().left;
    return clamp((x - MARGIN.left) / this.width, 0, 1) * time.end;
  }

  showReading(at) {
    const column = Math.min(Math.floor(at / time.width), COLUMNS - 1);
    this.reading.textContent = `At ${timeText(at)}: ${this.read(column)}`;
  }

  pointAt(at) {
    this.time = at;
    this.cursor.style.left = `${this.x(at) - 1}px`;
    this.showReading(at);
  }

  label(text, x, y, align) {
    Object.assign(this.pen, {fillStyle: colour("faint"), textAlign: align, textBaseline: "middle",
                             font: `12px ${getComputedStyle(document.body).fontFamily}`});
    this.pen.fillText(text, x, y);
  }

  rowLabel(text, y) {
    this.label(shorten(text, 12), MARGIN.left - 7, y, "right");
  }

  box(style, x, y, width, height) {
    this.pen.fillStyle = style;
    this.pen.fillRect(x, y, width, height);
  }

  // Adds to the legend a sample, which DRAW(pen) makes in 22 by 12 pixels.
  key(text, draw) {
    const canvas = html("canvas");
    draw(sizeCanvas(canvas, 22, 12));
    this.legend.append(html("li", {}, canvas, text));
  }

  boxKey(text, style, width = 16, height = 12) {
    this.key(text, pen => {
      pen.fillStyle = style;
      pen.fillRect(22 - width, (12 - height) / 2, width, height);
    });
  }

  valueAxis(most, {suffix = "", least = 0} = {}) {
    const values = ticks(most || 1, 4, least);
    this.most = values.at(-1);
    for (const value of values) {
      this.box(colour("rule"), MARGIN.left, this.y(value), this.width, 1);
      this.rowLabel(figure(value) + suffix, this.y(value));
    }
  }

  // Each of VALUES holds for GROUP columns.
  trace(values, group) {
    this.pen.beginPath();
    values.forEach((value, index) => {
      this.pen.lineTo(this.x(columnStart(index * group)), this.y(value));
      this.pen.lineTo(this.x(columnStart((index + 1) * group)), this.y(value));
    });
  }

  line(text, values, style, {group = 1, dash = []} = {}) {
    const stroke = pen => {
      Object.assign(pen, {strokeStyle: style, lineWidth: 1.8, lineJoin: "round"}).setLineDash(dash);
      pen.stroke();
    };
    this.trace(values, group);
    stroke(this.pen);
    this.key(text, pen => {
      pen.moveTo(0, 6);
      pen.lineTo(22, 6);
      stroke(pen);
    });
  }

  area(text, values, style, group = 1) {
    this.trace(values, group);
    this.pen.lineTo(this.x(time.end), this.y(0));
    this.pen.lineTo(this.x(0), this.y(0));
    this.pen.fillStyle = style;
    this.pen.fill();
    this.boxKey(text, style);
  }

  draw() {
    const bottom = MARGIN.top + this.height, outerWidth = this.canvas.clientWidth;
    this.width = outerWidth - MARGIN.left - MARGIN.right;
    this.pen = sizeCanvas(this.canvas, outerWidth, bottom + MARGIN.bottom);
    this.legend.replaceChildren();
    this.paint(this);
    this.box(colour("faint"), MARGIN.left, bottom, this.width, 1);
    for (const value of ticks(time.end, this.width / 90, IS_KERNEL ? 0 : 1)) {
      const x = this.x(IS_KERNEL ? value : value - 0.5);  // a reference is the middle of its span
      if (value <= time.end && x >= MARGIN.left) {
        this.box(colour("faint"), x, bottom, 1, 4);
        this.label(figure(value / TIME_SCALE), x, bottom + 14,
                   x > outerWidth - 30 ? "right" : "center");
      }
    }
    this.label(TIME_UNIT, MARGIN.left - 14, bottom + 14, "right");
    this.pointAt(this.time);
  }
}
