// Gives each figure buttons that save it. A page reads just as well without this script.
"use strict";

/** A PNG has this many dots for each pixel of the drawing. */
const ZOOM = 5;

/** @type {(content: Blob | null, name: string) => void} */
function download(content, name) {
  if (content) {
    Object.assign(document.createElement("a"), {href: URL.createObjectURL(content), download: name}).click();
  }
}

/** @type {(svg: SVGSVGElement, format: string) => void} */
function save(svg, format) {
  const name = (svg.getAttribute("aria-label") ?? "").toLowerCase().replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "");
  const vector = new Blob([new XMLSerializer().serializeToString(svg)], {type: "image/svg+xml"});
  if (format === "SVG") {
    download(vector, `${name}.svg`);
    return;
  }
  const image = new Image();
  image.onload = () => {
    const canvas = Object.assign(document.createElement("canvas"), {width: ZOOM * image.width, height: ZOOM * image.height});
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    canvas.toBlob(picture => download(picture, `${name}.png`));
  };
  image.src = URL.createObjectURL(vector);
}

/** @type {(figure: Element) => void} */
function addButtons(figure) {
  const svg = figure.querySelector("svg");
  const buttons = Object.assign(document.createElement("span"), {className: "save"});
  for (const format of ["SVG", "PNG"]) {
    const button = Object.assign(document.createElement("button"), {textContent: format, title: `Save as ${format}`});
    button.addEventListener("click", () => svg && save(svg, format));
    buttons.append(button);
  }
  figure.querySelector("figcaption")?.append(buttons);
}

document.querySelectorAll("figure").forEach(addButtons);
