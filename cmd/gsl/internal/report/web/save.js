// Each SVG file is made from the picture in the page, which saves storing it twice.
for (const link of document.querySelectorAll("a.svg")) {
  const text = new XMLSerializer().serializeToString(link.closest("figure").querySelector(".picture svg"));
  link.href = URL.createObjectURL(new Blob([text], {type: "image/svg+xml"}));
  link.hidden = false;
}
