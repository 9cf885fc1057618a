// Saves the timeline or the moment as a file, which is made as its link is followed.

function offerFiles(screen, view) {
  for (const link of screen.root.querySelectorAll("a[download]")) {
    const [subject, format] = link.download.split(".");
    const picture = subject === "timeline" ? screen.timeline : screen.stage;
    const canvas = screen.find(subject === "timeline" ? ".timeline canvas" : ".stage canvas");
    link.addEventListener("click", () => {
      URL.revokeObjectURL(link.href);
      const file = drawFile(format === "svg" ? SvgPen : PdfPen, screen.theme, view, picture, canvas);
      link.href = URL.createObjectURL(file);
    });
  }
}

// drawFile gives a picture the size that it has on the screen, and puts the legend under it.
function drawFile(FilePen, theme, view, picture, {clientWidth, clientHeight}) {
  const legend = layLegend(view, clientWidth);
  const pen = new FilePen(theme, clientWidth, clientHeight, legend.height);
  picture.draw(pen);
  legend.draw(pen, clientHeight);
  return pen.file();
}
