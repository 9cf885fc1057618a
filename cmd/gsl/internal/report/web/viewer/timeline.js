// Draws the timeline, and finds what is at a place in it.

const THINNEST_TRACK = 12;

// A Frame is where things go in a timeline of some size.
class Frame {
  constructor(view, width, height) {
    const tracks = view.tracks.all;
    const hasBands = view.trace.partitions.length + view.trace.outages.length > 0;
    this.width = width;
    this.height = height;
    this.textSize = clamp(Math.round(Math.min(width / 60, height / 26)), 12, 20);
    this.axisHeight = this.textSize + 10;
    this.top = this.axisHeight + (hasBands ? this.textSize + 8 : 2);

    const room = height - this.top;
    this.trackHeight = clamp(room / Math.max(1, tracks.length), THINNEST_TRACK, room / 3);
    this.visible = Math.min(tracks.length, Math.floor(room / this.trackHeight + 1e-6));
    this.mostFirst = tracks.length - this.visible;
    this.first = Math.min(view.firstTrack, this.mostFirst);
    this.bottom = this.top + this.visible * this.trackHeight;
    this.boldness = this.trackHeight < 20 ? 1 : this.textSize / 9;
    const needsGaps = view.trace.messages.count > 0;
    this.barHeight = needsGaps ? clamp(0.36 * this.trackHeight, Math.min(14, 0.7 * this.trackHeight), 40) : 0.84 * this.trackHeight;

    const longest = tracks.reduce((name, track) => track.name.length > name.length ? track.name : name, "");
    const left = clamp(textWidth(longest, this.textSize) + 16, 40, Math.min(0.28 * width, 220));
    this.scale = new Scale(view.from, view.until, left, width - (this.mostFirst > 0 ? 24 : 8));
  }

  middle(track) {
    return this.top + (track - this.first + 0.5) * this.trackHeight;
  }

  trackAt(y) {
    return y < this.top || y >= this.bottom ? NONE : this.first + Math.floor((y - this.top) / this.trackHeight);
  }
}

class Timeline {
  constructor(view) {
    this.view = view;
  }

  draw(pen) {
    const view = this.view;
    this.frame = new Frame(view, pen.width, pen.height);
    const scale = this.frame.scale;
    const ticks = axisTicks(view.from, view.until, Math.max(2, (scale.right - scale.left) / (6 * this.frame.textSize)));
    for (const {time} of ticks) {
      pen.rect(scale.x(time), this.frame.top, 1, this.frame.bottom - this.frame.top, "rule");
    }
    const partitions = thinnedBands(during(view.trace.partitions, view.from, view.until));
    const outages = during(view.trace.outages, view.from, view.until);
    partitions.forEach(partition => this.drawPartition(pen, partition));
    this.drawTracks(pen, outages);
    this.drawn = drawArrows(pen, view, this.frame);

    // Paper covers the arrows that reach out of the frame, but for the head of one on its edge.
    const HEAD = 6;
    pen.rect(0, 0, pen.width, this.frame.top, "paper");
    pen.rect(0, 0, scale.left - HEAD, pen.height, "paper");
    pen.rect(scale.right + HEAD, 0, pen.width - scale.right - HEAD, pen.height, "paper");
    pen.labels = [];
    for (const {time, label} of ticks) {
      pen.label(label, scale.x(time), this.frame.axisHeight / 2, "faint", this.frame.textSize, 0.5);
    }
    this.drawHeadings(pen, partitions, thinnedBands(outages.filter(outage => outage.host === NONE)));
    this.drawNames(pen);
  }

  eachTrack(visit) {
    for (let i = this.frame.first; i < this.frame.first + this.frame.visible; i++) {
      visit(this.view.tracks.all[i], this.frame.middle(i), i);
    }
  }

  // drawPartition tints each side, and draws a wall where the two meet.
  drawPartition(pen, partition) {
    const {scale, trackHeight} = this.frame;
    const [left, width] = scale.extent(partition);
    let above = NONE;
    this.eachTrack((track, middle) => {
      const side = sideOf(partition, track.host);
      const top = middle - trackHeight / 2;
      if (side !== NONE) {
        pen.rect(left, top, width, trackHeight, `side-${side}`, 0.17);
      }
      if (side !== NONE && above === 1 - side) {
        pen.line([left, top, left + width, top], "bad", {width: 2, dashed: true});
      }
      above = side;
    });
  }

