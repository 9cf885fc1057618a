// Tells of the thing that is pointed at. All goes in as text, never as markup.

function element(tag, text = "") {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

// showFacts keeps the box inside its parent, and off the place that is pointed at.
function showFacts(box, trace, pointed) {
  box.style.left = "0"; // else it could widen a page that has become narrower
  if (!pointed) {
    box.replaceChildren();
    return;
  }
  const {title, details, line} = factsOf(trace, pointed);
  box.replaceChildren(element("b", title), ...details.filter(Boolean).map(detail => element("span", detail)));
  if (line) {
    box.append(element("code", trace.lines[line]));
  }

  const OFFSET = 16;
  const room = box.parentElement;
  const fitsBelow = pointed.y + OFFSET + box.offsetHeight <= room.clientHeight;
  box.style.left = `${clamp(pointed.x + OFFSET, 0, room.clientWidth - box.offsetWidth)}px`;
  box.style.top = `${fitsBelow ? pointed.y + OFFSET : pointed.y - OFFSET - box.offsetHeight}px`;
}

function factsOf(trace, thing) {
  switch (thing.tableName) {
    case "messages":
      return messageFacts(trace, thing.index);
    case "spans":
      return spanFacts(trace, thing.row, thing.index);
    case "states":
      return stateFacts(trace, thing);
    default:
      return {title: thing.name, details: [thing.band && writeStretch(thing.band.start, thing.band.end)]};
  }
}

function writeWho(trace, name, host) {
  if (host === NONE) {
    return name || "a process that is not shown";
  }
  return name ? `${name} on ${trace.hosts[host]}` : trace.hosts[host];
}

function messageFacts(trace, i) {
  const {messages, texts, rows} = trace;
  const from = writeWho(trace, rows[messages.from[i]]?.name, messages.fromHost[i]);
  const to = writeWho(trace, rows[messages.to[i]]?.name, messages.toHost[i]);
  const fate = texts[messages.why[i]] || texts[messages.fate[i]];
  const details = [texts[messages.value[i]], `${texts[messages.size[i]]}, ${fate}`, writeStretch(messages.start[i], messages.end[i])];
  return {title: `${from} → ${to}`, details, line: messages.line[i]};
}

function spanFacts(trace, row, i) {
  const {spans, texts} = trace;
  const who = writeWho(trace, texts[spans.who[i]] || row.name, row.host);
  const doing = `${texts[spans.kind[i]]} ${texts[spans.detail[i]]}`.trim();
  return {title: who, details: [doing, texts[spans.outcome[i]], writeStretch(spans.start[i], spans.end[i])], line: spans.line[i]};
}

// stateFacts also say what the process is doing at that time.
function stateFacts(trace, {row, index, time}) {
  const {states, texts} = trace;
  const span = indexAt(trace, "spans", row, time);
  const doing = span === NONE ? {title: writeWho(trace, row.name, row.host), details: []} : spanFacts(trace, row, span);
  const details = [writeStretch(states.start[index], states.end[index]), doing.details[0]];
  return {title: `${doing.title}: ${texts[states.kind[index]]}`, details, line: doing.line};
}
