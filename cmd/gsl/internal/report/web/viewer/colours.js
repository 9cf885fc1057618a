// Gives each state, each thing done and each kind of message a colour of the theme.

const PALETTE_SIZE = 8;

// What is done has the same colour in every report, and idling is quiet.
const SPAN_COLOURS = new Map([
  ["computing", "fill-3"], ["using", "fill-3"], ["waiting", "fill-0"], ["receiving", "idle"], ["joining", "idle"],
  ["transferring", "fill-4"], ["acquiring", "fill-1"], ["suspended", "fill-5"],
]);

// A Key has the kinds of one table, the most common first. A kind is the index of its name among the texts.
class Key {
  constructor(trace, table, weigh) {
    const weights = new Map();
    for (let i = 0; i < table.count; i++) {
      const kind = table.kind[i];
      weights.set(kind, (weights.get(kind) ?? 0) + weigh(table, i));
    }
    this.kinds = [...weights.keys()];
    this.kinds.sort((a, b) => weights.get(b) - weights.get(a));
    this.texts = trace.texts;
    this.entries = [];
    this.byKind = new Map();
  }

  add(name, colour, kinds) {
    const entry = {name, colour};
    this.entries.push(entry);
    for (const kind of kinds) {
      this.byKind.set(kind, entry);
    }
  }

  // inOrder gives out a palette. Kinds beyond its size share the last colour.
  inOrder(palette) {
    const named = this.kinds.length > PALETTE_SIZE ? PALETTE_SIZE - 1 : this.kinds.length;
    for (let i = 0; i < named; i++) {
      this.add(this.texts[this.kinds[i]], `${palette}-${i}`, [this.kinds[i]]);
    }
    if (named < this.kinds.length) {
      this.add("others", `${palette}-${named}`, this.kinds.slice(named));
    }
    return this;
  }

  // byName gives kinds that have no colour of their own, or whose colour a commoner kind has, those that this run leaves free.
  byName(colours) {
    const wanted = this.kinds.map(kind => colours.get(this.texts[kind]));
    const taken = wanted.map((colour, i) => colour === "idle" || wanted.indexOf(colour) === i ? colour : undefined);
    const free = [1, 2, 6, 7, 5, 4, 3].map(i => `fill-${i}`).filter(colour => !taken.includes(colour));
    this.kinds.forEach((kind, i) => this.add(this.texts[kind], taken[i] ?? free.shift() ?? "fill-0", [kind]));
    return this;
  }
}

function makeKeys(trace) {
  const duration = (table, i) => table.end[i] - table.start[i];
  return {
    states: new Key(trace, trace.states, duration).inOrder("fill"),
    spans: new Key(trace, trace.spans, duration).byName(SPAN_COLOURS),
    messages: new Key(trace, trace.messages, () => 1).inOrder("arrow"),
  };
}

// A Theme turns the names of the page's colours into #rrggbb, which is all that a canvas or a saved file can take.
class Theme {
  constructor(element) {
    this.style = getComputedStyle(element);
    this.known = new Map();
  }

  hex(name) {
    if (!this.known.has(name)) {
      ruler.fillStyle = this.style.getPropertyValue(`--${name}`);
      this.known.set(name, ruler.fillStyle);
    }
    return this.known.get(name);
  }

  rgb(name) {
    const hex = this.hex(name);
    return [1, 3, 5].map(at => parseInt(hex.slice(at, at + 2), 16) / 255);
  }

  lightness(name) {
    const [red, green, blue] = this.rgb(name);
    return 0.3 * red + 0.59 * green + 0.11 * blue;
  }

  // inkOn names the colour in which text is easier to read on a fill.
  inkOn(fill) {
    const contrast = name => Math.abs(this.lightness(name) - this.lightness(fill));
    return contrast("ink") > contrast("paper") ? "ink" : "paper";
  }
}
