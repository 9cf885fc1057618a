// A pen that makes a PDF file of one page. It writes only ASCII, so a text's length is its size in bytes.

class PdfPen extends Pen {
  // The footer is room under the picture.
  constructor(theme, width, height, footer) {
    super(theme, width, height);
    this.pageHeight = height + footer;
    this.steps = [`1 0 0 -1 0 ${this.pageHeight} cm`]; // y runs down, as on the screen
    this.percents = new Set();
    this.rect(0, 0, width, height, "paper");
  }

  paint(colour, alpha, operators) {
    const rgb = this.theme.rgb(colour).map(part => part.toFixed(3)).join(" ");
    const percent = Math.round(100 * alpha);
    this.percents.add(percent);
    this.steps.push(`q /A${percent} gs ${rgb} rg ${rgb} RG ${operators} Q`);
  }

  rect(x, y, width, height, colour, alpha = 1) {
    this.paint(colour, alpha, `${pdfNumbers(x, y, width, height)} re f`);
  }

  polygon(points, colour, alpha = 1) {
    this.paint(colour, alpha, `${pdfPath(points)} f`);
  }

  line(points, colour, {width = 1, dashed = false, alpha = 1} = {}) {
    this.paint(colour, alpha, `${rounded(width)} w [${dashed ? DASHES.join(" ") : ""}] 0 d ${pdfPath(points)} S`);
  }

  // text is in Helvetica, which every reader has. What that lacks is drawn as a stencil.
  text(text, x, y, colour, size) {
    const isLatin = /^[ -~\xa0-\xff…]*$/.test(text);
    const operators = isLatin ? `BT /F ${rounded(size)} Tf 1 0 0 -1 ${pdfNumbers(x, y)} Tm <${winAnsi(text)}> Tj ET` : pdfStencil(text, x, y, size);
    this.paint(colour, 1, operators);
  }

  file() {
    const content = this.steps.join("\n");
    const alphas = [...this.percents].map(percent => `/A${percent} << /ca ${percent / 100} /CA ${percent / 100} >>`);
    const resources = `<< /Font << /F 5 0 R >> /ExtGState << ${alphas.join(" ")} >> >>`;
    const text = pdfDocument([
      "<< /Type /Catalog /Pages 2 0 R >>",
      "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 ${this.width} ${this.pageHeight}] /Contents 4 0 R /Resources ${resources} >>`,
      `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
      "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
    ]);
    return new Blob([text], {type: "application/pdf"});
  }
}

function pdfNumbers(...numbers) {
  return numbers.map(rounded).join(" ");
}

function pdfPath(points) {
  const steps = [];
  for (let i = 0; i < points.length; i += 2) {
    steps.push(pdfNumbers(points[i], points[i + 1]), i === 0 ? "m" : "l");
  }
  return steps.join(" ");
}

function hexBytes(bytes) {
  return Array.from(bytes, byte => byte.toString(16).padStart(2, "0")).join("");
}

function winAnsi(text) {
  const ELLIPSIS = 0x85;
  return hexBytes([...text].map(letter => letter === "…" ? ELLIPSIS : letter.charCodeAt(0)));
}

// pdfStencil has the browser draw a text large, and makes a mask of one bit for each pixel.
function pdfStencil(text, x, y, size) {
  const FINE = 6;
  const width = 8 * Math.ceil((FINE * textWidth(text, size) + 1) / 8);
  const height = Math.ceil(1.4 * FINE * size);
  const context = new OffscreenCanvas(width, height).getContext("2d");
  context.font = `${FINE * size}px ${FONT}`;
  context.fillText(text, 0, FINE * size);

  const pixels = context.getImageData(0, 0, width, height).data;
  const mask = new Uint8Array(width * height / 8);
  for (let i = 0; i < width * height; i++) {
    const isClear = pixels[4 * i + 3] < 128;
    mask[i >> 3] |= isClear ? 0x80 >> (i & 7) : 0;
  }
  const place = pdfNumbers(width / FINE, 0, 0, -height / FINE, x, y - size + height / FINE);
  return `${place} cm BI /W ${width} /H ${height} /IM true /F /AHx ID ${hexBytes(mask)}> EI`;
}

// pdfDocument numbers the objects from 1, and adds the table of where each starts.
function pdfDocument(objects) {
  let text = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  objects.forEach((object, i) => {
    table += `${String(text.length).padStart(10, "0")} 00000 n \n`;
    text += `${i + 1} 0 obj\n${object}\nendobj\n`;
  });
  return `${text}${table}trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${text.length}\n%%EOF\n`;
}
