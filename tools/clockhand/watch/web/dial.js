// Draws one step's ring, and moves the hand round it. A place is counted from the hand's start.

const R = 1, M = 2;
const OUTER = 218, HUB = 74;
const MOST_WITH_NAMES = 72, MOST_WITH_BITS = 12;
const MS_PER_PAGE = 260, LONGEST_SWEEP_MS = 1300, VICTIM_MS = 550;

function point(radius, degrees) {
  const angle = degrees * Math.PI / 180;
  return [radius * Math.sin(angle), -radius * Math.cos(angle)];
}

function sector(inner, outer, from, to) {
  to = Math.min(to, from + 359.99);
  const large = +(to - from > 180);
  return `M${point(outer, from)}A${outer},${outer} 0 ${large} 1 ${point(outer, to)}` +
         `L${point(inner, to)}A${inner},${inner} 0 ${large} 0 ${point(inner, from)}Z`;
}

class Dial {
  constructor(step) {
    const {size, pages} = step.dial;
    this.step = step;
    this.count = pages.length;
    this.isWhole = pages.length === size;
    this.span = (this.isWhole ? 360 : 340) / Math.max(this.count, 1);
    this.inner = this.count > MOST_WITH_NAMES ? 172 : 150;
    this.sweepMs = Math.min(step.visits.length * MS_PER_PAGE, LONGEST_SWEEP_MS);
    this.duration = step.victim ? this.sweepMs + 2 * VICTIM_MS : 0;

    this.pages = pages.map((_, place) => this.makePage(place));
    this.trail = svg("path", {class: "trail"});
    this.hand = svg("path", {class: "hand", d: `M-7,0L0,${14 - this.inner}L7,0Z`});
    this.badge = svg("g");
    this.words = svg("g");
    byId("dial").replaceChildren(...this.pages.map(page => page.group), this.trail, this.badge,
                                 this.hand, svg("circle", {class: "hub", r: HUB}), this.words);
    byId("dial").setAttribute("aria-label", step.dial.name);
  }

  angle(place) {
    return (place - this.step.dial.top) * this.span;
  }

  makePage(place) {
    const angle = this.angle(place), half = this.span / 2;
    const [cx, cy] = point(this.inner - 7, angle);
    const page = {label: svg("text"), bits: svg("text"), tip: svg("title")};
    page.group = svg("g", {}, page.tip,
      svg("path", {d: sector(this.inner, OUTER, angle - half, angle + half),
                   "stroke-width": clamp(this.span / 4, 0.3, 3)}),
      svg("circle", {cx, cy, r: clamp(this.span * 0.9, 1, 3.5)}));
    const [x, y] = point((this.inner + OUTER) / 2, angle);
    if (this.count <= MOST_WITH_BITS) {
      page.group.append(fill(page.label, {x, y: y - 8}, []),
                        fill(page.bits, {x, y: y + 13, "font-size": 11}, []));
    } else if (this.count <= MOST_WITH_NAMES) {
      const turn = (angle % 180 + 180) % 180 - 90;  // along the radius, never upside down
      page.group.append(fill(page.label, {transform: `translate(${x},${y}) rotate(${turn})`}, []));
    }
    return page;
  }

  paintPage(page, {name, bits, why, isVictim}) {
    const label = shorten(name.replace(":0x", ":"), 9), bitsText = `R=${bits & R} M=${bits >> 1}`;
    const classes = ["page", bits & R && "referenced", bits & M && "modified", isVictim && "victim"];
    page.group.setAttribute("class", classes.filter(Boolean).join(" "));
    page.label.setAttribute("font-size",
                            Math.min(22, this.span * 2.4, 90 / Math.max(label.length, 1)));
    page.label.textContent = label;
    page.bits.textContent = bitsText;
    page.tip.textContent = `${name}: ${bitsText}${why ? `; the hand found ${why}` : ""}`;
  }

  // Every page, once the hand has made DONE of its visits.
  pagesAfter(done) {
    const {dial, visits, reasons, cleared, victim} = this.step;
    const pages = dial.pages.map((name, place) => ({name, bits: +dial.bits[place]}));
    const set = (place, values) => pages[place] && Object.assign(pages[place], values);
    if (victim)
      set(victim[0], {bits: victim[2]});
    for (const place of cleared)
      set(place, {bits: pages[place]?.bits | R});
    for (const [place, bits] of [...visits].reverse())
      set(place, {bits});
    for (const [place, bits, wasCleared, reason] of visits.slice(0, done))
      set(place, {bits: wasCleared ? bits & ~R : bits, why: reasons[reason]});
    if (done > visits.length)
      for (const place of cleared)
        set(place, {bits: pages[place]?.bits & ~R});
    return pages;
  }

  mark(place, kind, sign) {
    if (!this.pages[place])
      return;
    const [x, y] = point(OUTER + 17, this.angle(place));
    this.badge.append(svg("g", {class: `badge ${kind}`, transform: `translate(${x},${y})`},
                          svg("circle", {r: 12}), svg("text", {}, sign)));
  }

  say(outcomes) {
    const {name, size} = this.step.dial;
    const extent = this.isWhole ? `${figure(size)} page${size === 1 ? "" : "s"}`
                 : this.count ? `${figure(this.count)} of ${figure(size)} pages` : "too many to show";
    const rows = [["caption", shorten(name.replace(/^the (ring of )?(the )?/, ""), 17)],
                  ...outcomes.map(text => ["outcome", shorten(text, 15)]), ["caption", extent]];
    this.words.replaceChildren(...rows.map(([kind, text], row) =>
      svg("text", {class: kind, y: (row - (rows.length - 1) / 2) * 22}, text)));
  }

  pointAt(place) {
    const isShown = place !== null && (this.isWhole || place < this.count) && this.count > 0;
    this.hand.setAttribute("visibility", report.hasHand && isShown ? "visible" : "hidden");
    this.hand.setAttribute("transform", `rotate(${this.angle(place)})`);
  }

  // The picture as it is MS into the step: the sweep, then the victim, then the new page.
  show(ms) {
    const {visits, passed, victim, loaded} = this.step;
    const moved = ms >= this.sweepMs ? passed : visits.length * ms / this.sweepMs;
    const isChosen = victim && ms >= this.sweepMs + VICTIM_MS / 2;
    const isOver = ms >= this.duration;
    const pages = this.pagesAfter(isChosen ? Infinity : Math.floor(moved)), outcomes = [];

    this.badge.replaceChildren();
    if (isChosen) {
      outcomes.push(`× ${victim[1]}`);
      Object.assign(pages[victim[0]] ?? {}, {bits: victim[2], isVictim: true});
    }
    if (loaded && isOver) {
      outcomes.push(`+ ${loaded[1]}`);
      Object.assign(pages[loaded[0]] ?? {}, {name: loaded[1], bits: loaded[2], why: null});
      this.mark(loaded[0], "loaded", "+");
    } else if (isChosen) {
      this.mark(victim[0], "victim", "×");
    }
    pages.forEach((page, place) => this.paintPage(this.pages[place], page));

    const start = this.angle(-0.5), reach = Math.min(moved, this.count) * this.span;
    this.trail.setAttribute("d", moved ? sector(OUTER + 3, OUTER + 10, start, start + reach) : "");
    // The hand comes to rest one past its victim.
    this.pointAt(!isChosen ? moved : victim[0] === null ? null : victim[0] + isOver);
    this.say(outcomes);
  }
}
