// Draws the timeline's messages.

const MOST_ARROWS = 700;

// drawArrows returns those that it drew, and how many are in the window.
function drawArrows(pen, view, frame) {
  const inSight = view.traffic.series.map(series => view.traffic.within(series, view.from, view.until));
  const total = inSight.reduce((sum, items) => sum + items.length, 0);
  const seriesInSight = inSight.filter(items => items.length > 0).length;
  const most = total > MOST_ARROWS ? MOST_ARROWS / seriesInSight : Infinity;

  const arrows = [];
  view.traffic.series.forEach((series, at) => {
    const items = thinned(inSight[at], most);
    const crowded = inSight[at].length > frame.scale.right / 5;
    for (const index of items) {
      const points = arrowPoints(view, frame, index, series.lost);
      arrows.push({index, points, series, crowded, rare: inSight[at].length <= 24});
    }
  });
  for (const arrow of arrows) {
    drawArrow(pen, view, frame, arrow);
  }
  labelArrows(pen, view, frame, arrows);
  return {arrows, total};
}

// arrowPoints go from the edge of one bar to that of another. One that is lost stops short, and one with an end on no track is a stub.
function arrowPoints(view, frame, message, lost) {
  const from = view.tracks.end("from", message);
  const to = view.tracks.end("to", message);
  const gap = (frame.trackHeight - frame.barHeight) / 2;
  const stub = frame.barHeight / 2 + Math.max(6, gap);
  let fromY = from === NONE || from === to ? frame.middle(to) - stub : frame.middle(from);
  let toY = to === NONE ? frame.middle(from) + stub : frame.middle(to);

  const down = Math.sign(toY - fromY);
  if (from !== NONE && from !== to) {
    fromY += down * frame.barHeight / 2;
  }
  if (to !== NONE) {
    toY -= down * (frame.barHeight / 2 + (lost ? 0.6 * gap : 0));
  }
  const {start, end} = view.trace.messages;
  return cutTo(frame.scale, [frame.scale.x(start[message]), fromY, frame.scale.x(end[message]), toY]);
}

// cutTo ends a line a little outside the window, since one of a billion pixels is slow to draw.
function cutTo(scale, [fromX, fromY, toX, toY]) {
  if (fromX === toX) {
    return [fromX, fromY, toX, toY];
  }
  const at = x => [x, fromY + (toY - fromY) * (x - fromX) / (toX - fromX)];
  return [...at(Math.max(fromX, scale.left - 20)), ...at(Math.min(toX, scale.right + 40))];
}

function drawArrow(pen, view, frame, {index, points, series, crowded}) {
  const pointed = view.pointed?.tableName === "messages" && view.pointed.index === index;
  const width = pointed ? 3.5 : crowded ? 1 : frame.boldness;
  const faint = crowded && !pointed;
  pen.line(points, series.entry.colour, {width, dashed: series.lost && !faint, alpha: faint ? 0.45 : 1});
  if (series.lost) {
    pen.cross(points[2], points[3], faint ? 2.5 : 2 + 1.7 * width, faint ? 1 : 1.4 * width);
  } else if (!faint) {
    pen.head(points, 3 + 3.2 * width, series.entry.colour);
  }
}

// labelArrows names each burst of a rare kind once, the rarest first, beside where it starts.
function labelArrows(pen, view, frame, arrows) {
  const gap = frame.trackHeight - frame.barHeight;
  const size = frame.textSize - 1;
  if (view.keys.messages.entries.length < 2 || gap < size + 6) {
    return;
  }
  const lastX = new Map();
  for (const {index, points, series} of arrows.filter(arrow => arrow.rare && !arrow.series.lost).reverse()) {
    const [fromX, fromY, toX, toY] = points;
    const share = Math.min(0.5, gap / 2 / Math.abs(toY - fromY));
    const x = fromX + share * (toX - fromX);
    const y = fromY + share * (toY - fromY);
    const name = view.trace.texts[view.trace.messages.kind[index]];
    if (Math.abs(x - (lastX.get(name) ?? Infinity)) < 4 * size) {
      continue;
    }
    const colour = series.entry.colour;
    const fitsRight = x + 6 + textWidth(name, size) < frame.scale.right;
    const written = fitsRight && pen.label(name, x + 6, y, colour, size) || pen.label(name, x - 6, y, colour, size, 1);
    if (written) {
      lastX.set(name, x);
    }
  }
}

function distanceTo([fromX, fromY, toX, toY], x, y) {
  const across = toX - fromX;
  const down = toY - fromY;
  const share = clamp(((x - fromX) * across + (y - fromY) * down) / (across ** 2 + down ** 2 || 1), 0, 1);
  return Math.hypot(fromX + share * across - x, fromY + share * down - y);
}
