// Draws the whole run small: some of its tracks, its failures, and below them how many messages are sent.

function drawOverview(pen, view) {
  const trace = view.trace;
  const scale = new Scale(trace.from, trace.until, 0, pen.width);
  const height = trace.messages.count > 0 ? 0.7 * pen.height : pen.height;
  const tracks = view.tracks.all;
  const count = Math.min(tracks.length, Math.floor(height / 2));
  const each = height / count;
  const outages = Map.groupBy(trace.outages, outage => outage.host);
  const linkOutages = outages.get(NONE) ?? [];
  outages.delete(NONE);

  for (let i = 0; i < count; i++) {
    const track = tracks[Math.floor(i * tracks.length / count)];
    drawBars(pen, view, track, scale, {top: i * each, height: each > 4 ? each - 1 : each, grain: 1.5, textSize: Infinity});
    for (const outage of thinnedBands(outages.get(track.host) ?? [])) {
      const [left, width] = scale.extent(outage);
      pen.rect(left, i * each, width, each, "ink", 0.6);
    }
  }
  drawSendings(pen, view.traffic, scale, pen.height - height - 1);
  for (const band of thinnedBands([...trace.partitions, ...linkOutages])) {
    const [left, width] = scale.extent(band);
    pen.rect(left, 0, width, pen.height, "bad", 0.1);
    pen.rect(left, 0, width, 2, "bad");
  }
}

function drawSendings(pen, traffic, scale, height) {
  const STEP = 3;
  const sentBy = x => traffic.series.reduce((sum, series) => sum + traffic.firstSentAfter(series, scale.time(x)), 0);
  const counts = [];
  for (let x = 0; x < pen.width; x += STEP) {
    counts.push(sentBy(x + STEP) - (x > 0 ? sentBy(x) : 0));
  }
  const most = Math.max(1, ...counts);
  counts.forEach((count, i) => pen.rect(i * STEP, pen.height - height * count / most, STEP, height * count / most, "arrow-0", 0.7));
}
