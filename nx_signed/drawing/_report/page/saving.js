// Saves files, each named by what it shows. The picture is drawn once more, on a larger canvas or into SVG.
/* global byId, element, net, series */
/* exported saveChart, savePicture, saveTable */

const SVG = "http://www.w3.org/2000/svg";
const LEGEND_LINE = 20;
const MARGIN = 10;
const CHART_STYLES = ["fill", "opacity", "stroke", "stroke-width", "stroke-linejoin", "paint-order", "font-size", "font-family", "dominant-baseline"];

// XML has no place for control characters.
const forXml = (text) => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");

/** The network, and the period or the level that is shown. */
function subject() {
  return [document.title, ...(series.periods ? [net.period] : net.levels.length > 1 ? [net.levels[net.level].title] : [])];
}

function download(file, parts, ending) {
  const name = parts.map((part) => [...part.replace(/[^\p{L}\p{M}\p{N}]+/gu, "-").replace(/^-|-$/g, "")].slice(0, 40).join("")).join("_");
  const link = element("a", { href: URL.createObjectURL(file), download: `${name}.${ending}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** As much of a canvas's context as the picture uses. Text is only ever set as text. */
class SvgContext {
  constructor(width, height) {
    this.root = document.createElementNS(SVG, "svg");
    for (const [name, value] of Object.entries({ width, height, viewBox: `0 0 ${width} ${height}` })) this.root.setAttribute(name, value);
    this.ruler = element("canvas").getContext("2d");
    Object.assign(this, { globalAlpha: 1, dashes: [], textAlign: "start" });
  }

  add(tag, attributes) {
    const made = this.root.appendChild(document.createElementNS(SVG, tag));
    for (const [name, value] of Object.entries({ ...attributes, opacity: this.globalAlpha })) made.setAttribute(name, value);
    return made;
  }

  extend(letter, ...numbers) {
    this.path += `${letter}${numbers.map((number) => +number.toFixed(2)).join(" ")}`;
  }

  beginPath() { this.path = ""; }
  closePath() { this.path += "Z"; }
  moveTo(x, y) { this.extend("M", x, y); }
  lineTo(x, y) { this.extend(this.path ? "L" : "M", x, y); }
  quadraticCurveTo(...numbers) { this.extend("Q", ...numbers); }
  setLineDash(dashes) { this.dashes = dashes; }
  fill() { this.add("path", { d: this.path, fill: this.fillStyle }); }
  fillRect(x, y, width, height) { this.add("rect", { x, y, width, height, fill: this.fillStyle }); }
  fillText(text, x, y) { this.write(text, x, y, { fill: this.fillStyle }); }
  strokeText(text, x, y) { this.write(text, x, y, { ...this.pen(), "stroke-linejoin": "round" }); }
  stroke() { this.add("path", { d: this.path, ...this.pen(), "stroke-dasharray": this.dashes.join(" ") || "none" }); }
  pen() { return { fill: "none", stroke: this.strokeStyle, "stroke-width": this.lineWidth }; }

  arc(x, y, radius) {
    this.moveTo(x - radius, y);
    for (const way of [2, -2]) this.extend("a", radius, radius, 0, 1, 0, way * radius, 0);
  }

  measureText(text) {
    this.ruler.font = this.font.replace("system-ui, ", "");
    return this.ruler.measureText(text);
  }

  write(text, x, y, look) {
    const font = { "font-size": 13, "font-family": "sans-serif", "font-weight": this.font.startsWith("bold") ? "bold" : "normal" };
    const place = { x, y, "text-anchor": this.textAlign === "center" ? "middle" : "start", "dominant-baseline": "central" };
    this.add("text", { ...place, ...font, ...look }).textContent = forXml(text);
  }
}

function saveTable(rows, what, about = subject()) {
  // The apostrophe keeps a spreadsheet from running a name as a formula.
  const guarded = (text) => (/^'*(\s*[=+\-@＝＋－＠]|\s*[\t\r])/.test(text) ? `'${text}` : text);
  const cell = (value) => (typeof value === "string" ? `"${guarded(value).replaceAll('"', '""')}"` : (value ?? ""));
  download(new Blob(["\ufeff", rows.map((row) => row.map(cell)).join("\r\n"), "\r\n"], { type: "text/csv" }), [...about, what], "csv");
}

function saveSvg(root, parts) {
  download(new Blob([new XMLSerializer().serializeToString(root)], { type: "image/svg+xml" }), parts, "svg");
}

/** Set the caption's words, and then the legend's entries, in lines that fit the width. */
function flowed(caption, keys, width) {
  const ruler = Object.assign(element("canvas").getContext("2d"), { font: "13px sans-serif" });
  const placed = [];
  let [x, line] = [MARGIN, 0];
  const newLine = () => ([x, line] = [MARGIN, line + 1]);
  function add(key, indent, gap) {
    const room = width - 2 * MARGIN - indent;
    let letters = [...key.text];
    while (letters.length > 2 && ruler.measureText(letters.join("")).width > room) letters = [...letters.slice(0, -2), "…"];
    const length = indent + ruler.measureText(letters.join("")).width;
    if (x + length > width - MARGIN) newLine();
    placed.push({ ...key, text: letters.join(""), x, line, indent });
    x += length + gap;
  }
  for (const text of caption.split(" ")) add({ text }, 0, 4);
  newLine();
  for (const key of keys) add(key, 20, 16);
  return placed;
}

/** `more` says what the picture shows beyond the groups. */
function savePicture(view, kind, more) {
  const { clientWidth: width, clientHeight: height } = byId("network");
  const parts = [...subject(), ...more];
  const entries = flowed(parts.join(", "), view.keys, width);
  const whole = height + LEGEND_LINE * (entries.at(-1).line + 1.5);
  const canvas = element("canvas", { width: 3 * width, height: 3 * whole });
  const context = kind === "svg" ? new SvgContext(width, whole) : canvas.getContext("2d");
  context.scale?.(3, 3);
  context.fillStyle = "#fff";
  context.fillRect(0, 0, width, whole);
  view.paint(context, width, height);
  context.fillStyle = "#fff";
  context.fillRect(0, height, width, whole - height);
  Object.assign(context, { font: "13px sans-serif", textAlign: "start" });
  for (const { mark, colour, text, x, line, indent } of entries) {
    const y = height + LEGEND_LINE * (0.7 + line);
    if (mark) Object.assign(context, { fillStyle: colour }).fillText(mark, x, y);
    Object.assign(context, { fillStyle: "#000" }).fillText(text, x + indent, y);
  }
  if (kind === "png") canvas.toBlob((file) => download(file, parts, "png"));
  else saveSvg(context.root, parts);
}

/** Save one of the page's own charts, with the styles that the page gives it. */
function saveChart(chart, caption) {
  const copy = chart.cloneNode(true);
  const shapes = chart.querySelectorAll("*");
  copy.querySelectorAll("*").forEach((shape, place) => {
    const style = getComputedStyle(shapes[place]);
    for (const name of CHART_STYLES) shape.setAttribute(name, style.getPropertyValue(name));
    if (shape.tagName === "text") shape.textContent = forXml(shape.textContent);
  });
  copy.querySelector(".now").remove();
  const { width, height } = chart.viewBox.baseVal;
  const context = Object.assign(new SvgContext(width, height + 1.5 * LEGEND_LINE), { fillStyle: "#fff", font: "13px sans-serif" });
  context.fillRect(0, 0, width, height + 1.5 * LEGEND_LINE);
  context.root.append(...copy.children);
  Object.assign(context, { fillStyle: "#000" }).fillText(`${document.title}: ${caption}`, MARGIN, height + 0.8 * LEGEND_LINE);
  saveSvg(context.root, [document.title, caption]);
}
