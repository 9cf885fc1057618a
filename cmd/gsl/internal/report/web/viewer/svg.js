// A pen that makes an SVG file. It builds elements, so a user's text cannot become markup.

function rounded(x) {
  return Math.round(100 * x) / 100;
}

class SvgPen extends Pen {
  // The footer is room under the picture.
  constructor(theme, width, height, footer) {
    super(theme, width, height);
    this.root = this.add("svg", {width, height: height + footer, viewBox: `0 0 ${width} ${height + footer}`, "font-family": FONT});
    this.rect(0, 0, width, height, "paper");
  }

  add(tag, attributes) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) {
      element.setAttribute(name, typeof value === "number" ? rounded(value) : value);
    }
    this.root?.append(element);
    return element;
  }

  rect(x, y, width, height, colour, opacity = 1) {
    this.add("rect", {x, y, width, height, fill: this.theme.hex(colour), opacity});
  }

  polygon(points, colour, opacity = 1) {
    this.add("polygon", {points: points.map(rounded), fill: this.theme.hex(colour), opacity});
  }

  line(points, colour, {width = 1, dashed = false, alpha = 1} = {}) {
    const stroke = {stroke: this.theme.hex(colour), "stroke-width": width, "stroke-dasharray": dashed ? DASHES : "none"};
    this.add("polyline", {points: points.map(rounded), fill: "none", opacity: alpha, ...stroke});
  }

  text(text, x, y, colour, size) {
    const element = this.add("text", {x, y, fill: this.theme.hex(colour), "font-size": size});
    element.textContent = text;
  }

  file() {
    const markup = new XMLSerializer().serializeToString(this.root);
    return new Blob([markup], {type: "image/svg+xml"});
  }
}
