// All that shows the run's time shares one zoom, through the event gsl:zoom on the document.
// Its detail is {from, until, source}: seconds, or null for no zoom, and a name for the sender.

const report = JSON.parse(document.getElementById("page-data").textContent);
const zoomBar = document.getElementById("zoom");
let zoom = null; // or [from, until]

function rangeOf(chart) {
  return chart.x.shared && zoom ? zoom : [chart.x.low, chart.x.high];
}

function announceZoom(from, until) {
  document.dispatchEvent(new CustomEvent("gsl:zoom", {detail: {from, until, source: "charts"}}));
}

// zoomTo keeps within the run, and stops before times can no longer be told apart.
function zoomTo(from, until) {
  const length = Math.max(until - from, 1e-9 * until);
  if (length >= report.end * (1 - 1e-9)) return announceZoom(0, report.end);
  const start = clamp(from, 0, report.end - length);
  announceZoom(start, start + length);
}

// changeZoom does what a button or a key asks for. The time in focus keeps its place.
function changeZoom(action, [from, until], focus = (from + until) / 2) {
  const stretch = factor => zoomTo(focus - factor * (focus - from), focus + factor * (until - focus));
  const shift = share => zoomTo(from + share * (until - from), until + share * (until - from));
  const actions = {
    in: () => stretch(0.5),
    out: () => stretch(2),
    earlier: () => shift(-0.25),
    later: () => shift(0.25),
    reset: () => announceZoom(null, null),
  };
  actions[action]();
}

function showZoom() {
  const step = zoom && (zoom[1] - zoom[0]) / 100;
  zoomBar.querySelector("output").value = zoom ? `${timeText(zoom[0], step)} to ${timeText(zoom[1], step)}` : "No zoom";
}

// startZoom is given what to do after each change, whoever made it.
function startZoom(changed) {
  document.addEventListener("gsl:zoom", ({detail}) => {
    zoom = detail && detail.until > detail.from ? [detail.from, detail.until] : null;
    showZoom();
    changed();
  });
  for (const button of zoomBar.querySelectorAll("button")) {
    button.addEventListener("click", () => changeZoom(button.name, zoom ?? [0, report.end]));
  }
  showZoom();
  zoomBar.hidden = false;
}

