// Draws the run as it is at the time of the cursor.

const MOST_DISCS = 2500;

class Stage {
  constructor(view, flights) {
    const trace = view.trace;
    this.view = view;
    this.flights = flights;
    this.tracks = new Tracks(trace, trace.hosts.length > 1 ? "hosts" : "processes");

    // Among hosts, a process that has none is shown only if it has messages.
    const talking = new Set();
    for (let i = 0; i < trace.messages.count; i++) {
      talking.add(this.tracks.end("from", i));
      talking.add(this.tracks.end("to", i));
    }
    const belongs = i => trace.hosts.length <= 1 || this.tracks.all[i].host !== NONE || talking.has(i);
    const all = [...this.tracks.all.keys()].filter(belongs);
    this.staged = all.slice(0, MOST_DISCS);
    this.byProcess = isKnownByProcesses(trace);
    this.leftOut = all.length - this.staged.length;
  }

  draw(pen) {
    const trace = this.view.trace;
    const now = beforeTheEnd(trace, this.view.now);
    this.textSize = clamp(Math.round(Math.min(pen.width, pen.height) / 26), 12, 20);
    this.lay(pen);
    const partitions = during(trace.partitions, now, now);
    const outages = during(trace.outages, now, now);
    this.drawPlatform(pen, partitions, outages);
    const down = new Set(outages.map(outage => outage.host).filter(host => host !== NONE));
    for (const i of this.staged) {
      this.drawSide(pen, i, partitions);
    }
    const discs = this.staged.map(i => this.drawDisc(pen, i, down.has(this.tracks.all[i].host)));
    if (this.layout.radius >= 9) {
      discs.forEach(disc => this.nameDisc(pen, disc));
    }
    this.drawCaptions(pen, partitions, outages);
    const flights = this.flights.at(now);
    for (const flight of flights.reverse()) {
      this.drawFlight(pen, flight, flights.length <= 12);
    }
  }

  lay(pen) {
    const size = `${pen.width} ${pen.height}`;
    if (size !== this.laidFor) {
      const top = 2.4 * this.textSize;
      const box = {left: 12, top, width: pen.width - 24, height: pen.height - top - 3 * this.textSize};
      this.layout = findSpots(this.view.trace, this.tracks, this.staged, box);
      this.laidFor = size;
    }
  }

  drawPlatform(pen, partitions, outages) {
    const {places, reach} = this.layout;
    if (places.length === 0) {
      return;
    }
    const trace = this.view.trace;
    const downLinks = new Set(outages.filter(outage => outage.host === NONE).map(outage => outage.name));
    const hostAt = place => places[place].members === 1 ? trace.homes.indexOf(place) : NONE;
    for (const {a, b, link} of trace.edges) {
      const parted = partitions.some(partition => sideOf(partition, hostAt(a)) + sideOf(partition, hostAt(b)) === 1);
      const broken = parted || downLinks.has(link);
      pen.line([places[a].x, places[a].y, places[b].x, places[b].y], broken ? "bad" : "rule", {width: 2, dashed: broken, alpha: broken ? 0.6 : 1});
    }
    for (const {name, x, y, members} of places) {
      if (members > 1) {
        pen.rect(x - reach - 2, y - reach - 2, 2 * reach + 4, 2 * reach + 4, "panel");
        pen.label(fitted(name, 11, 2 * reach + 30), x, y - reach - 9, "faint", 11, 0.5);
      } else if (!members) {
        pen.disc(x, y, 4, "faint");
      }
      if (!members && places.length <= 12) {
        pen.write(fitted(name, 11, 80), x + 7, y - 7, "faint", 11);
      }
    }
  }

  drawSide(pen, i, partitions) {
    const {x, y} = this.layout.spots[i];
    const sides = partitions.map(partition => sideOf(partition, this.tracks.all[i].host));
    const side = sides.findLast(one => one !== NONE);
    if (side !== undefined) {
      pen.disc(x, y, 1.32 * this.layout.radius, `side-${side}`, 0.4);
    }
  }

  // shares counts the lanes of a track by their colour at the cursor, and names what the first of them has.
  shares(track) {
    const {trace, now, colourBy} = this.view;
    const lanes = lanesOf(track, colourBy);
    const counts = new Map();
    let name = "";
    for (const row of lanes.rows) {
      const i = indexAt(trace, lanes.tableName, row, now);
      if (i !== NONE) {
        const colour = this.view.colourOf(lanes, i);
        counts.set(colour, (counts.get(colour) ?? 0) + 1);
        name ||= lanes.grey ? "" : trace.texts[trace[lanes.tableName].kind[i]];
      }
    }
    return {counts, lanes: lanes.rows.length, name: counts.size === 1 ? name : ""};
  }

