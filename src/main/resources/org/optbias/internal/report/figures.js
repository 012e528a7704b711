// Draws the figures of a report with D3. Each is one SVG that stands alone, so it can be saved.
"use strict";

/**
 * @typedef {{label: string, log: boolean}} AxisSpec
 * @typedef {{name: string, style: string, x: number[], y: (number | null)[], error: (number | null)[]}} Series
 * @typedef {{name: string, from: number, to: number}} Band
 * @typedef {{kind: "curves", x: AxisSpec, y: AxisSpec, series: Series[], bands: Band[], start: number | null}} Curves
 * @typedef {{label: string, min: number, max: number, nodes: number}} MapAxis
 * @typedef {{kind: "map", x: MapAxis, y: MapAxis, label: string, colours: string, low: number, high: number,
 *   values: string, sampled: string, target: string, start: (number | null)[]}} MapSpec
 * @typedef {d3.Selection<any, any, any, any>} Layer
 * @typedef {d3.ScaleContinuousNumeric<number, number>} Scale
 */

const WIDTH = 450;
const HEIGHT = 370;
const LEFT = 78;
const TOP = 44;
const BOTTOM = HEIGHT - 48;
const TARGET = "#e8112d";
const UNSAMPLED = "#d9d9d9";
/** Colours that stay apart under colour blindness (Okabe and Ito). */
const LINES = ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#000000"];
/** @type {Record<string, (t: number) => string>} Perceptually uniform colour maps. */
const COLOURS = {viridis: d3.interpolateViridis, cividis: d3.interpolateCividis};

/** @type {(value: d3.NumberValue) => string} */
const tickText = value => {
  const size = Math.abs(value.valueOf());
  return d3.format(size !== 0 && (size < 1e-3 || size >= 1e5) ? ".3~e" : ".6~g")(value);
};

/** @type {(parent: Layer, name: string, attributes: Record<string, string | number>) => Layer} */
function add(parent, name, attributes) {
  const child = parent.append(name);
  Object.entries(attributes).forEach(([key, value]) => child.attr(key, value));
  return child;
}

/** @type {(svg: Layer, text: string, x: number, y: number, angle: number) => void} */
function label(svg, text, x, y, angle) {
  add(svg, "text", {transform: `translate(${x},${y}) rotate(${angle})`, "text-anchor": "middle"}).text(text);
}

/** @type {(scale: Scale, log: boolean) => number[]} */
function ticks(scale, log) {
  if (!log) {
    return scale.ticks(6);
  }
  /** @type {(digits: number[]) => number[]} */
  const round = digits => scale.ticks(100).filter(tick => digits.includes(Number(tick.toExponential(3).split("e")[0])));
  return [round([1]), round([1, 2, 5])].find(some => some.length >= 3)?.filter((_, k, all) => k % Math.ceil(all.length / 7) === 0) ?? d3.ticks(scale.domain()[0], scale.domain()[1], 5);
}

/** @type {(svg: Layer, x: Scale, y: Scale, across: AxisSpec, up: AxisSpec) => void} */
function frame(svg, x, y, across, up) {
  const right = x.range()[1];
  add(svg, "rect", {x: LEFT, y: TOP, width: right - LEFT, height: BOTTOM - TOP, fill: "none", stroke: "#000"});
  add(svg, "g", {transform: `translate(0,${BOTTOM})`})
    .call(d3.axisBottom(x).tickValues(ticks(x, across.log)).tickFormat(tickText).tickSizeOuter(0))
    .attr("font-size", 13);
  add(svg, "g", {transform: `translate(${LEFT},0)`})
    .call(d3.axisLeft(y).tickValues(ticks(y, up.log)).tickFormat(tickText).tickSizeOuter(0))
    .attr("font-size", 13);
  label(svg, across.label, (LEFT + right) / 2, HEIGHT - 8, 0);
  label(svg, up.label, 14, (TOP + BOTTOM) / 2, -90);
}

/**
 * A layer that ends at the frame.
 * @type {(svg: Layer, right: number) => Layer}
 */
function inside(svg, right) {
  const size = [right - LEFT, BOTTOM - TOP];
  return add(svg, "svg", {x: LEFT, y: TOP, width: size[0], height: size[1], viewBox: [LEFT, TOP, ...size].join(" ")});
}

/** @type {(svg: Layer, entries: [string, string, string][]) => void} Each entry is a name, a sign and a colour. */
function legend(svg, entries) {
  const text = add(svg, "text", {"font-size": 12});
  const rows = entries.length > 3 ? 2 : 1;
  entries.forEach(([name, sign, colour], k) => {
    const row = Math.floor((k * rows) / entries.length);
    const first = k === Math.ceil((row * entries.length) / rows);
    add(text, "tspan", first ? {x: LEFT, y: TOP - 8 - 15 * (rows - 1 - row), fill: colour} : {dx: 12, fill: colour}).text(sign);
    add(text, "tspan", {dx: 4}).text(name);
  });
}

