// Finds the messages of a stretch of time, and thins them out where they are too many to draw.

// Traffic has the messages that touch the tracks, in a series for each colour and fate, so that thinning spares the rare ones.
class Traffic {
  constructor(trace, key, tracks, hidden) {
    this.messages = trace.messages;
    this.series = key.entries.flatMap(entry => [false, true].map(lost => ({entry, lost, items: [], latestEnd: []})));
    for (let i = 0; i < this.messages.count; i++) {
      const entry = key.byKind.get(this.messages.kind[i]);
      const touches = tracks.end("from", i) !== NONE || tracks.end("to", i) !== NONE;
      if (touches && !hidden.has(entry)) {
        const series = this.series[2 * key.entries.indexOf(entry) + Number(isLost(trace, i))];
        series.items.push(i);
        series.latestEnd.push(Math.max(series.latestEnd.at(-1) ?? 0, this.messages.end[i]));
      }
    }
  }

  firstSentAfter(series, time) {
    return firstWhere(0, series.items.length, at => this.messages.start[series.items[at]] > time);
  }

  within(series, from, until) {
    const first = firstWhere(0, series.items.length, at => series.latestEnd[at] >= from);
    const candidates = series.items.slice(first, this.firstSentAfter(series, until));
    return candidates.filter(i => this.messages.end[i] >= from);
  }

  // nextSending returns when the first message after a time is sent, or Infinity.
  nextSending(time) {
    const next = series => this.messages.start[series.items[this.firstSentAfter(series, time)]] ?? Infinity;
    return Math.min(...this.series.map(next));
  }
}

// thinned keeps at most about so many. It goes by a hash, so that the same ones stay as the view moves, and no rhythm is picked out.
function thinned(items, most) {
  if (items.length <= most) {
    return items;
  }
  const share = 2 ** Math.floor(Math.log2(most / items.length));
  return items.filter(i => (Math.imul(i, 0x9e3779b1) >>> 0) < share * 2 ** 32);
}
