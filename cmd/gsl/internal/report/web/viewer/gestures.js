// Turns the mouse and fingers into changes of the view. A plain turn of the wheel, and a swipe up or down, are left to the page.

function placeIn(target, event) {
  const box = target.getBoundingClientRect();
  return {x: event.clientX - box.left, y: event.clientY - box.top};
}

class Gestures {
  constructor(canvas, view, timeline) {
    this.canvas = canvas;
    this.view = view;
    this.timeline = timeline;
    this.pressed = new Map(); // where each pointer that is down was last
    canvas.addEventListener("pointerdown", event => this.press(event));
    canvas.addEventListener("pointermove", event => this.move(event));
    canvas.addEventListener("pointerup", event => this.release(event));
    canvas.addEventListener("pointercancel", event => this.pressed.delete(event.pointerId));
    canvas.addEventListener("dblclick", event => view.zoom(3, this.timeAt(placeIn(canvas, event).x)));
    canvas.addEventListener("wheel", event => this.turn(event), {passive: false});
  }

  get perPixel() {
    const {left, right} = this.timeline.frame.scale;
    return this.view.span / (right - left);
  }

  // timeAt goes by the view, which may be ahead of what has been drawn.
  timeAt(x) {
    return clamp(this.view.from + (x - this.timeline.frame.scale.left) * this.perPixel, this.view.from, this.view.until);
  }

  press(event) {
    if (event.button !== 0) {
      return;
    }
    this.canvas.setPointerCapture(event.pointerId);
    this.origin = {...placeIn(this.canvas, event), firstTrack: this.timeline.frame.first};
    this.pressed.set(event.pointerId, this.origin);
    this.dragged = this.pressed.size > 1;
  }

  move(event) {
    const place = placeIn(this.canvas, event);
    const before = this.pressed.get(event.pointerId);
    if (!before) {
      this.point(place, event);
      return;
    }
    this.dragged ||= Math.hypot(place.x - this.origin.x, place.y - this.origin.y) > 5;
    if (!this.dragged) {
      return;
    }

    const other = [...this.pressed.values()].find(one => one !== before);
    this.pressed.set(event.pointerId, place);
    if (other) {
      const apart = one => Math.max(20, Math.abs(one.x - other.x));
      this.view.zoom(apart(place) / apart(before), this.timeAt(other.x));
      return;
    }
    const {trackHeight, mostFirst} = this.timeline.frame;
    this.view.firstTrack = clamp(this.origin.firstTrack + Math.round((this.origin.y - place.y) / trackHeight), 0, mostFirst);
    this.view.pan((before.x - place.x) * this.perPixel);
  }

  release(event) {
    const wasPressed = this.pressed.delete(event.pointerId);
    if (wasPressed && !this.dragged) {
      const place = placeIn(this.canvas, event);
      this.view.seek(this.timeAt(place.x));
      this.point(place, event);
    }
  }

  point({x, y}, event) {
    const reach = event.pointerType === "touch" ? 14 : 6;
    this.view.point(this.timeline.thingAt(x, y, reach), x, y);
  }

  turn(event) {
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      this.view.zoom(2 ** clamp(-event.deltaY * pixels / 100, -1, 1), this.timeAt(placeIn(this.canvas, event).x));
    } else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      event.preventDefault();
      this.view.pan((event.deltaX || event.deltaY) * pixels * this.perPixel);
    }
  }
}

// followOverview moves the window to where the overview is pressed.
function followOverview(canvas, view) {
  const centre = event => {
    const scale = new Scale(view.trace.from, view.trace.until, 0, canvas.clientWidth);
    view.pan(scale.time(placeIn(canvas, event).x) - view.from - view.span / 2);
  };
  canvas.addEventListener("click", centre);
  canvas.addEventListener("pointerdown", event => canvas.setPointerCapture(event.pointerId));
  canvas.addEventListener("pointermove", event => {
    if (canvas.hasPointerCapture(event.pointerId)) {
      centre(event);
    }
  });
}

// followStage tells of the disc under the pointer.
function followStage(canvas, panes, view, stage) {
  const point = event => {
    const onStage = placeIn(canvas, event);
    const inPanes = placeIn(panes, event);
    view.point(stage.thingAt(onStage.x, onStage.y), inPanes.x, inPanes.y);
  };
  canvas.addEventListener("pointermove", point);
  canvas.addEventListener("click", point);
}
