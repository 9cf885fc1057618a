// Sorts the recording's rows into tracks: the lines of the timeline, and the discs of the stage.

const inNaturalOrder = new Intl.Collator("en", {numeric: true}).compare;

// Tracks have one for each row, or by "hosts" one for each host and for each name that has no host.
class Tracks {
  constructor(trace, by, filter = "") {
    const words = filter.toLowerCase().split(",").map(word => word.trim()).filter(Boolean);
    const passes = name => words.length === 0 || words.some(word => name.toLowerCase().includes(word));
    const rowPasses = row => passes(row.name) || row.host !== NONE && passes(trace.hosts[row.host]);
    const rows = trace.rows.filter(rowPasses);

    this.trace = trace;
    this.all = by === "hosts" ? hostTracks(trace, rows, passes) : processTracks(trace, rows);
    this.byRow = new Map();
    this.byHost = new Map();
    this.all.forEach((track, i) => {
      track.rows.forEach(row => this.byRow.set(row, i));
      if (by === "hosts" && track.host !== NONE) {
        this.byHost.set(track.host, i);
      }
    });
  }

  // end returns the track at the "from" or "to" end of a message, or NONE.
  end(side, message) {
    const messages = this.trace.messages;
    const row = messages[side][message];
    if (row !== NONE) {
      return this.byRow.get(this.trace.rows[row]) ?? NONE;
    }
    return this.byHost.get(messages[side + "Host"][message]) ?? NONE;
  }
}

// isKnownByProcesses says that each host has only a number and one process, so that "master" says more than "nodes.hosts[0]".
function isKnownByProcesses(trace) {
  const hosts = trace.rows.map(row => row.host).filter(host => host !== NONE);
  const oneEach = hosts.length > 1 && hosts.length === trace.hosts.length && new Set(hosts).size === hosts.length;
  return oneEach && trace.hosts.every(name => name.endsWith("]")) && trace.rows.every(row => row.name !== "jobs");
}

function hostTracks(trace, rows, passes) {
  const hosts = trace.hosts.map((name, host) => ({name, host, rows: []}));
  const hostless = new Map();
  for (const row of rows) {
    if (row.host === NONE && !hostless.has(row.name)) {
      hostless.set(row.name, {name: row.name, host: NONE, rows: []});
    }
    const track = hosts[row.host] ?? hostless.get(row.name);
    track.rows.push(row);
  }
  const kept = hosts.filter(track => track.rows.length > 0 || passes(track.name));
  return [...sortedByName(kept), ...sortedByName([...hostless.values()])];
}

function processTracks(trace, rows) {
  const onSeveralHosts = new Set();
  const inSeveralLanes = new Set();
  const hostOf = new Map();
  for (const row of trace.rows) {
    if ((hostOf.get(row.name) ?? row.host) !== row.host) {
      onSeveralHosts.add(row.name);
    }
    if (row.lane > 0) {
      inSeveralLanes.add(row.name);
    }
    hostOf.set(row.name, row.host);
  }

  return sortedByName(rows.map(row => {
    const host = onSeveralHosts.has(row.name) && row.host !== NONE ? ` on ${trace.hosts[row.host]}` : "";
    const lane = inSeveralLanes.has(row.name) ? ` (${row.lane + 1})` : "";
    return {name: row.name + host + lane, host: row.host, rows: [row]};
  }));
}

function sortedByName(tracks) {
  return tracks.sort((a, b) => inNaturalOrder(a.name, b.name));
}

// lanesOf returns the rows that a track shows, and from which table. Among states, one that has none shows in grey when it lives.
function lanesOf(track, colourBy) {
  const stated = colourBy === "states" ? track.rows.filter(hasStates) : [];
  if (stated.length > 0) {
    return {rows: stated, tableName: "states", grey: false};
  }
  return {rows: track.rows, tableName: "spans", grey: colourBy === "states"};
}

// sideOf returns 0 or 1 for a host that a partition cuts off, else NONE.
function sideOf(partition, host) {
  partition.sides ??= partition.groups.map(group => new Set(group));
  return partition.sides.findIndex(side => side.has(host));
}
