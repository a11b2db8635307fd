// The network that the page holds, and small helpers for the other scripts.
/* exported byId, canvasContext, element, figure, FRIENDLY, HOSTILE, net, nodeButton, unpack */

const byId = (id) => document.getElementById(id);

function unpack(text, Kind) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Kind(bytes.buffer);
}

const net = JSON.parse(byId("data").textContent);
net.size = net.names.length;
net.faction = net.columns.Faction ?? net.columns.Group;
net.points = unpack(net.points, Float32Array);
net.tails = unpack(net.ties.tails, Uint16Array);
net.heads = unpack(net.ties.heads, Uint16Array);
net.values = unpack(net.ties.values, Float32Array);
// The nodes by faction, and within each the best connected first.
net.strength = net.names.map((_, v) => net.columns.Friendly[v] + net.columns.Hostile[v]);
net.order = net.names
  .map((_, node) => node)
  .sort((u, v) => net.faction[u] - net.faction[v] || net.strength[v] - net.strength[u]);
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

function figure(value) {
  if (value === null) return "";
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
