// What the reader has chosen to see. It tells its listeners of each change: "content", "window", "cursor" or "pointed".

class View extends EventTarget {
  constructor(trace) {
    super();
    this.trace = trace;
    this.keys = makeKeys(trace);
    this.hidden = new Set(); // entries of the key of messages
    this.pointed = null;
    this.rowsBy = trace.hosts.length > 1 && !isKnownByProcesses(trace) ? "hosts" : "processes";
    this.colourBy = trace.states.count > 0 ? "states" : "spans";
    this.filter = "";
    this.arrange();
    this.from = trace.from;
    this.until = trace.until;
    this.now = trace.from;
  }

  get span() {
    return this.until - this.from;
  }

  get showsAll() {
    return this.span >= (this.trace.until - this.trace.from) * (1 - 1e-9);
  }

  tell(change) {
    this.dispatchEvent(new Event(change));
  }

  arrange() {
    this.tracks = new Tracks(this.trace, this.rowsBy, this.filter);
    this.traffic = new Traffic(this.trace, this.keys.messages, this.tracks, this.hidden);
    this.firstTrack = 0;
    this.chosenTrack = NONE;
    this.point(null);
    this.tell("content");
  }

  // show moves the window as near to a stretch of time as the recording allows.
  show(from, until) {
    const trace = this.trace;
    const span = clamp(until - from, trace.until * 1e-10, trace.until - trace.from);
    this.from = clamp(from, trace.from, trace.until - span);
    this.until = this.from + span;
    this.point(null);
    this.tell("window");
  }

  showAll() {
    this.show(this.trace.from, this.trace.until);
  }

  pan(time) {
    this.show(this.from + time, this.until + time);
  }

  // zoom keeps one time in its place: unless told, that of the cursor, if it is in sight.
  zoom(factor, fixed = this.holds(this.now) ? this.now : this.from + this.span / 2) {
    this.show(fixed - (fixed - this.from) / factor, fixed + (this.until - fixed) / factor);
  }

  holds(time) {
    return time >= this.from && time <= this.until;
  }

  // seek moves the cursor, and the window if the cursor leaves it.
  seek(time) {
    this.now = clamp(time, this.trace.from, this.trace.until);
    if (!this.holds(this.now)) {
      this.pan(this.now - this.from - this.span / 10);
    }
    this.tell("cursor");
  }

  // point takes a thing, as things.js describes it, and where to tell of it; or null.
  point(thing, x, y) {
    this.pointed = thing && {...thing, x, y};
    this.tell("pointed");
  }

  // colourOf names the colour of a span or a state in some lanes.
  colourOf(lanes, i) {
    const kind = this.trace[lanes.tableName].kind[i];
    return lanes.grey ? "idle" : this.keys[lanes.tableName].byKind.get(kind).colour;
  }

  // open shows as much of the start as is legible in a width, with the cursor on the first message.
  open(width) {
    const {messages, from, until} = this.trace;
    const end = Math.min(endOfFewArrows(this.trace, Math.round(width / 7)), endOfFewBars(this.trace, this.colourBy, Math.round(width / 10)));
    const firstSent = messages.start[0] ?? from;
    const isLate = firstSent < end && firstSent - from > end - firstSent && end < until;
    this.show(isLate ? firstSent - (end - firstSent) / 10 : from, end);
    const firstFlight = (messages.start[0] + messages.end[0]) / 2;
    this.seek(this.holds(firstFlight) ? firstFlight : this.from + this.span / 2);
  }
}

// endOfFewArrows returns when so many messages have been sent, or the end if there are not many more.
function endOfFewArrows({messages, from, until}, few) {
  if (messages.count <= 2 * few) {
    return until;
  }
  const later = firstWhere(few, messages.count - 1, i => messages.start[i] > Math.max(from, messages.start[0]));
  return messages.end[later] > from ? messages.end[later] : until;
}

// endOfFewBars does the same for the bars of a busy row. The very busiest, such as a source of jobs, may be a blur.
function endOfFewBars(trace, tableName, few) {
  const ends = trace.rows.map(row => {
    const [first, last] = row[tableName];
    const end = last - first > 2 * few ? trace[tableName].start[first + few] : trace.until;
    return end > trace.from ? end : trace.until;
  });
  ends.sort((a, b) => a - b);
  return ends[Math.floor(ends.length / 10)];
}
