// Puts a live chart in the place of each picture that has one. live.go describes the data.

function unpackChart(data, figure) {
  const chart = {lines: [], shapes: [], cursor: null, ...data};
  for (const line of chart.lines) {
    line.points ??= [];
    line.steps = line.stairs?.flatMap(stepsOf);
  }
  const titles = figure.querySelectorAll(".picture path > title");
  chart.shapes.filter(shape => shape.titled).forEach((shape, i) => shape.facts = titles[i].textContent);
  return chart;
}

function redraw(chart) {
  draw(chart);
  if (chart.marker) showReading(chart);
}

function startChart(data, figure) {
  const chart = unpackChart(data, figure);
  const body = addHTML(figure, "div", "");
  const key = addHTML(body, "div", "key");
  for (const line of chart.lines.filter(({name}) => name)) addEntry(key, line.name, line);

  const live = addHTML(body, "div", "live");
  const label = `${figure.querySelector("b").textContent}. The arrow keys read its values.`;
  chart.plot = addSVG(live, "svg", {class: "plot", tabindex: 0, role: "application", "aria-label": label});
  chart.readout = addHTML(live, "div", "readout");
  chart.readout.role = "status";
  followPointer(chart);
  followKeys(chart);
  return chart;
}

const figures = document.querySelectorAll(".charts > figure");
const charts = (report.charts ?? []).flatMap((data, i) => data ? [startChart(data, figures[i])] : []);
const chartsOverTime = charts.filter(chart => chart.x.shared);

charts.forEach(redraw);
addEventListener("resize", () => charts.forEach(redraw));
addEventListener("toggle", () => charts.forEach(redraw), {capture: true});
matchMedia("print").addEventListener("change", () => charts.forEach(redraw));
if (chartsOverTime.length > 0) startZoom(() => chartsOverTime.forEach(redraw));
