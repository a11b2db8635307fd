// The network that the page holds, and small helpers for the other scripts.
/* exported byId, canvasContext, colourOf, counted, element, figure, FRIENDLY, HOSTILE, isolated, nameOf, net, nodeButton, numberOf, series, shortName, unpack, useLevel, usePeriod */

const byId = (id) => document.getElementById(id);

function unpack(text, Kind) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Kind(bytes.buffer);
}

// A page holds one network, or a series with one for each period. `net` is the current one.
const series = JSON.parse(byId("data").textContent);
const net = {};

function useNetwork(data) {
  Object.assign(net, data, { size: data.names.length });
  const Ends = net.size <= 2 ** 16 ? Uint16Array : Uint32Array;
  net.tails = unpack(data.ties.tails, Ends);
  net.heads = unpack(data.ties.heads, Ends);
  net.values = unpack(data.ties.values, Float32Array);
  net.longNames = data.names.filter((name) => name.length > 12);
  net.lengths = data.lengths && unpack(data.lengths, Float32Array);
  net.known = unpack(data.known, Uint8Array);
  net.prominence = unpack(data.prominence, Float32Array);
  net.outStrength = new Float64Array(net.size);
  net.values.forEach((value, tie) => {
    net.outStrength[net.tails[tie]] += Math.abs(value);
    if (!net.directed && net.tails[tie] !== net.heads[tie]) net.outStrength[net.heads[tie]] += Math.abs(value);
  });
  useLevel(net.shown);
}

/** `net.rows` are then the places of the period's nodes among all those of the series, and `net.records` those of their attributes. */
function usePeriod(place) {
  const rows = unpack(series.periods[place].rows, Uint32Array);
  const records = unpack(series.periods[place].records, Uint32Array);
  const attributes = series.allAttributes.map(([title, values]) => [title, Array.from(records, (record) => values[record])]);
  useNetwork({ ...series.periods[place], period: series.periods[place].title, rows, records, attributes, names: Array.from(rows, (row) => series.everyone[row]) });
}

/** Make one level's groups the current ones. */
function useLevel(place) {
  const { labels, confidence, points, ...said } = net.levels[place];
  Object.assign(net, said, { level: place, faction: unpack(labels, Uint32Array), points: unpack(points, Float32Array) });
  net.confidence = Array.from(unpack(confidence, Float32Array), (chance) => Math.floor(1000 * chance + 1e-3) / 1000);
  net.sizes = [];
  for (const label of net.faction) net.sizes[label] = (net.sizes[label] ?? 0) + 1;
  // The nodes by group, and within each the best connected first.
  net.order = [...net.names.keys()].sort((u, v) => net.faction[u] - net.faction[v] || net.prominence[v] - net.prominence[u]);
}

if (series.periods) usePeriod(series.shown);
else useNetwork(series);

const numberOf = (label) => net.groupNumbers?.[label] ?? label;
const colourOf = (rank) => net.colours[rank] ?? net.colours.at(-1);
const [FRIENDLY, HOSTILE] = series.signColours;

/** A new element. Text is only ever set as text, so no name can become markup. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function nodeButton(node, choose, className = "plain node") {
  return element("button", { type: "button", className, onclick: () => choose(node) }, net.names[node]);
}

/** Of a long name, keep the part in which it differs from the name that is most like it. */
function shortName(text, most = 22) {
  let letters = [...text];
  if (letters.length <= most) return isolated(text);
  const begun = letters.slice(0, most - 1).join("");
  const rivals = [...net.longNames, ...net.groupNames].filter((other) => other !== text && other.startsWith(begun));
  const shared = rivals.reduce((longest, other) => Math.max(longest, [...other, null].findIndex((letter, at) => letter !== letters[at])), 0);
  const start = most >> 2;
  if (shared) letters = [...letters.slice(0, start), "…", ...letters.slice(Math.min(shared - start, letters.length - (most - start - 1)))];
  return isolated(letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : letters.join(""));
}

/** A name in Arabic or Hebrew is isolated, or it would turn the words around it backwards. */
const isolated = (name) => (/[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/.test(name) ? `\u2068${name}\u2069` : name);
const nameOf = (node) => isolated(net.names[node]);
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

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
