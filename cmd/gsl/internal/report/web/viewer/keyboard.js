// Turns the keys that are pressed on the timeline into changes of the view.

function followKeys(canvas, view, timeline, player) {
  const actions = new Map([
    ["arrowleft", () => view.pan(-view.span / 5)],
    ["arrowright", () => view.pan(view.span / 5)],
    ["+", () => view.zoom(2)],
    ["=", () => view.zoom(2)],
    ["-", () => view.zoom(1 / 2)],
    ["0", () => view.showAll()],
    ["arrowup", () => chooseTrack(view, timeline, view.chosenTrack - 1)],
    ["arrowdown", () => chooseTrack(view, timeline, view.chosenTrack + 1)],
    ["n", () => stepToEvent(view, timeline, 1)],
    ["p", () => stepToEvent(view, timeline, -1)],
    [" ", () => player.toggle()],
    ["escape", () => view.point(null)],
  ]);
  canvas.addEventListener("keydown", event => {
    const action = actions.get(event.key.toLowerCase());
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey && view.tracks.all.length > 0) {
      event.preventDefault();
      action();
    }
  });
  canvas.addEventListener("blur", () => view.point(null));
}

// chooseTrack brings one into sight, and tells what it has at the cursor.
function chooseTrack(view, timeline, wanted) {
  const chosen = clamp(wanted, 0, view.tracks.all.length - 1);
  const track = view.tracks.all[chosen];
  view.chosenTrack = chosen;
  view.firstTrack = clamp(timeline.frame.first, chosen - timeline.frame.visible + 1, chosen);
  view.seek(view.now); // which brings the cursor into sight
  view.tell("window");
  pointAtCursor(view, timeline, barAt(view, track, 0, view.now, 0) ?? bandAt(view.trace, track.host, view.now) ?? {name: track.name});
}

function stepToEvent(view, timeline, step) {
  if (view.chosenTrack === NONE) {
    chooseTrack(view, timeline, timeline.frame.first);
  }
  const event = nextEvent(view, view.chosenTrack, step);
  if (event) {
    view.seek(event.time);
    pointAtCursor(view, timeline, event);
  }
}

function pointAtCursor(view, timeline, thing) {
  const frame = new Frame(view, timeline.frame.width, timeline.frame.height);
  view.point(thing, frame.scale.x(view.now), frame.middle(view.chosenTrack));
}
