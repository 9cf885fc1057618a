// Finds what a track has at a time. A thing is {tableName, index, row} for a message, a span or a state, or else {band, name}.

// barAt is given how far down the track's lanes to look, from 0 to 1.
function barAt(view, track, depth, time, slack) {
  const {rows, tableName} = lanesOf(track, view.colourBy);
  const row = rows[Math.floor(depth * rows.length)];
  if (!row) {
    return null;
  }
  const exact = indexAt(view.trace, tableName, row, time);
  const index = exact === NONE ? indexAt(view.trace, tableName, row, time, slack) : exact;
  return index === NONE ? null : {tableName, index, row, time};
}

function bandAt(trace, host, time) {
  const outage = during(trace.outages, time, time).find(band => host !== NONE && band.host === host);
  if (outage) {
    return {band: outage, name: writeOutage(outage)};
  }
  const partition = during(trace.partitions, time, time).find(band => sideOf(band, host) !== NONE);
  return partition ? {band: partition, name: writePartition(trace, partition)} : null;
}

// eventsOf lists a track's bars and the messages that it sends or is sent, in order of their start.
function eventsOf(view, track) {
  const {trace, tracks, traffic} = view;
  const {rows, tableName} = lanesOf(tracks.all[track], view.colourBy);
  const events = [];
  for (const row of rows) {
    for (let index = row[tableName][0]; index < row[tableName][1]; index++) {
      events.push({tableName, index, row, time: trace[tableName].start[index]});
    }
  }
  for (const index of traffic.series.flatMap(series => series.items)) {
    if (tracks.end("from", index) === track || tracks.end("to", index) === track) {
      events.push({tableName: "messages", index, time: trace.messages.start[index]});
    }
  }
  return events.sort((a, b) => a.time - b.time);
}

// nextEvent goes one step, of 1 or -1, from the event that is pointed at, or else from the cursor. It returns null at the end.
function nextEvent(view, track, step) {
  const events = eventsOf(view, track);
  const current = events.findIndex(event => event.tableName === view.pointed?.tableName && event.index === view.pointed.index);
  if (current !== NONE && events[current].time === view.now) {
    return events[current + step] ?? null;
  }
  return (step > 0 ? events.find(event => event.time >= view.now) : events.findLast(event => event.time < view.now)) ?? null;
}
