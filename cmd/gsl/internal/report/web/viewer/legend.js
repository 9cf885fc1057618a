// Says what the colours mean: in the page, where a kind of message can be hidden, and under a picture that is saved.

function fillLegend(legend, view) {
  const fills = view.keys[view.colourBy].entries.map(({name, colour}) => {
    const swatch = element("i");
    swatch.style.background = `var(--${colour})`;
    return holding("span", swatch, name);
  });
  const arrows = view.keys.messages.entries.map(entry => holding("label", messageSwitch(view, entry), glyph("→", entry.colour), entry.name));
  const marks = hasLosses(view) ? [holding("span", glyph("×", "bad"), "lost")] : [];
  legend.replaceChildren(...fills, ...arrows, ...marks);
}

function hasLosses(view) {
  return view.trace.messages.start.some((_, i) => isLost(view.trace, i));
}

function holding(tag, ...children) {
  const made = element(tag);
  made.append(...children);
  return made;
}

function glyph(text, colour) {
  const made = element("b", text);
  made.style.color = `var(--${colour})`;
  made.ariaHidden = "true";
  return made;
}

function messageSwitch(view, entry) {
  const box = element("input");
  box.type = "checkbox";
  box.checked = !view.hidden.has(entry);
  box.style.accentColor = `var(--${entry.colour})`;
  box.addEventListener("change", () => {
    if (box.checked) {
      view.hidden.delete(entry);
    } else {
      view.hidden.add(entry);
    }
    view.arrange();
  });
  return box;
}

// layLegend breaks the legend into lines of a width. It returns their height, and a function that draws them from a top edge.
function layLegend(view, width) {
  const SIZE = 12;
  const LINE = 20;
  const shown = view.keys.messages.entries.filter(entry => !view.hidden.has(entry));
  const items = [
    ...view.keys[view.colourBy].entries.map(({name, colour}) => ({name, mark: (pen, x, y) => pen.rect(x, y - 6, 12, 12, colour)})),
    ...shown.map(({name, colour}) => ({name, mark: (pen, x, y) => pen.head([x, y, x + 12, y], 13, colour)})),
    ...hasLosses(view) ? [{name: "lost", mark: (pen, x, y) => pen.cross(x + 6, y, 4, 2)}] : [],
  ];
  let x = 8;
  let y = LINE * 0.75;
  for (const item of items) {
    const length = textWidth(item.name, SIZE) + 32;
    if (x + length > width && x > 8) {
      x = 8;
      y += LINE;
    }
    Object.assign(item, {x, y});
    x += length;
  }

  const draw = (pen, top) => {
    pen.rect(0, top, width, y + LINE, "paper");
    for (const item of items) {
      item.mark(pen, item.x, top + item.y);
      pen.write(item.name, item.x + 16, top + item.y, "ink", SIZE);
    }
  };
  return {height: y + LINE * 0.75, draw};
}
