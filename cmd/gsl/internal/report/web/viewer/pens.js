// A pen draws on the screen or into a file, with rect, polygon, line and text. Points are flat lists: [x, y, x, y, ...].

const FONT = `Arial, "Liberation Sans", Helvetica, sans-serif`;
const DASHES = [5, 4];
const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, size) {
  ruler.font = `${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

// fitted shortens a text to a width. It keeps an index at the end, which tells names apart.
function fitted(text, size, width) {
  if (textWidth(text, size) <= width) {
    return text;
  }
  const index = text.match(/(\[\d+\]|\(\d+\))$/)?.[0] ?? "";
  const letters = [...text];
  const shortened = count => `${letters.slice(0, count).join("")}…${index}`;
  const tooMany = firstWhere(1, letters.length, count => textWidth(shortened(count), size) > width);
  return tooMany > 2 || index ? shortened(tooMany - 1) : "";
}

// A Pen has what all pens draw in the same way.
class Pen {
  constructor(theme, width, height) {
    this.theme = theme;
    this.width = width;
    this.height = height;
    this.labels = [];
  }

  // write puts the middle of a text at y. Its anchor is 0 to start at x, 0.5 to be centred, and 1 to end there.
  write(text, x, y, colour, size, anchor = 0) {
    const left = anchor === 0 ? x : x - anchor * textWidth(text, size);
    this.text(text, left, y + 0.35 * size, colour, size);
  }

  // label is a text on a patch of paper, inside the picture. It is left out where it would cover another, and returns whether it was written.
  label(text, x, y, colour, size, anchor = 0) {
    const width = textWidth(text, size) + 4;
    const left = clamp(x - anchor * width, 0, this.width - width);
    const covers = other => left < other.left + other.width && other.left < left + width && Math.abs(other.y - y) < size + 1;
    if (this.labels.some(covers)) {
      return false;
    }
    this.labels.push({left, width, y});
    this.rect(left, y - size / 2 - 1, width, size + 2, "paper", 0.8);
    this.write(text, left + 2, y, colour, size);
    return true;
  }

  disc(x, y, radius, colour, alpha = 1) {
    this.polygon(arc(x, y, radius), colour, alpha);
  }

  cross(x, y, radius, width) {
    this.line([x - radius, y - radius, x + radius, y + radius], "bad", {width});
    this.line([x - radius, y + radius, x + radius, y - radius], "bad", {width});
  }

  // head is that of an arrow which points from one place to another.
  head([fromX, fromY, x, y], size, colour) {
    const angle = Math.atan2(y - fromY, x - fromX);
    const corner = turn => [x - size * Math.cos(angle + turn), y - size * Math.sin(angle + turn)];
    this.polygon([x, y, ...corner(0.42), ...corner(-0.42)], colour);
  }
}

// arc returns points on a circle, between two shares of a turn from its top.
function arc(x, y, radius, from = 0, to = 1) {
  const chords = Math.ceil(clamp(2 * radius, 10, 48) * (to - from));
  const points = [];
  for (let i = 0; i <= chords; i++) {
    const angle = 2 * Math.PI * (from + (to - from) * i / chords);
    points.push(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
  }
  return points;
}

class CanvasPen extends Pen {
  constructor(theme, canvas) {
    super(theme, canvas.clientWidth, canvas.clientHeight);
    canvas.width = Math.round(this.width * devicePixelRatio);
    canvas.height = Math.round(this.height * devicePixelRatio);
    this.context = canvas.getContext("2d");
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.rect(0, 0, this.width, this.height, "paper");
  }

  dip(colour, alpha) {
    if (colour !== this.colour) {
      this.colour = colour;
      this.context.fillStyle = this.theme.hex(colour);
      this.context.strokeStyle = this.theme.hex(colour);
    }
    this.context.globalAlpha = alpha;
  }

  follow(points) {
    this.context.beginPath();
    for (let i = 0; i < points.length; i += 2) {
      this.context.lineTo(points[i], points[i + 1]);
    }
  }

  rect(x, y, width, height, colour, alpha = 1) {
    this.dip(colour, alpha);
    this.context.fillRect(x, y, width, height);
  }

  polygon(points, colour, alpha = 1) {
    this.dip(colour, alpha);
    this.follow(points);
    this.context.fill();
  }

  line(points, colour, {width = 1, dashed = false, alpha = 1} = {}) {
    this.dip(colour, alpha);
    this.context.lineWidth = width;
    this.context.setLineDash(dashed ? DASHES : []);
    this.follow(points);
    this.context.stroke();
  }

  text(text, x, y, colour, size) {
    this.dip(colour, 1);
    this.context.font = `${size}px ${FONT}`;
    this.context.fillText(text, x, y);
  }
}
