// Moves the cursor as the run plays. It tells its listeners of a "change" when it starts or stops.

const SECONDS_FOR_A_WINDOW = 12;
const SECONDS_FOR_A_MESSAGE = 0.7;

class Player extends EventTarget {
  constructor(view, flights) {
    super();
    this.view = view;
    this.flights = flights;
    this.speed = 1;
    this.slowsDown = true;
    this.playing = false;
  }

  toggle() {
    const view = this.view;
    this.playing = !this.playing;
    cancelAnimationFrame(this.request);
    if (this.playing) {
      view.point(null);
      view.seek(this.startingTime());
      this.lastFrame = performance.now();
      this.request = requestAnimationFrame(() => this.advance());
    }
    this.dispatchEvent(new Event("change"));
  }

  // startingTime is that of the cursor, unless it is at the end or out of sight.
  startingTime() {
    const view = this.view;
    if (view.now >= view.trace.until) {
      return view.trace.from;
    }
    return view.holds(view.now) ? view.now : view.from;
  }

  advance() {
    const LONGEST_FRAME = 0.1; // a tab that was hidden goes on where it was
    const frame = performance.now();
    const seconds = Math.min(LONGEST_FRAME, (frame - this.lastFrame) / 1000);
    this.lastFrame = frame;
    this.view.seek(this.timeAfter(seconds * this.speed));
    if (this.view.now >= this.view.trace.until) {
      this.toggle();
    } else {
      this.request = requestAnimationFrame(() => this.advance());
    }
  }

  // timeAfter slows the clock, and not the messages, so that no answer is seen to leave before its question has come.
  timeAfter(seconds) {
    const {now, span, traffic} = this.view;
    let pace = span / SECONDS_FOR_A_WINDOW;
    if (!this.slowsDown) {
      return now + pace * seconds;
    }
    const flights = this.flights.at(now);
    for (const {duration} of flights) {
      pace = Math.min(pace, Math.max(duration, this.flights.usual) / SECONDS_FOR_A_MESSAGE);
    }
    const flown = now + Math.min(pace, this.flights.usual / SECONDS_FOR_A_MESSAGE) * seconds;
    return Math.min(now + pace * seconds, Math.max(flown, traffic.nextSending(now)));
  }
}