/** @type {(spec: AxisSpec, values: number[], range: number[], margin: number) => Scale} */
function scaleFor(spec, values, range, margin) {
  const known = values.filter(value => Number.isFinite(value) && (value > 0 || !spec.log));
  const [low = 1, high = 1] = d3.extent(spec.log ? known.map(Math.log) : known);
  const pad = high - low > 1e-9 * Math.abs(high) ? margin * (high - low) : 0.1 * (Math.abs(high) || 1);
  const ends = [low - pad, high + pad];
  return spec.log ? d3.scaleLog(ends.map(Math.exp), range) : d3.scaleLinear(ends, range);
}

/** @type {(svg: Layer, spec: Curves) => void} */
function drawCurves(svg, spec) {
  const right = WIDTH - 14;
  const rows = spec.series.map(series =>
    series.x.map((at, k) => ({x: at, y: series.y[k] ?? NaN, error: series.error[k] ?? 0})));
  const points = spec.series.some(series => series.style === "points");
  const x = scaleFor(spec.x, rows.flat().map(row => row.x), [LEFT, right], points ? 0.04 : 0);
  const y = scaleFor(spec.y, rows.flat().flatMap(row => [row.y - row.error, row.y, row.y + row.error]), [BOTTOM, TOP], 0.05);
  const plot = inside(svg, right);
  /** @type {Map<string, [string, string, string]>} */
  const keys = new Map();
  /** @type {(value: number) => number} */
  const height = value => (Number.isFinite(y(value)) ? y(value) : BOTTOM);
  for (const band of spec.bands) {
    const colour = band.name === "target" ? "#f9c9cf" : UNSAMPLED;
    add(plot, "rect", {x: x(band.from), width: x(band.to) - x(band.from), y: TOP, height: BOTTOM - TOP, fill: colour});
    keys.set(band.name, [band.name, "\u25a0", colour]);
  }
  let used = -1;
  spec.series.forEach((series, k) => {
    // A dashed curve is the reference for the one before it.
    used += series.style === "dashed" && used >= 0 ? 0 : 1;
    const colour = LINES[used % LINES.length];
    const data = rows[k];
    /** @type {d3.Area<{x: number, y: number, error: number}>} */
    const area = d3.area();
    area.defined(row => Number.isFinite(y(row.y))).x(row => x(row.x)).curve(series.style === "steps" ? d3.curveStepAfter : d3.curveLinear);
    add(plot, "path", {d: area.y0(row => height(row.y - row.error)).y1(row => height(row.y + row.error))(data) ?? "", fill: colour, opacity: 0.25});
    const dashes = series.style === "dashed" ? "6 4" : "none";
    add(plot, "path", {d: area.y0(row => y(row.y)).lineY0()(data) ?? "", fill: "none", stroke: colour, "stroke-width": 1.8, "stroke-dasharray": dashes});
    for (const row of series.style === "points" ? data.filter(area.defined()) : []) {
      add(plot, "circle", {cx: x(row.x), cy: y(row.y), r: 3, fill: colour});
    }
    if (series.name) {
      keys.set(`${k}`, [series.name, series.style === "dashed" ? "- -" : "\u2014", colour]);
    }
  });
  if (spec.start !== null) {
    add(plot, "line", {x1: x(spec.start), x2: x(spec.start), y1: TOP, y2: BOTTOM, stroke: "#000", "stroke-dasharray": "2 3"});
    keys.set("start", ["start", "\u22ee", "#000"]);
  }
  frame(svg, x, y, spec.x, spec.y);
  legend(svg, [...keys.values()]);
}

/**
 * Numbers from 0 to 1, stored as two bytes each.
 * @type {(text: string) => number[]}
 */
function decode(text) {
  const bytes = atob(text);
  return d3.range(bytes.length / 2).map(k => (256 * bytes.charCodeAt(2 * k) + bytes.charCodeAt(2 * k + 1)) / 65535);
}

