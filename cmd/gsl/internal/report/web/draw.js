// Draws a chart into its plot, at the size of the screen. A user's text only ever becomes a text node.

const letterWidth = 6.8;

function addSVG(parent, tag, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

function addHTML(parent, tag, className) {
  return parent.appendChild(Object.assign(document.createElement(tag), {className}));
}

// addEntry adds a line of a key or of a readout, with a swatch if it is about a line of the chart.
function addEntry(parent, text, line) {
  const entry = addHTML(parent, "div", "");
  if (line) addHTML(entry, "span", `swatch ${line.style.join(" ")}`).style.color = line.colour;
  entry.append(text);
}

function shortened(text, pixels) {
  const most = Math.max(3, Math.floor(pixels / letterWidth));
  const letters = [...text];
  return letters.length > most ? letters.slice(0, most - 1).join("") + "…" : text;
}

function draw(chart) {
  const width = chart.plot.getBoundingClientRect().width;
  if (width === 0) return;
  const height = Math.round(chart.height * (chart.y.names ? 1.15 : clamp(width / 600, 1.05, 1.4)));
  fitScales(chart, width, height);

  chart.plot.replaceChildren();
  chart.plot.setAttribute("viewBox", `0 0 ${width} ${height}`);
  drawWarmup(chart);
  drawAxes(chart);
  drawShapes(chart);
  for (const line of chart.lines) drawLine(chart, line);
  chart.selection = addSVG(chart.plot, "path", {class: "selection"});
  chart.marker = addSVG(chart.plot, "path", {class: "marker"});
}

// fitScales gives most charts the same left margin, so that their times line up.
function fitScales(chart, width, height) {
  const longestName = Math.max(0, ...(chart.y.names ?? []).map(name => name.length));
  const left = clamp(longestName * letterWidth + 12, 52, Math.max(52, width / 3));
  chart.across = new Scale(chart.x, ...rangeOf(chart), left, width - 14);
  for (const line of chart.lines) line.shown = line.steps && pooledSteps(line, chart.across);
  chart.up = new Scale(chart.y, ...heightsOf(chart), height - 38, chart.y.name ? 24 : 6);
}

// heightsOf makes room for the steps that are shown, since short ones reach further than long ones.
function heightsOf(chart) {
  const values = chart.lines.flatMap(line => line.shown ?? []).map(step => step.value ?? chart.y.low);
  if (values.length === 0 || chart.y.log) return [chart.y.low, chart.y.high];

  const rules = chart.lines.filter(line => line.style.includes("rule")).map(line => line.points[0][1]);
  const low = Math.min(0, ...values);
  const high = Math.max(0, ...values, ...rules);
  return high > low ? [1.05 * low, 1.05 * high] : [chart.y.low, chart.y.high];
}

function boxPath(left, right, bottom, top) {
  return `M${left} ${bottom}H${right}V${top}H${left}z`;
}

function drawWarmup({plot, x, across, up}) {
  const right = across.pixel(report.warmup);
  if (!x.shared || right < across.start + 2) return;
  addSVG(plot, "path", {class: "warmup", d: boxPath(across.start, right, up.start, up.end)});
  addSVG(plot, "text", {x: 0, y: up.start + 33}, "warm-up shaded");
}

function drawAxes({plot, x, y, across, up, shapes}) {
  const longest = Math.max(...across.ticks(50).ticks.map(tick => tick.text.length));
  const below = across.ticks(Math.max(50, (longest + 2) * letterWidth));
  const beside = up.ticks(y.log ? 22 : 30);
  const room = x.names ? (across.end - across.start) / x.names.length : Infinity;
  let grid = "";
  for (const {at, text} of below.ticks) {
    addSVG(plot, "text", {x: across.pixel(at), y: up.start + 16, "text-anchor": "middle"}, shortened(text, room));
    if (!x.names) grid += `M${across.pixel(at)} ${up.start}V${up.end}`;
  }
  for (const {at, text} of beside.ticks) {
    addSVG(plot, "text", {x: across.start - 6, y: up.pixel(at) + 4, "text-anchor": "end"}, y.names ? shortened(text, across.start - 6) : text);
    if (!y.names || shapes.length === 0) grid += `M${across.start} ${up.pixel(at)}H${across.end}`;
  }

  addSVG(plot, "path", {class: "grid", d: grid});
  addSVG(plot, "path", {class: "frame", d: `M${across.start} ${up.end}V${up.start}H${across.end}`});
  addSVG(plot, "text", {x: (across.start + across.end) / 2, y: up.start + 33, "text-anchor": "middle"}, below.title);
  addSVG(plot, "text", {x: 0, y: 14}, beside.title);
}

// pixelsOf keeps a thin gap between large jobs, and gives small boxes enough width to be seen.
function pixelsOf({across, up}, shape, [from, to, low, high]) {
  const left = across.pixel(from);
  const bottom = up.pixel(low);
  const gap = length => shape.titled && length > 3 ? 0.6 : 0;
  const right = across.pixel(to) - gap(across.pixel(to) - left);
  const top = up.pixel(high) + gap(bottom - up.pixel(high));
  return [left, Math.max(right, left + 0.5), bottom, Math.min(top, bottom - 0.2)];
}

function shownBoxes(chart, shape) {
  return shape.boxes.filter(([from, to]) => to >= chart.across.low && from <= chart.across.high);
}

// drawShapes makes one path of each colour, since there may be ten thousand boxes.
function drawShapes(chart) {
  const paths = new Map();
  for (const shape of chart.shapes) {
    const path = shownBoxes(chart, shape).map(box => boxPath(...pixelsOf(chart, shape, box))).join("");
    paths.set(shape.colour, (paths.get(shape.colour) ?? "") + path);
  }
  for (const [colour, d] of paths) addSVG(chart.plot, "path", {d}).style.fill = colour;
}

// shownPoints keeps a 0 on a logarithmic axis only over time, where the caption says that it lies at the foot.
function shownPoints(chart, line) {
  if (line.style.includes("rule")) return [];
  const known = line.points.filter(([x, y]) => x !== null && y !== null);
  if (chart.x.shared) return known.filter(([x]) => chart.across.covers(x));
  return known.filter(([, y]) => y > 0 || !chart.y.log);
}

function drawLine(chart, line) {
  const {plot, across, up} = chart;
  const stroke = (d, kind) => addSVG(plot, "path", {d, class: `line ${kind}`}).style.setProperty("stroke", line.colour);
  const dashes = line.style.includes("dashed") ? "dashed" : "";
  if (line.shown) {
    stroke(stepsPath(chart, line.shown), dashes);
    stroke(stepsPath(chart, withoutNeighbours(line.shown)), "lone");
    return;
  }
  if (line.style.includes("rule")) {
    const level = line.points[0][1];
    if (level !== null) stroke(`M${across.start} ${up.pixel(level)}H${across.end}`, dashes);
    return;
  }

  const shown = new Set(shownPoints(chart, line));
  let joins = "", dots = "", intervals = "", pen = "M";
  for (const point of line.points) {
    if (!shown.has(point)) {
      pen = "M";
      continue;
    }
    const [x, y, half] = point;
    const spot = `${across.pixel(x)} ${up.pixel(y)}`;
    joins += pen + spot;
    dots += `M${spot}h0`;
    if (half > 0) intervals += `M${across.pixel(x) - 3} ${up.pixel(y - half)}h6h-3V${up.pixel(y + half)}h-3h6`;
    pen = "L";
  }
  if (line.style.includes("joined")) stroke(joins, dashes);
  if (line.style.includes("dotted")) stroke(dots, shown.size > 100 ? "lone" : "dots");
  if (intervals) stroke(intervals, "");
}

// withoutNeighbours keeps the values that no line joins, which would be too small to see.
function withoutNeighbours(steps) {
  const isEmpty = i => (steps[i]?.value ?? null) === null;
  return steps.map((step, i) => isEmpty(i - 1) && isEmpty(i + 1) ? step : {value: null});
}

// stepsPath joins the middles of narrow steps, and draws wide ones as the stairs that they are.
function stepsPath({across, up}, steps) {
  let path = "", pen = "M";
  for (const {from, to, value} of steps) {
    if (value === null) {
      pen = "M";
      continue;
    }
    const left = across.pixel(from);
    const right = across.pixel(to);
    path += right - left > 6 ? `${pen}${left} ${up.pixel(value)}H${right}` : `${pen}${(left + right) / 2} ${up.pixel(value)}h0`;
    pen = "L";
  }
  return path;
}

