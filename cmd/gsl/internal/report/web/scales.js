// Scales place values along an axis, choose its ticks and write its values.

const timeUnits = [["ns", 1e-9], ["µs", 1e-6], ["ms", 1e-3], ["s", 1], ["min", 60], ["h", 3600], ["d", 86400]];

function clamp(x, low, high) {
  return Math.min(Math.max(x, low), high);
}

// unitFor returns the symbol and the size of the unit that suits a value on an axis.
function unitFor(axis, x) {
  if (axis.unit !== "s" || x === 0) return [axis.unit, 1];
  return timeUnits.findLast(([, size]) => Math.abs(x) >= (size > 1 ? 5 : 1) * size) ?? timeUnits[0];
}

function rounded(x, digits) {
  const near = Number(x.toPrecision(clamp(digits, 1, 15)));
  const extreme = near !== 0 && (Math.abs(near) >= 1e9 || Math.abs(near) < 1e-5);
  return extreme ? near.toExponential() : String(near);
}

function withUnit(text, symbol) {
  return symbol === "" || symbol === "%" ? text + symbol : `${text} ${symbol}`;
}

function valueText(axis, x, digits = 4) {
  if (axis.names) return axis.names[Math.round(x)] ?? "";
  const [symbol, size] = unitFor(axis, x);
  return withUnit(rounded(x / size, digits), symbol);
}

// timeText has digits enough to tell times apart that differ by a step.
function timeText(time, step) {
  return valueText({unit: "s"}, time, 1 + Math.ceil(Math.log10(Math.max(time, step) / step)));
}

// A Scale maps the values from low to high onto the pixels from start to end.
class Scale {
  constructor(axis, low, high, start, end) {
    Object.assign(this, {axis, low, high, start, end});
    this.warp = axis.log ? Math.log : x => x;
    this.unwarp = axis.log ? Math.exp : x => x;
  }

  // pixel puts what lies beyond the axis at its end.
  pixel(x) {
    const share = (this.warp(clamp(x, this.low, this.high)) - this.warp(this.low)) / (this.warp(this.high) - this.warp(this.low));
    return Math.round(10 * (this.start + share * (this.end - this.start))) / 10;
  }

  value(pixel) {
    const share = clamp((pixel - this.start) / (this.end - this.start), 0, 1);
    return this.unwarp(this.warp(this.low) + share * (this.warp(this.high) - this.warp(this.low)));
  }

  covers(x) {
    return x >= this.low && x <= this.high;
  }

  // ticks returns the axis's title, and ticks that lie some pixels apart.
  ticks(apart) {
    const most = Math.max(2, Math.floor(Math.abs(this.end - this.start) / apart));
    const {name, names, log, unit} = this.axis;
    if (names) return {title: name, ticks: names.map((text, at) => ({at, text})).filter(tick => tick.text)};

    const decades = log && this.high > 20 * this.low;
    if (decades && unit === "s") {
      return {title: name, ticks: this.roundTimes(most).map(at => ({at, text: durationText(at)}))};
    }
    const [symbol, size] = unitFor(this.axis, Math.max(this.high, -this.low));
    const [low, high] = [this.low / size, this.high / size];
    const values = decades ? thinned(logTicks(low, high, high < 200 * low ? [1, 2, 5] : [1]), most) : linearTicks(low, high, most);
    return {title: symbol ? `${name} (${symbol})` : name, ticks: values.map(x => ({at: x * size, text: rounded(x, 12)}))};
  }

  roundTimes(most) {
    const short = logTicks(this.low, 10, [1]);
    const long = logTicks(1, this.high / 86400, [1]).map(days => days * 86400);
    return thinned([...short, 60, 600, 3600, 21600, ...long].filter(time => this.covers(time)), most);
  }
}

function durationText(time) {
  const [symbol, size] = timeUnits.findLast(([, size]) => time >= 0.999 * size) ?? timeUnits[0];
  return withUnit(rounded(time / size, 3), symbol);
}

function thinned(all, most) {
  const stride = Math.max(1, Math.ceil(all.length / most));
  return all.filter((_, i) => i % stride === 0);
}

// linearTicks are 1, 2 or 5 times a power of ten apart.
function linearTicks(low, high, most) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = power * ([1, 2, 5].find(factor => (high - low) / (power * factor) <= most) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({length: most + 1}, (_, i) => (first + i) * step).filter(x => x <= high + 1e-9 * step);
}

// logTicks are some factors times each power of ten.
function logTicks(low, high, factors) {
  const ticks = [];
  for (let exponent = Math.floor(Math.log10(low)); exponent <= Math.log10(high); exponent++) {
    ticks.push(...factors.map(factor => factor * 10 ** exponent));
  }
  return ticks.filter(x => x >= low && x <= high);
}

