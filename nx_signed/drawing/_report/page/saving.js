// Saves files: the picture is drawn once more, on a larger canvas or into SVG.
/* global byId, element */
/* exported download, savePicture */

const SVG = "http://www.w3.org/2000/svg";
const LEGEND_LINE = 20;

function download(file, name) {
  const link = element("a", { href: URL.createObjectURL(file), download: name });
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
    this.ruler.font = this.font;
    return this.ruler.measureText(text);
  }

  write(text, x, y, look) {
    const font = { "font-size": 13, "font-family": "sans-serif", "font-weight": this.font.startsWith("bold") ? "bold" : "normal" };
    const place = { x, y, "text-anchor": this.textAlign === "center" ? "middle" : "start", "dominant-baseline": "central" };
    // XML has no place for control characters.
    this.add("text", { ...place, ...font, ...look }).textContent = text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
  }
}

function savePicture(view, kind) {
  const { clientWidth: width, clientHeight: height } = byId("network");
  const across = Math.max(Math.floor(width / 200), 1);
  const whole = height + LEGEND_LINE * (Math.ceil(view.keys.length / across) + 0.5);
  const canvas = element("canvas", { width: 3 * width, height: 3 * whole });
  const context = kind === "svg" ? new SvgContext(width, whole) : canvas.getContext("2d");
  context.scale?.(3, 3);
  context.fillStyle = "#fff";
  context.fillRect(0, 0, width, whole);
  view.paint(context, width, height);
  context.fillStyle = "#fff";
  context.fillRect(0, height, width, whole - height);
  Object.assign(context, { font: "13px system-ui, sans-serif", textAlign: "start" });
  view.keys.forEach(({ mark, colour, text }, place) => {
    const [x, y] = [10 + ((place % across) * width) / across, height + LEGEND_LINE * (0.7 + Math.floor(place / across))];
    for (const [words, fillStyle, shift] of [[mark, colour, 0], [text, "#000", 22]]) Object.assign(context, { fillStyle }).fillText(words, x + shift, y);
  });
  if (kind === "png") return canvas.toBlob((file) => download(file, "network.png"));
  download(new Blob([new XMLSerializer().serializeToString(context.root)], { type: "image/svg+xml" }), "network.svg");
}
