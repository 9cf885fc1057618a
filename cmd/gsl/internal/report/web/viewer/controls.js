// Joins the buttons, lists and links to the view and the player.

function followControls(screen, view, player) {
  const {root} = screen;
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
  on("full", "click", () => document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen());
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

// offerFiles makes each file as its link is followed, from the picture of the size that it has on the screen.
function offerFiles(screen, view) {
  for (const link of screen.root.querySelectorAll("a[download]")) {
    link.addEventListener("click", () => {
      const [subject, format] = link.download.split(".");
      const [picture, pane] = subject === "timeline" ? [screen.timeline, ".timeline"] : [screen.stage, ".stage"];
      const {clientWidth, clientHeight} = screen.find(`${pane} canvas`);
      const legend = layLegend(view, clientWidth);
      const pen = new (format === "svg" ? SvgPen : PdfPen)(screen.theme, clientWidth, clientHeight + legend.height);
      pen.height = clientHeight;
      picture.draw(pen);
      pen.height += legend.height;
      legend.draw(pen, clientHeight);
      URL.revokeObjectURL(link.href);
      link.href = URL.createObjectURL(pen.file());
    });
  }
}

// shareZoom takes part in the zoom of all that shows time. The others follow once the window rests, so that they do not slow it.
function shareZoom(view) {
  const SOURCE = "viewer";
  let agreed = {from: view.from, until: view.until};
  let timer;
  const announce = () => {
    if (view.from === agreed.from && view.until === agreed.until) {
      return;
    }
    agreed = {from: view.from, until: view.until};
    const zoom = view.showsAll ? {from: null, until: null} : agreed;
    document.dispatchEvent(new CustomEvent("gsl:zoom", {detail: {...zoom, source: SOURCE}}));
  };

  view.addEventListener("window", () => {
    clearTimeout(timer);
    timer = setTimeout(announce, 150);
  });
  document.addEventListener("gsl:zoom", ({detail}) => {
    if (detail?.source !== SOURCE) {
      view.show(detail?.from ?? view.trace.from, detail?.until ?? view.trace.until);
      agreed = {from: view.from, until: view.until};
    }
  });
}
