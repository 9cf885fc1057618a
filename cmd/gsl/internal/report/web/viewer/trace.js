// Unpacks the recording, as viewer_data.go has packed it, and finds things in it by time.

const NONE = -1;

async function loadTrace(element) {
  const letters = atob(JSON.parse(element.textContent));
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = letters.charCodeAt(i);
  }
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"));
  const trace = await new Response(stream).json();

  for (const table of [trace.spans, trace.states, trace.messages]) {
    unpackTimes(table, trace.ticksPerSecond);
  }
  if (trace.until <= trace.from) {
    trace.until = trace.from + 1; // an instant still needs an axis
  }
  return trace;
}

function unpackTimes(table, ticksPerSecond) {
  table.count = table.gap?.length ?? 0;
  table.start = new Float64Array(table.count);
  table.end = new Float64Array(table.count);
  let ticks = 0;
  for (let i = 0; i < table.count; i++) {
    ticks += table.gap[i];
    table.start[i] = ticks / ticksPerSecond;
    ticks += table.length[i];
    table.end[i] = ticks / ticksPerSecond;
  }
}

// firstWhere returns the first index from low that passes a test, or high. All that follow it must pass too.
function firstWhere(low, high, passes) {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

// beforeTheEnd moves the very end back a little, so that what was under way then still shows.
function beforeTheEnd(trace, time) {
  return Math.min(time, trace.until * (1 - 1e-10));
}

// indexAt returns which of a row's "spans" or "states" holds a time, give or take some slack, or NONE.
function indexAt(trace, tableName, row, time, slack = 0) {
  const table = trace[tableName];
  const [first, last] = row[tableName];
  const latest = beforeTheEnd(trace, time);
  const i = firstWhere(first, last, i => table.end[i] > latest - slack);
  return i < last && table.start[i] <= latest + slack ? i : NONE;
}

function hasStates(row) {
  return row.states[1] > row.states[0];
}

function isLost(trace, message) {
  return trace.texts[trace.messages.fate[message]] === "lost";
}

// during picks the outages or partitions that touch a stretch of time.
function during(bands, from, until) {
  return bands.filter(band => band.start <= until && band.end > from);
}

function clamp(x, low, high) {
  return Math.max(low, Math.min(x, high));
}
