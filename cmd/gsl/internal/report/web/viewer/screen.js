// Keeps the page in step with the view. It draws at most once in a frame, and only what has changed.

class Screen {
  constructor(root, view, timeline, stage) {
    this.root = root;
    this.view = view;
    this.timeline = timeline;
    this.stage = stage;
    this.theme = new Theme(root);
    this.stale = new Set();

    this.parts = [this.drawTimeline, this.drawOverview, this.drawCursor, this.drawStage];
    view.addEventListener("content", () => this.renew(...this.parts));
    view.addEventListener("window", () => this.renew(this.drawTimeline, this.drawCursor));
    view.addEventListener("cursor", () => this.renew(this.drawCursor, this.drawStage));
    view.addEventListener("pointed", () => this.showPointed());
    const resizing = new ResizeObserver(() => {
      view.point(null);
      this.renew(...this.parts);
    });
    resizing.observe(this.find(".panes"));
    matchMedia("screen and (prefers-color-scheme: dark)").addEventListener("change", () => {
      this.theme = new Theme(root);
      this.renew(...this.parts);
      this.draw(); // at once, since a page that is printed has no next frame
    });
    this.renew(...this.parts);
  }

  find(selector) {
    return this.root.querySelector(selector);
  }

  pen(pane) {
    return new CanvasPen(this.theme, this.find(`${pane} canvas`));
  }

  renew(...parts) {
    if (this.stale.size === 0) {
      requestAnimationFrame(() => this.draw());
    }
    parts.forEach(part => this.stale.add(part));
  }

  // draw does the timeline first, since the cursor goes by its frame.
  draw() {
    const parts = this.parts.filter(part => this.stale.has(part));
    this.stale.clear();
    parts.forEach(part => part.call(this));
  }

  showPointed() {
    const pointed = this.view.pointed;
    showFacts(this.find(".tip"), this.view.trace, pointed);
    const arrow = pointed?.tableName === "messages" ? pointed.index : NONE;
    if (arrow !== this.boldArrow) {
      this.boldArrow = arrow;
      this.renew(this.drawTimeline);
    }
  }

  drawTimeline() {
    const {from, until, span, trace} = this.view;
    this.timeline.draw(this.pen(".timeline"));
    const {first, visible, mostFirst} = this.timeline.frame;
    const scroll = this.find("[name=scroll]");
    scroll.hidden = mostFirst === 0;
    scroll.max = mostFirst;
    scroll.value = first;

    const whole = new Scale(trace.from, trace.until, 0, 100);
    const style = this.find(".window").style;
    style.left = `${whole.x(from)}%`;
    style.width = `${whole.x(until) - whole.x(from)}%`;

    const stretch = `${writeTime(from, span / 100)} to ${writeTime(until, span / 100)}`;
    const {arrows, total} = this.timeline.drawn;
    this.find(".shown").textContent = [
      this.view.showsAll ? `Showing ${stretch}` : `Showing ${stretch} of ${writeTime(trace.until)}`,
      mostFirst > 0 && `rows ${first + 1} to ${first + visible} of ${visible + mostFirst}`,
      arrows.length < total && `${arrows.length} of ${total} messages: zoom in for all`,
      arrows.length === total && total > 0 && `${total} ${total === 1 ? "message" : "messages"}`,
    ].filter(Boolean).join(", ");
  }

  drawOverview() {
    drawOverview(this.pen(".overview"), this.view);
  }

  drawCursor() {
    const {now, span, trace} = this.view;
    const cursor = this.find(".cursor");
    cursor.hidden = !this.view.holds(now);
    cursor.style.left = `${this.timeline.frame.scale.x(now)}px`;
    const slider = this.find("[name=time]");
    slider.value = slider.max * (now - trace.from) / (trace.until - trace.from);
    slider.ariaValueText = writeTime(now, span / 1000);
  }

  drawStage() {
    this.stage.draw(this.pen(".stage"));
  }
}