/** @type {(svg: Layer, spec: MapSpec) => void} */
function drawMap(svg, spec) {
  const right = WIDTH - 92;
  const x = d3.scaleLinear([spec.x.min, spec.x.max], [LEFT, right]);
  const y = d3.scaleLinear([spec.y.min, spec.y.max], [BOTTOM, TOP]);
  const plot = inside(svg, right);
  const path = d3.geoPath(
    d3.geoTransform({
      point(i, j) {
        this.stream.point(LEFT + ((i - 0.5) / (spec.x.nodes - 1)) * (right - LEFT), BOTTOM - ((j - 0.5) / (spec.y.nodes - 1)) * (BOTTOM - TOP));
      },
    })).digits(1);
  const contours = d3.contours().size([spec.x.nodes, spec.y.nodes]);
  /** @type {(values: number[], level: number) => string} */
  const above = (values, level) => path(contours.contour(values, level)) ?? "";
  const values = decode(spec.values).map(share => spec.low + share * (spec.high - spec.low));
  const bar = d3.scaleLinear([spec.low, spec.high], [BOTTOM, TOP]);
  const levels = [spec.low, ...bar.ticks(20).filter(level => level > spec.low && level < spec.high)];
  levels.forEach((level, k) => {
    const fill = COLOURS[spec.colours](k / Math.max(1, levels.length - 1));
    add(plot, "path", {d: above(values, k === 0 ? -Number.MAX_VALUE : level), fill});
    add(svg, "rect", {x: right + 10, y: TOP, width: 12, height: bar(level) - TOP, fill});
  });
  const unsampled = above(decode(spec.sampled).map(share => 1 - share), 0.5);
  const target = above(decode(spec.target), 0.5);
  add(plot, "path", {d: unsampled, fill: UNSAMPLED});
  add(plot, "path", {d: target, fill: "none", stroke: "#fff", "stroke-width": 4});
  add(plot, "path", {d: target, fill: "none", stroke: TARGET, "stroke-width": 2});
  const [across, up] = spec.start;
  if (across !== null && up !== null) {
    add(svg, "path", {d: d3.symbol(d3.symbolStar, 90)() ?? "", transform: `translate(${x(across)},${y(up)})`, fill: "#fff", stroke: "#000"});
  }
  frame(svg, x, y, {label: spec.x.label, log: false}, {label: spec.y.label, log: false});
  add(svg, "g", {transform: `translate(${right + 22},0)`})
    .call(d3.axisRight(bar).ticks(6).tickFormat(tickText).tickSize(3).tickSizeOuter(0))
    .attr("font-size", 12);
  label(svg, spec.label, WIDTH - 8, (TOP + BOTTOM) / 2, -90);
  /** @type {[string, string, string][]} */
  const keys = [["start", "\u2606", "#000"], ["target", "\u25a1", TARGET], ["unsampled", "\u25a0", UNSAMPLED]];
  legend(svg, keys.slice(across === null ? 1 : 0, unsampled ? 3 : 2));
}

/** @type {(content: Blob | null, name: string) => void} */
function download(content, name) {
  if (content) {
    Object.assign(document.createElement("a"), {href: URL.createObjectURL(content), download: name}).click();
  }
}

/** @type {(svg: SVGSVGElement, name: string, format: string) => void} */
function save(svg, name, format) {
  const vector = new Blob([new XMLSerializer().serializeToString(svg)], {type: "image/svg+xml"});
  if (format === "SVG") {
    download(vector, `${name}.svg`);
    return;
  }
  const image = new Image();
  image.onload = () => {
    const canvas = Object.assign(document.createElement("canvas"), {width: 5 * WIDTH, height: 5 * HEIGHT});
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    canvas.toBlob(picture => download(picture, `${name}.png`));
  };
  image.src = URL.createObjectURL(vector);
}

/**
 * Draws into a figure element that has its caption.
 * @type {(figure: Element, spec: Curves | MapSpec) => void}
 */
function draw(figure, spec) {
  const title = figure.querySelector("figcaption strong")?.textContent ?? "";
  const svg = d3.select(figure).insert("svg", "figcaption");
  svg.attr("viewBox", `0 0 ${WIDTH} ${HEIGHT}`).attr("width", WIDTH).attr("height", HEIGHT);
  svg.attr("font-family", "Helvetica, Arial, sans-serif").attr("font-size", 14).attr("role", "img").attr("aria-label", title);
  add(svg, "rect", {width: WIDTH, height: HEIGHT, fill: "#fff"});
  if (spec.kind === "map") {
    drawMap(svg, spec);
  } else {
    drawCurves(svg, spec);
  }
  const name = title.toLowerCase().replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "");
  for (const format of ["SVG", "PNG"]) {
    d3.select(figure).select("figcaption").append("button").text(`Save ${format}`)
      .on("click", () => svg.each(function () { save(this, name, format); }));
  }
}

for (const figure of document.querySelectorAll("figure")) {
  draw(figure, JSON.parse(figure.querySelector("script")?.textContent ?? ""));
}
