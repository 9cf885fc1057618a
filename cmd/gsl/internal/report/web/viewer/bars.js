// Draws a track's spans or states. The work depends on the pixels, and not on how many there are.

// A Scale lays a stretch of time between two places.
class Scale {
  constructor(from, until, left, right) {
    this.from = from;
    this.until = until;
    this.left = left;
    this.right = right;
    this.perPixel = (until - from) / Math.max(1, right - left);
  }

  x(time) {
    return this.left + (time - this.from) / this.perPixel;
  }

  time(x) {
    return this.from + (x - this.left) * this.perPixel;
  }

  // extent returns the left edge and the width of what is in sight of a band.
  extent(band) {
    const left = Math.max(this.left, this.x(band.start));
    return [left, Math.max(1.5, Math.min(this.right, this.x(band.end)) - left)];
  }
}

// drawBars stacks the lanes in a height, and takes a sample of them if they would be thinner than the grain, in pixels.
function drawBars(pen, view, track, scale, {top, height, grain, textSize}) {
  const lanes = lanesOf(track, view.colourBy);
  const count = Math.min(lanes.rows.length, Math.ceil(height / 2));
  const each = height / count;
  for (let i = 0; i < count; i++) {
    const row = lanes.rows[Math.floor(i * lanes.rows.length / count)];
    const box = {top: top + i * each, height: each > 5 && count > 1 ? each - 1 : each, textSize};
    for (const bar of barsOf(view, lanes, row, scale, grain)) {
      drawBar(pen, view.trace, lanes, bar, box);
    }
  }
}

// barsOf gives each thing at least a grain, skips those that it then covers, and joins narrow neighbours of one colour.
function barsOf(view, lanes, row, scale, grain) {
  const table = view.trace[lanes.tableName];
  const [first, last] = row[lanes.tableName];
  const bars = [];
  let edge = scale.left;
  let i = firstWhere(first, last, at => table.end[at] >= scale.from);
  while (i < last && table.start[i] <= scale.until && edge < scale.right) {
    const left = Math.max(edge, scale.x(table.start[i]));
    edge = Math.min(scale.right, Math.max(left + grain, scale.x(table.end[i])));
    const colour = view.colourOf(lanes, i);
    const narrow = edge - left < 4 + grain;
    const before = bars.at(-1);
    if (narrow && before?.narrow && before.colour === colour && left - before.right < grain) {
      before.right = edge;
    } else {
      bars.push({index: i, left, right: edge, colour, narrow});
    }
    const covered = scale.time(edge);
    i = firstWhere(i + 1, last, at => table.end[at] > covered);
  }
  return bars;
}

function drawBar(pen, trace, lanes, bar, {top, height, textSize}) {
  const width = bar.right - bar.left - (bar.narrow ? 0 : 0.7);
  pen.rect(bar.left, top, width, height, bar.colour);
  if (bar.narrow || lanes.grey || width < 30 || height < textSize + 1) {
    return;
  }
  const name = trace.texts[trace[lanes.tableName].kind[bar.index]];
  if (textWidth(name, textSize) < width - 8) {
    pen.write(name, bar.left + 4, top + height / 2, pen.theme.inkOn(bar.colour), textSize);
  }
}
