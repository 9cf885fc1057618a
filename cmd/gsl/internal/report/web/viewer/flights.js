// Says which messages the stage shows at a time, and how far each has got.

class Flights {
  constructor(view) {
    const {messages, from, until} = view.trace;
    const durations = messages.end.map((end, i) => end - messages.start[i]).filter(duration => duration > 0);
    durations.sort();
    this.view = view;
    // A message that takes no time, and the mark of a lost one, are shown for about as long as others fly.
    this.usual = durations[durations.length >> 1] ?? (until - from) / Math.max(100, 2 * messages.count);
  }

  // at returns {index, series, duration, progress} for each. One that was lost has a progress above 1 while its mark stays.
  at(time) {
    const {traffic, trace} = this.view;
    const flights = [];
    for (const series of traffic.series) {
      for (const index of thinned(traffic.within(series, time - 2 * this.usual, time), 300)) {
        const start = trace.messages.start[index];
        const duration = trace.messages.end[index] - start || this.usual / 2;
        const stays = series.lost ? this.usual : 0;
        if (time < start + duration + stays) {
          flights.push({index, series, duration, progress: (time - start) / duration});
        }
      }
    }
    return flights;
  }
}
