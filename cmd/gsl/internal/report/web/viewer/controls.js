// Joins the buttons, lists and sliders to the view and the player.

function followControls(screen, view, player) {
  const trace = view.trace;
  const control = name => screen.find(`[name=${name}]`);
  const on = (name, type, act) => control(name).addEventListener(type, event => act(event.target));
  const arranges = (name, field) => {
    control(name).value = view[field];
    on(name, "input", ({value}) => {
      view[field] = value;
      view.arrange();
    });
  };

  arranges("rows", "rowsBy");
  arranges("colour", "colourBy");
  arranges("filter", "filter");
  on("colour", "input", () => fillLegend(screen.find(".legend"), view));
  on("in", "click", () => view.zoom(2));
  on("out", "click", () => view.zoom(1 / 2));
  on("whole", "click", () => view.showAll());
  on("full", "click", () => document.fullscreenElement ? document.exitFullscreen() : screen.root.requestFullscreen());
  on("scroll", "input", ({valueAsNumber}) => {
    view.firstTrack = valueAsNumber;
    view.pan(0);
  });
  on("time", "input", ({value, max}) => view.seek(trace.from + (trace.until - trace.from) * value / max));
  on("play", "click", () => player.toggle());
  on("speed", "input", ({value}) => player.speed = Number(value));
  on("slow", "input", ({checked}) => player.slowsDown = checked);
  player.addEventListener("change", () => control("play").textContent = player.playing ? "Pause" : "Play");
  screen.find(".panes").addEventListener("pointerleave", event => {
    if (event.pointerType !== "touch") {
      view.point(null);
    }
  });

  control("rows").parentElement.hidden = trace.hosts.length === 0;
  control("colour").parentElement.hidden = trace.states.count === 0;
  control("slow").parentElement.hidden = trace.messages.count === 0;
  control("full").hidden = !document.fullscreenEnabled;
}
