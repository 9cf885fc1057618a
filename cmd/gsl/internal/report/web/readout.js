// The readout says what lies under a chart's cursor. A reading is its entries, each a text with its line, and the path that marks the place.

function showReading(chart) {
  const reading = chart.cursor && read(chart, chart.cursor);
  chart.readout.replaceChildren();
  chart.marker.setAttribute("d", reading?.marker ?? "");
  if (!reading) return;

  for (const entry of reading.entries) addEntry(chart.readout, ...entry);
  const {offsetWidth: width, offsetHeight: height} = chart.readout;
  const room = chart.plot.clientWidth;
  const left = chart.cursor.x < room / 2 ? chart.cursor.x + 14 : chart.cursor.x - 14 - width;
  const top = chart.cursor.y - 10 - height;
  chart.readout.style.left = `${clamp(left, 0, room - width)}px`;
  chart.readout.style.top = `${top < 0 ? chart.cursor.y + 20 : top}px`;
}

function read(chart, cursor) {
  if (chart.shapes.length > 0) return readBoxes(chart, cursor);
  if (chart.lines.some(line => line.shown)) return readSteps(chart, cursor);
  if (hasStyle(chart, "rising")) return readShares(chart, cursor);
  return readPoints(chart, cursor);
}

function hasStyle(chart, style) {
  return chart.lines.some(line => line.style.includes(style));
}

function upright({up}, x) {
  return `M${x} ${up.start}V${up.end}`;
}

function entryOf(chart, line, text) {
  return [`${line.name || chart.y.name}: ${text}`, line];
}

function readSteps(chart, cursor) {
  const time = chart.across.value(cursor.x);
  const entries = [];
  for (const line of chart.lines) {
    const step = line.shown?.find(({from, to}) => from <= time && time <= to);
    if (!step) continue;
    const length = step.to - step.from;
    if (entries.length === 0) entries.push([`${timeText(step.from, length)} to ${timeText(step.to, length)}`]);
    entries.push(entryOf(chart, line, step.value === null ? "none" : valueText(chart.y, step.value)));
  }
  return {entries, marker: upright(chart, cursor.x)};
}

function readShares(chart, cursor) {
  const x = chart.across.value(cursor.x);
  const entries = chart.lines.map(line => {
    const share = line.points.findLast(point => point[0] <= x)?.[1] ?? 0;
    return entryOf(chart, line, valueText(chart.y, share, 3));
  });
  return {entries: [[`${chart.x.name}: ${valueText(chart.x, x, 3)}`], ...entries], marker: upright(chart, cursor.x)};
}

// spotsOf returns the points that are shown, with their pixels.
function spotsOf(chart) {
  return chart.lines.flatMap(line => shownPoints(chart, line).map(point => ({line, point, x: chart.across.pixel(point[0]), y: chart.up.pixel(point[1])})));
}

function nearest(all, distance) {
  return all.reduce((best, one) => distance(one) < distance(best) ? one : best, all[0]);
}

function readPoints(chart, cursor) {
  const spot = nearest(spotsOf(chart), ({x, y}) => Math.hypot(x - cursor.x, y - cursor.y));
  if (!spot) return null;

  const [x, y, half] = spot.point;
  const marker = `M${spot.x - 6} ${spot.y}a6 6 0 0 0 12 0a6 6 0 0 0 -12 0`;
  if (chart.y.names) return {entries: [[valueText(chart.y, y)], entryOf(chart, spot.line, valueText(chart.x, x))], marker};
  const interval = half > 0 ? ` ± ${valueText(chart.y, half, 2)}` : "";
  return {entries: [[`${chart.x.name}: ${valueText(chart.x, x, 7)}`], entryOf(chart, spot.line, valueText(chart.y, y) + interval)], marker};
}

function readBoxes(chart, cursor) {
  const reach = 8;
  const boxes = chart.shapes.flatMap(shape => shownBoxes(chart, shape).map(box => ({shape, box, pixels: pixelsOf(chart, shape, box)})));
  const distance = ({pixels: [left, right, bottom, top]}) => Math.hypot(cursor.x - clamp(cursor.x, left, right), cursor.y - clamp(cursor.y, top, bottom));
  const found = nearest(boxes, distance);
  if (!found || distance(found) > reach) return {entries: [], marker: `M${cursor.x - 5} ${cursor.y}h10m-5 -5v10`};

  const {shape, box: [from, to, low, high], pixels} = found;
  const marker = boxPath(...pixels);
  if (shape.facts) return {entries: [[shape.facts]], marker};

  const line = chart.lines.find(({colour}) => colour === shape.colour);
  if (chart.x.shared) return {entries: [[`${valueText(chart.x, from)} to ${valueText(chart.x, to)}`], [line.name, line]], marker};
  return {entries: [[valueText(chart.y, (low + high) / 2)], [`${line.name || chart.x.name}: ${valueText(chart.x, to)}`, line]], marker};
}

