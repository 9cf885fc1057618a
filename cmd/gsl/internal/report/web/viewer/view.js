// What the reader has chosen to see. It tells its listeners of each change: "content", "window", "cursor" or "pointed".

class View extends EventTarget {
  constructor(trace) {
    super();
    this.trace = trace;
    this.keys = makeKeys(trace);
    this.hidden = new Set(); // entries of the key of messages
    this.pointed = null;
    this.rowsBy = trace.hosts.length > 1 ? "hosts" : "processes";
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

  // point takes a thing, as facts.js describes it, and where to tell of it; or null.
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
    const {messages, rows, from, until} = this.trace;
    const table = this.trace[this.colourBy];
    const mostBars = Math.round(width / 8);
    const mostArrows = Math.round(width / 7);
    let end = until;
    if (messages.count > 2 * mostArrows) {
      const later = firstWhere(mostArrows, messages.count - 1, i => messages.start[i] > messages.start[0]);
      end = Math.max(messages.start[later], messages.end[later]);
    }
    for (const row of rows) {
      const [first, last] = row[this.colourBy];
      if (last - first > 2 * mostBars && table.start[first + mostBars] > from) {
        end = Math.min(end, table.start[first + mostBars]);
      }
    }

    const firstSent = messages.start[0] ?? from;
    const isLate = firstSent < end && firstSent - from > end - firstSent && end < until;
    this.show(isLate ? firstSent - (end - firstSent) / 10 : from, end);
    const firstFlight = (messages.start[0] + messages.end[0]) / 2;
    this.seek(this.holds(firstFlight) ? firstFlight : this.from + this.span / 2);
  }
}
