// Takes part in the zoom of all that shows time. The others follow once the window rests, so that they do not slow it.

function shareZoom(view) {
  const SOURCE = "viewer";
  let agreed = {from: view.from, until: view.until};
  let timer;
  const announce = () => {
    if (view.from === agreed.from && view.until === agreed.until) {
      return;
    }
    agreed = {from: view.from, until: view.until};
    const zoom = view.showsAll ? {from: null, until: null} : agreed;
    document.dispatchEvent(new CustomEvent("gsl:zoom", {detail: {...zoom, source: SOURCE}}));
  };

  view.addEventListener("window", () => {
    clearTimeout(timer);
    timer = setTimeout(announce, 150);
  });
  document.addEventListener("gsl:zoom", ({detail}) => {
    if (detail?.source !== SOURCE) {
      view.show(detail?.from ?? view.trace.from, detail?.until ?? view.trace.until);
      agreed = {from: view.from, until: view.until};
    }
  });
}
