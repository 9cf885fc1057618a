// Writes times and lists for people.

const TIME_UNITS = [["d", 86400], ["h", 3600], ["min", 60], ["s", 1], ["ms", 1e-3], ["us", 1e-6], ["ns", 1e-9]];

// timeUnit suits times as late as this that must be told apart by a step.
function timeUnit(time, step) {
  const suits = ([, size]) => size > 1 ? time >= 3 * size && step >= size / 100 : time >= size;
  return TIME_UNITS.find(suits) ?? TIME_UNITS.at(-1);
}

function writeIn([name, size], time, step) {
  const decimals = clamp(Math.ceil(-Math.log10(step / size) - 1e-9), 0, 12);
  return `${Number((time / size).toFixed(decimals))} ${name}`;
}

// writeTime has enough digits to tell apart times that differ by a step.
function writeTime(time, step = time / 1000) {
  return time === 0 ? "0 s" : writeIn(timeUnit(time, step), time, step);
}

function writeStretch(start, end) {
  const length = end - start;
  if (length === 0) {
    return `at ${writeTime(start, start / 1e6)}`;
  }
  return `${writeTime(start, length / 100)} to ${writeTime(end, length / 100)} (${writeTime(length)})`;
}

// axisTicks returns about as many round times as are wanted, with their labels.
function axisTicks(from, until, wanted) {
  const rough = (until - from) / wanted;
  const unit = timeUnit(until, rough / 20); // a unit of which the steps are no small part
  const power = unit[1] * 10 ** Math.floor(Math.log10(rough / unit[1]));
  const step = power * ([1, 2, 5].find(factor => factor * power >= rough) ?? 10);
  const ticks = [];
  for (let n = Math.ceil(from / step); n * step <= until; n++) {
    ticks.push({time: n * step, label: writeIn(unit, n * step, step)});
  }
  return ticks;
}

function writeList(names, most = 5) {
  const rest = names.length > most ? ` and ${names.length - most} more` : "";
  return names.slice(0, most).join(", ") + rest;
}

// writeHosts says a name once for those that differ only in their index, as in "machine[1, 2]".
function writeHosts(names) {
  const parts = names.map(name => name.match(/^(.*)\[([^\]]*)\]$/));
  if (names.length === 0 || parts.some(part => !part || part[1] !== parts[0][1])) {
    return writeList(names);
  }
  return `${parts[0][1]}[${writeList(parts.map(part => part[2]))}]`;
}

function writePartition(trace, partition) {
  const sides = partition.groups.map(group => writeHosts(group.map(host => trace.hosts[host])));
  return `partition: ${sides.join(" | ")}`;
}

function writeOutage(outage) {
  return `${outage.host === NONE ? "link " : ""}${outage.name} is down`;
}