  // drawDisc is a pie of what the lanes have. It returns what is needed to name it.
  drawDisc(pen, i, isDown) {
    const track = this.tracks.all[i];
    const {x, y} = this.layout.spots[i];
    const radius = this.layout.radius;
    const {counts, lanes, name} = this.shares(track);
    pen.disc(x, y, radius, "paper");
    let turned = 0;
    for (const [colour, count] of isDown ? [] : counts) {
      const middle = count < lanes ? [x, y] : [];
      pen.polygon([...middle, ...arc(x, y, radius, turned / lanes, (turned + count) / lanes)], colour);
      turned += count;
    }
    if (isDown) {
      pen.disc(x, y, radius, "ink", radius < 9 ? 0.8 : 0.2);
    }
    pen.line(arc(x, y, radius), isDown ? "bad" : "faint", {width: isDown ? 2.5 : radius < 8 ? 0.5 : 1.5, dashed: isDown});
    const ink = turned === lanes && counts.size === 1 ? pen.theme.inkOn([...counts.keys()][0]) : "ink";
    return {x, y, ink, name: this.byProcess ? track.rows[0].name : track.name, what: isDown ? "down" : name};
  }

  // nameDisc puts the name inside, or its index if only that fits, and else below. What it is goes below where there is room.
  nameDisc(pen, {x, y, ink, name, what}) {
    const radius = this.layout.radius;
    const size = Math.min(this.textSize + 1, radius);
    const fits = text => textWidth(text, size) < 1.85 * radius;
    const index = name.match(/(\d+)[\])]$/)?.[1];
    const inside = [name, index].find(text => text && fits(text));
    if (inside) {
      pen.write(inside, x, y, ink, size, 0.5);
    }
    const caption = inside ? this.staged.length <= 7 && radius >= 18 && what : name;
    if (caption) {
      pen.label(fitted(caption, this.textSize - 1, 4 * radius), x, y + radius + 0.8 * this.textSize, "ink", this.textSize - 1, 0.5);
    }
  }

  drawCaptions(pen, partitions, outages) {
    const {trace, now, span} = this.view;
    const size = this.textSize;
    pen.write(writeTime(now, Math.min(span / 1000, this.flights.usual / 2)), 10, 1.2 * size, "ink", size + 3);
    if (this.leftOut > 0) {
      pen.write(`${this.leftOut} more are left out`, pen.width - 10, 1.2 * size, "faint", size, 1);
    }
    const troubles = [...partitions.map(partition => writePartition(trace, partition)), ...outages.map(writeOutage)];
    pen.write(fitted(writeList(troubles, 3), size, pen.width - 20), 10, pen.height - size, "bad", size);
  }

  // drawFlight goes straight, a little to the right of the middle, so that answers pass. A lost message gets part of the way.
  drawFlight(pen, {index, series, progress}, labelled) {
    const {spots, radius} = this.layout;
    const from = spots[this.tracks.end("from", index)];
    const to = spots[this.tracks.end("to", index)];
    if (!from || !to) {
      return;
    }
    const size = clamp(radius / 2.2, 8, 16);
    const angle = from === to ? -Math.PI / 4 : Math.atan2(to.y - from.y, to.x - from.x);
    const length = Math.max(size, Math.hypot(to.x - from.x, to.y - from.y) - 2 * radius);
    const along = distance => [
      from.x + (radius + distance) * Math.cos(angle) - size / 3 * Math.sin(angle),
      from.y + (radius + distance) * Math.sin(angle) + size / 3 * Math.cos(angle),
    ];
    const gone = length * Math.min(1, progress) * (series.lost ? 0.6 : 1);
    const [x, y] = along(gone);
    const colour = series.entry.colour;

    pen.line([...along(0), x, y], colour, {width: size / 7, dashed: series.lost, alpha: 0.7});
    if (progress >= 1) {
      pen.cross(x, y, 0.55 * size, size / 4);
    } else {
      pen.head([...along(gone - 1), ...along(gone + 1)], 1.2 * size, colour);
    }
    if (labelled && progress > 0.2 && progress < 0.8 && this.view.keys.messages.entries.length > 1) {
      pen.label(this.view.trace.texts[this.view.trace.messages.kind[index]], x, y - 1.2 * size, colour, this.textSize - 1, 0.5);
    }
  }

  // thingAt returns what a disc shows, or at least its name.
  thingAt(x, y) {
    const {spots, radius} = this.layout;
    const i = this.staged.find(at => Math.hypot(spots[at].x - x, spots[at].y - y) <= radius + 2);
    if (i === undefined) {
      return null;
    }
    const track = this.tracks.all[i];
    const {trace, now} = this.view;
    return barAt(this.view, track, 0, now, 0) ?? bandAt(trace, track.host, now) ?? {name: track.name};
  }
}
