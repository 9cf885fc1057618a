// Puts the viewer together.

async function startViewer(root) {
  const trace = await loadTrace(document.getElementById("viewer-data"));
  const view = new View(trace);
  const flights = new Flights(view);
  const timeline = new Timeline(view);
  const stage = new Stage(view, flights);
  const player = new Player(view, flights);
  const screen = new Screen(root, view, timeline, stage);
  const canvas = screen.find(".timeline canvas");

  root.style.setProperty("--height", `${clamp(64 * view.tracks.all.length + 40, 320, 440)}px`);
  fillLegend(screen.find(".legend"), view);
  view.open(canvas.clientWidth);
  screen.draw();

  new Gestures(canvas, view, timeline);
  followOverview(screen.find(".overview canvas"), view);
  followStage(screen.find(".stage canvas"), screen.find(".panes"), view, stage);
  followKeys(canvas, view, timeline, player);
  followControls(screen, view, player);
  offerFiles(screen, view);
  shareZoom(view);
}

const viewerRoot = document.getElementById("viewer");
try {
  await startViewer(viewerRoot);
} catch (fault) {
  viewerRoot.textContent = `This browser cannot show the timeline (${fault.message}). Try a newer one, or open trace.json in Perfetto.`;
  throw fault;
}
