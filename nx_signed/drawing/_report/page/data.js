// The network that the page holds, and small helpers for the other scripts.
/* exported byId, canvasContext, colourOf, element, figure, FRIENDLY, HOSTILE, net, nodeButton, shortName, unpack, useLevel */

const byId = (id) => document.getElementById(id);

function unpack(text, Kind) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Kind(bytes.buffer);
}

const net = JSON.parse(byId("data").textContent);
net.size = net.names.length;
const Ends = net.size <= 2 ** 16 ? Uint16Array : Uint32Array;
net.tails = unpack(net.ties.tails, Ends);
net.heads = unpack(net.ties.heads, Ends);
net.values = unpack(net.ties.values, Float32Array);
net.known = unpack(net.known, Uint8Array);
net.prominence = unpack(net.prominence, Float32Array);

/** Make one level's groups the current ones. */
function useLevel(place) {
  const { labels, confidence, points, ...said } = net.levels[place];
  Object.assign(net, said, { faction: unpack(labels, Uint32Array), points: unpack(points, Float32Array) });
  net.confidence = Array.from(unpack(confidence, Float32Array), (chance) => Math.floor(1000 * chance + 1e-3) / 1000);
  net.sizes = [];
  for (const label of net.faction) net.sizes[label] = (net.sizes[label] ?? 0) + 1;
  // The nodes by group, and within each the best connected first.
  net.order = [...net.names.keys()].sort((u, v) => net.faction[u] - net.faction[v] || net.prominence[v] - net.prominence[u]);
}

useLevel(net.shown);
const colourOf = (rank) => net.colours[rank] ?? net.colours.at(-1);
const [FRIENDLY, HOSTILE] = net.signColours;

/** A new element. Text is only ever set as text, so no name can become markup. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function nodeButton(node, choose, className = "plain node") {
  return element("button", { type: "button", className, onclick: () => choose(node) }, net.names[node]);
}

function shortName(text, most = 22) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

function figure(value) {
  if (value === null || typeof value === "string") return value ?? "";
  const whole = Number.isInteger(value) || Math.abs(value) >= 1000;
  const digits = whole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  const tiny = value !== 0 && Math.abs(value) < 1e-5;
  return (tiny ? value.toExponential(1) : value.toLocaleString("en", digits)).replace("-", "−");
}

/** A cleared context that draws in CSS pixels, sharply on any screen. */
function canvasContext(canvas) {
  const ratio = window.devicePixelRatio || 1;
  canvas.width = canvas.clientWidth * ratio;
  canvas.height = canvas.clientHeight * ratio;
  const context = canvas.getContext("2d");
  context.scale(ratio, ratio);
  return context;
}
