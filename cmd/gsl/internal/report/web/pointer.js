// The mouse, a finger and the keys all move one cursor over a chart, and zoom one over time.

const leastDrag = 8;

function moveCursor(chart, x, y) {
  chart.cursor = {x: clamp(x, chart.across.start, chart.across.end), y: clamp(y, chart.up.end, chart.up.start)};
  showReading(chart);
}

function dropCursor(chart) {
  chart.cursor = null;
  showReading(chart);
}

function followPointer(chart) {
  const {plot} = chart;
  let dragStart = null;
  const follow = event => {
    const frame = plot.getBoundingClientRect();
    moveCursor(chart, event.clientX - frame.left, event.clientY - frame.top);
  };
  const endDrag = () => {
    dragStart = null;
    chart.selection.removeAttribute("d");
  };

  plot.addEventListener("pointerdown", event => {
    follow(event);
    if (!chart.x.shared || event.button !== 0) return;
    dragStart = chart.cursor.x;
    plot.setPointerCapture(event.pointerId);
  });
  plot.addEventListener("pointermove", event => {
    follow(event);
    if (dragStart !== null) chart.selection.setAttribute("d", boxPath(dragStart, chart.cursor.x, chart.up.start, chart.up.end));
  });
  plot.addEventListener("pointerup", event => {
    follow(event);
    const ends = [dragStart ?? chart.cursor.x, chart.cursor.x].sort((a, b) => a - b);
    endDrag();
    if (ends[1] - ends[0] >= leastDrag) zoomTo(...ends.map(pixel => chart.across.value(pixel)));
  });
  plot.addEventListener("pointercancel", () => {
    endDrag();
    dropCursor(chart);
  });
  // A finger leaves as it is lifted, which is when its reading can first be seen.
  plot.addEventListener("pointerleave", event => event.pointerType === "touch" || dropCursor(chart));
  plot.addEventListener("dblclick", () => chart.x.shared && announceZoom(null, null));
}

// stepCursor goes from point to point where a chart has single ones, and else by a part of its size.
function stepCursor(chart, right, down) {
  const {across, up} = chart;
  const spots = hasStyle(chart, "rising") ? [] : spotsOf(chart).sort((a, b) => a.x - b.x);
  if (spots.length > 0) {
    chart.spot = chart.cursor ? clamp((chart.spot ?? 0) + right + down, 0, spots.length - 1) : 0;
    return moveCursor(chart, spots[chart.spot].x, spots[chart.spot].y);
  }

  const {x, y} = chart.cursor ?? {x: chart.x.shared ? (across.start + across.end) / 2 : across.start, y: (up.start + up.end) / 2};
  moveCursor(chart, x + right * (across.end - across.start) / 50, y + down * 4);
}

function followKeys(chart) {
  const arrows = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]};
  const zooms = {"+": "in", "=": "in", "-": "out", "0": "reset"};
  const pans = {ArrowLeft: "earlier", ArrowRight: "later"};

  chart.plot.addEventListener("keydown", event => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const action = chart.x.shared && (zooms[event.key] ?? (event.shiftKey && pans[event.key]));
    if (action) changeZoom(action, rangeOf(chart), chart.cursor ? chart.across.value(chart.cursor.x) : undefined);
    else if (arrows[event.key]) stepCursor(chart, ...arrows[event.key]);
    else if (event.key === "Escape") dropCursor(chart);
    else return;
    event.preventDefault();
  });
  chart.plot.addEventListener("blur", () => dropCursor(chart));
}

