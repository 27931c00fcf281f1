// Steps through the faults, from buttons and from the keyboard.

const PAUSE_MS = 700;

class Stepper {
  constructor(onStep) {
    this.onStep = onStep;
    this.index = 0;
    this.isPlaying = false;
    byId("slider").max = steps.length - 1;
    byId("slider").oninput = event => this.go(+event.target.value, false);
    byId("number").onchange = event => this.goToNearest("number", +event.target.value);
    const actions = {
      back: () => this.go(this.index - 1),
      next: () => this.go(this.index + 1),
      "next-victim": () => this.go(this.nextVictim(this.index + 1)),
      play: () => this.play(!this.isPlaying),
    };
    for (const [id, action] of Object.entries(actions))
      byId(id).onclick = action;
    this.keys = {
      ArrowLeft: actions.back, ArrowRight: actions.next, v: actions["next-victim"], p: actions.play,
      r: () => this.go(this.index), "[": () => this.go(0), "]": () => this.go(steps.length - 1),
    };
    document.addEventListener("keydown", event => this.takeKey(event));
    this.go(this.nextVictim(0), false);
  }

  takeKey(event) {
    const action = this.keys[event.key] ?? this.keys[event.key.toLowerCase()];
    if (!action || event.altKey || event.ctrlKey || event.metaKey || event.defaultPrevented ||
        event.target.matches("#number, select"))
      return;
    event.preventDefault();
    action();
  }

  nextVictim(from) {
    const found = steps.findIndex((step, index) => index >= from && step.victim);
    return found < 0 ? this.index : found;
  }

  goToNearest(key, value) {
    const distance = index => Math.abs(steps[index][key] - value);
    this.go(steps.reduce((best, _, index) => distance(index) < distance(best) ? index : best, 0));
  }

  play(isPlaying) {
    this.isPlaying = isPlaying;
    byId("play-label").textContent = isPlaying ? "Pause" : "Play";
    byId("story").setAttribute("aria-live", isPlaying ? "off" : "polite");
    clearTimeout(this.timer);
    if (isPlaying)
      this.go(this.index + 1);
  }

  tell(step) {
    byId("slider").value = this.index;
    byId("slider").setAttribute("aria-valuetext", step.heading);
    byId("number").value = step.number;
    byId("heading").textContent = step.heading;
    byId("touch").textContent = step.title;
    byId("lines").replaceChildren(...step.lines.flatMap(([name, text]) => {
      const kind = {class: name || "detail"};
      return [html("dt", kind, name), html("dd", kind, text)];
    }));
  }

  go(index, isAnimated = !matchMedia("(prefers-reduced-motion: reduce)").matches) {
    cancelAnimationFrame(this.frame);
    clearTimeout(this.timer);
    this.index = clamp(index, 0, steps.length - 1);
    const step = steps[this.index], dial = new Dial(step), began = performance.now();
    this.tell(step);
    this.onStep(step);
    const draw = () => {
      const ms = isAnimated ? performance.now() - began : Infinity;
      dial.show(ms);
      byId("dial").setAttribute("aria-busy", ms < dial.duration);
      if (ms < dial.duration)
        this.frame = requestAnimationFrame(draw);
      else if (this.isPlaying)
        this.timer = setTimeout(() => this.play(this.index < steps.length - 1), PAUSE_MS);
    };
    draw();
  }
}