  drawTracks(pen, outages) {
    const {scale, barHeight, trackHeight, textSize} = this.frame;
    const byHost = Map.groupBy(outages, outage => outage.host);
    byHost.delete(NONE);
    const grain = this.frame.visible > 24 ? 2 : 1;
    this.eachTrack((track, middle) => {
      pen.rect(scale.left, middle - 0.5, scale.right - scale.left, 1, "rule");
      drawBars(pen, this.view, track, scale, {top: middle - barHeight / 2, height: barHeight, grain, textSize});
      for (const outage of thinnedBands(byHost.get(track.host) ?? [])) {
        const [left, width] = scale.extent(outage);
        pen.rect(left, middle - 0.45 * trackHeight, width, 0.9 * trackHeight, "ink", 0.2);
        pen.rect(left, middle - 0.45 * trackHeight, width, 2, "bad");
        if (trackHeight > textSize) {
          pen.write(fitted("down", textSize, width - 8), left + 4, middle, "bad", textSize);
        }
      }
    });
  }

  // drawHeadings names the partitions and the links that are down, in a strip under the axis.
  drawHeadings(pen, partitions, outages) {
    const {scale, axisHeight, top, textSize} = this.frame;
    this.headings = [
      ...partitions.map(band => ({band, name: writePartition(this.view.trace, band), brief: "partition"})),
      ...outages.map(band => ({band, name: writeOutage(band)})),
    ];
    for (const {band, name, brief = name} of this.headings) {
      const [left, width] = scale.extent(band);
      pen.rect(left, top - 3, width, 3, "bad");
      if (width > 2 * textSize) {
        const text = textWidth(name, textSize) <= width ? name : brief; // half a list of hosts would mislead
        pen.label(fitted(text, textSize, width), left, (axisHeight + top) / 2 - 3, "bad", textSize);
      }
    }
  }

  drawNames(pen) {
    const {scale, trackHeight, textSize} = this.frame;
    const size = Math.min(trackHeight - 1, textSize);
    this.eachTrack((track, middle, i) => {
      if (i === this.view.chosenTrack) {
        pen.rect(0, middle - trackHeight / 2, scale.left - 2, trackHeight, "accent", 0.25);
      }
      pen.write(fitted(track.name, size, scale.left - 10), scale.left - 8, middle, "ink", size, 1);
    });
    if (this.frame.visible === 0) {
      pen.write("No host or process has such a name.", pen.width / 2, pen.height / 2, "faint", textSize, 0.5);
    }
  }

  // thingAt prefers an arrow within reach, then a bar, then a band.
  thingAt(x, y, reach) {
    const {scale, top, axisHeight} = this.frame;
    const time = scale.time(x);
    if (x < scale.left || x > scale.right || y < axisHeight) {
      return null;
    }
    if (y < top) {
      return this.headings.findLast(({band}) => band.start <= time && time <= band.end) ?? null;
    }

    const track = this.frame.trackAt(y);
    const depth = (y - this.frame.middle(track)) / this.frame.barHeight + 0.5;
    const onBar = track !== NONE && depth >= 0 && depth < 1;
    const arrow = this.arrowAt(x, y, onBar ? 1.5 : reach);
    if (arrow || track === NONE) {
      return arrow;
    }
    const bar = onBar ? barAt(this.view, this.view.tracks.all[track], depth, time, scale.perPixel) : null;
    return bar ?? bandAt(this.view.trace, this.view.tracks.all[track].host, time);
  }

  arrowAt(x, y, reach) {
    let nearest = null;
    for (const {index, points} of this.drawn.arrows) {
      const distance = distanceTo(points, x, y);
      if (distance <= reach) {
        reach = distance;
        nearest = {tableName: "messages", index};
      }
    }
    return nearest;
  }
}

// thinnedBands keeps a number that is quick to draw.
function thinnedBands(bands) {
  const every = Math.ceil(bands.length / 300);
  return bands.filter((_, i) => i % every === 0);
}
