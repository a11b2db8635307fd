// The picture of the network: by faction, or as one node's walk sees it.
/* global byId, canvasContext, colourOf, counted, element, FRIENDLY, HOSTILE, net, numberOf, series, shortName, unpack */
/* exported NetworkView */

const MOST_LINES = 1500; // more ties than this are drawn as bands between factions
const MOST_OWN_LINES = 150;
const MAIN_FACTIONS = 10;
const MOST_NAMES = 40;

const paletteColour = (rank) => series.colours[rank] ?? series.colours.at(-1);

class NetworkView {
  constructor(choose) {
    this.canvas = byId("network");
    this.chosen = null;
    this.regroup();
    this.listen(choose);
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  /** Start afresh with the current level's groups. */
  regroup() {
    Object.assign(this, { factions: mainFactions(), box: null });
    this.home();
  }

  /** Colour the nodes by one of the `net.categories`, or without one by their groups. */
  colourBy(category) {
    const codes = category && unpack(category[2], Int8Array);
    this.category = category && { values: category[1], codes: net.records ? Array.from(net.records, (record) => codes[record]) : codes };
  }

  home() {
    Object.assign(this, { zoom: 1, shiftX: 0, shiftY: 0 });
  }

  /** `chosen` is null, or has a node, its `row` of similarities, the nodes to name and any `routes`. */
  show(chosen) {
    this.chosen = chosen;
    if (chosen?.routes) this.home();
    this.describe();
    this.draw();
  }

  magnify(factor) {
    const zoom = Math.min(Math.max(this.zoom * factor, 1), 40);
    if (this.chosen && zoom > 1) [this.shiftX, this.shiftY] = this.offset(this.chosen.node).map((v) => -v);
    if (zoom === 1) this.home();
    this.zoom = zoom;
    this.draw();
  }

  /** A node's place from the middle of the layout, in the layout's units. */
  offset(node) {
    this.box ??= [0, 1].map((axis) => {
      const values = net.points.filter((_, i) => i % 2 === axis).sort();
      return { middle: (values[0] + values.at(-1)) / 2, span: values.at(-1) - values[0] || 1 };
    });
    return this.box.map(({ middle }, axis) => net.points[2 * node + axis] - middle);
  }

  listen(choose) {
    const { canvas } = this;
    let drag = null;
    canvas.onpointerdown = ({ offsetX, offsetY }) => (drag = { x: offsetX, y: offsetY, moved: false });
    canvas.onpointerleave = () => (drag = null);
    canvas.onpointermove = ({ offsetX, offsetY }) => {
      canvas.title = net.names[this.nearest(offsetX, offsetY)] ?? "";
      if (!drag || this.zoom === 1 || Math.hypot(offsetX - drag.x, offsetY - drag.y) < 4) return;
      this.shiftX += (offsetX - drag.x) / this.scale;
      this.shiftY -= (offsetY - drag.y) / this.scale;
      drag = { x: offsetX, y: offsetY, moved: true };
      this.frame ??= requestAnimationFrame(() => this.draw());
    };
    canvas.onpointerup = ({ offsetX, offsetY }) => {
      if (drag && !drag.moved) choose(this.nearest(offsetX, offsetY));
      drag = null;
    };
    canvas.onkeydown = (event) => {
      const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
      const factor = { "+": 2, "=": 2, "-": 0.5 }[event.key];
      const at = this.chosen ? net.order.indexOf(this.chosen.node) : Math.min(-step, 0);
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (step) choose(net.order[(at + step + net.size) % net.size]);
      else if (factor) this.magnify(factor);
      else if (event.key === "Escape") choose(null);
      else return;
      event.preventDefault();
    };
  }

  nearest(x, y) {
    let [best, least] = [null, Math.max(this.radius, 12)];
    this.places?.forEach((place, node) => {
      const distance = Math.hypot(place[0] - x, place[1] - y);
      if (distance < least) [best, least] = [node, distance];
    });
    return best;
  }

  describe() {
    const dot = (rank, text) => ({ mark: "●", colour: colourOf(rank), text });
    this.keys = [
      { mark: "━", colour: FRIENDLY, text: "friendly" },
      { mark: "╍", colour: HOSTILE, text: "hostile" },
    ];
    let drawn = "";
    if (this.chosen && !this.chosen.routes) {
      this.keys.push({ mark: "●", colour: FRIENDLY, text: "ally" }, { mark: "▼", colour: HOSTILE, text: "enemy" });
      drawn = `Deeper colours are stronger. Lines are the node’s own ties, the strongest ${MOST_OWN_LINES} at most.`;
    } else {
      const groups = this.factions.map(({ label }) => dot(label, `${numberOf(label)}: ${shortName(net.groupNames[label], 36)} (${net.sizes[label].toLocaleString("en")})`));
      this.keys.push(...(this.category?.values.map((value, rank) => ({ mark: "●", colour: paletteColour(rank), text: shortName(value) })) ?? groups));
      const others = net.mainGroups.length - groups.length;
      if (others > 0 && !this.category) this.keys.push({ mark: "○", colour: "#000", text: `and ${counted(others, "smaller group")}` });
      if (this.chosen) drawn = "Lines are the routes in the list. A hostile tie is wider the more of the hostility it carries.";
      else if (net.values.length > MOST_LINES) drawn = `Each band stands for all the ties of one sign between two ${net.noun}s; a wider band is stronger, and the thinnest are left out.`;
      for (const [one, other, mark] of this.chosen ? [] : net.marks) {
        const [a, b] = [one, other].map((label) => shortName(net.groupNames[label]));
        this.keys.push({ mark: mark === "blend" ? "≈" : "↯", colour: "#000", text: `${mark}: ${a} – ${b}` });
      }
    }
    const items = this.keys.map(({ mark, colour, text }) => {
      const sample = element("i", { ariaHidden: "true" }, mark);
      sample.style.color = colour;
      return element("li", {}, sample, text);
    });
    byId("legend").replaceChildren(...items);
    byId("drawn").textContent = drawn;
  }

  draw() {
    this.frame = null;
    this.paint(canvasContext(this.canvas), this.canvas.clientWidth, this.canvas.clientHeight);
  }

  paint(context, width, height) {
    const offsets = net.names.map((_, node) => this.offset(node));
    const margin = net.size <= MOST_NAMES ? 90 : 46;
    this.scale = this.zoom * Math.min((width - margin) / this.box[0].span, (height - margin) / this.box[1].span);
    // If no node would be well in view, as between two groups, move to the nearest one.
    const away = ([x, y]) => Math.max(Math.abs(x + this.shiftX) / width, Math.abs(y + this.shiftY) / height) * this.scale;
    const nearest = offsets.reduce((best, offset) => (away(offset) < away(best) ? offset : best));
    if (this.zoom > 1 && away(nearest) > 0.4) [this.shiftX, this.shiftY] = nearest.map((value) => -value);
    this.places = offsets.map(([x, y]) => [
      width / 2 + (x + this.shiftX) * this.scale,
      height / 2 - (y + this.shiftY) * this.scale,
    ]);
    this.radius = Math.min(Math.max((0.17 * this.scale) / Math.sqrt(net.size), 1), 9);
    const steps = [() => this.drawTies(context), () => this.drawNodes(context)];
    if (this.chosen?.routes && this.radius < 4) steps.reverse(); // or a crowd would hide the routes
    for (const step of steps) step();
    this.drawNames(context, width, height);
  }

  drawTies(context) {
    const stroke = (from, to, value, width, alpha) => {
      Object.assign(context, { strokeStyle: value > 0 ? FRIENDLY : HOSTILE, lineWidth: width, globalAlpha: alpha });
      context.setLineDash(value > 0 ? [] : [5 + width, 3 + width / 3]);
      context.beginPath();
      context.moveTo(...from);
      // A bend keeps the friendly and the hostile line of one pair apart.
      const bend = value > 0 ? 0.06 : -0.06;
      const middle = [0, 1].map((axis) => (from[axis] + to[axis]) / 2);
      context.quadraticCurveTo(middle[0] + bend * (to[1] - from[1]), middle[1] - bend * (to[0] - from[0]), ...to);
      context.stroke();
    };
    if (this.chosen?.routes) {
      for (const { path, hostileAt, figure } of this.chosen.routes) {
        path.slice(1).forEach((node, step) => {
          const hostile = step + 1 === hostileAt;
          stroke(this.places[path[step]], this.places[node], hostile ? -1 : 1, hostile ? 2 + 7 * figure : 2.2, 0.9);
        });
      }
    } else if (!this.chosen && net.values.length > MOST_LINES) {
      const most = Math.max(...this.factions.flatMap(({ friendly, hostile }) => [...friendly, ...hostile]));
      this.factions.forEach((one, first) => {
        this.factions.slice(0, first).forEach((other, second) => {
          for (const value of [one.friendly[second], -one.hostile[second]]) {
            const share = Math.abs(value) / most;
            if (share > 0.05) stroke(this.centre(one), this.centre(other), value, 12 * share, 0.25 + 0.4 * share);
          }
        });
      });
    } else {
      const ties = this.chosen ? ownTies(this.chosen.node) : [...net.values.keys()];
      const alpha = Math.min(0.7, (this.chosen ? 3 : 7) / Math.sqrt(ties.length));
      for (const tie of ties) stroke(this.places[net.tails[tie]], this.places[net.heads[tie]], net.values[tie], 1.2, alpha);
    }
    context.setLineDash([]);
    context.globalAlpha = 1;
  }

  centre({ members }) {
    return [0, 1].map((axis) => members.reduce((sum, node) => sum + this.places[node][axis], 0) / members.length);
  }

  drawNodes(context) {
    const mark = (node, radius, colour, pointed, edged = radius > 3) => {
      const [x, y] = this.places[node];
      context.beginPath();
      if (pointed) [[-1.2, -0.9], [1.2, -0.9], [0, 1.3]].forEach(([a, b]) => context.lineTo(x + a * radius, y + b * radius));
      else context.arc(x, y, radius, 0, 2 * Math.PI);
      context.closePath();
      context.fillStyle = colour;
      context.fill();
      if (edged) context.stroke();
    };
    Object.assign(context, { strokeStyle: "#333", lineWidth: 0.7 });
    if (!this.chosen || this.chosen.routes) {
      const own = (node) => (this.category ? paletteColour(this.category.codes[node]) : colourOf(net.faction[node]));
      net.faction.forEach((_, node) => mark(node, this.radius, this.chosen ? tint(own(node), 0.08) : own(node), false, !this.chosen && this.radius > 3));
      for (const node of this.chosen?.named ?? []) mark(node, Math.max(this.radius, 5), own(node));
      return;
    }
    const { node: source, row, named } = this.chosen;
    const sizes = row.map((value, node) => (node === source ? 0 : Math.abs(value)));
    const strong = sizes.slice().sort()[Math.floor(0.97 * (net.size - 1))] || 1;
    const colour = (node) => tint(row[node] < 0 ? HOSTILE : FRIENDLY, Math.min(sizes[node] / strong, 1));
    row.forEach((value, node) => mark(node, this.radius, colour(node), value < 0));
    for (const node of named) mark(node, Math.max(this.radius, 4), colour(node), row[node] < 0);
    mark(source, Math.max(this.radius * 1.3, 7), "#000");
  }

  /** Names go in order of importance, each beside its node, and only where there is room. */
  drawNames(context, width, height) {
    const taken = [];
    const write = (text, [x, y], gap, bold) => {
      context.font = `${bold ? "bold " : ""}13px system-ui, sans-serif`;
      const half = context.measureText(text).width / 2 + 2;
      const spot = [[0, gap + 8], [0, -gap - 8], [half + gap, 0], [-half - gap, 0]]
        .map(([a, b]) => [Math.min(Math.max(x + a, half), width - half), y + b, half])
        .find(([a, b]) => taken.every(([c, d, other]) => Math.abs(a - c) > half + other || Math.abs(b - d) > 14));
      if (!spot || x < 0 || x > width || y < 0 || y > height) return;
      taken.push(spot);
      context.strokeText(text, spot[0], spot[1]);
      context.fillText(text, spot[0], spot[1]);
    };
    Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
    Object.assign(context, { fillStyle: "#000", strokeStyle: "#fff", lineWidth: 3.5 });
    const few = net.size <= MOST_NAMES;
    const inView = (node) => this.places[node].every((value, axis) => value > 0 && value < [width, height][axis]);
    const others = (few || this.radius > 5) && !this.chosen?.routes ? net.order.filter(inView).slice(0, 200) : [];
    for (const node of new Set([...(this.chosen ? [this.chosen.node, ...this.chosen.named] : []), ...others])) {
      write(shortName(net.names[node]), this.places[node], Math.max(this.radius, 4) + 1, node === this.chosen?.node);
    }
    for (const faction of few ? [] : this.factions) {
      const top = faction.members.reduce((least, node) => Math.min(least, this.places[node][1]), Infinity);
      write(shortName(net.groupNames[faction.label], 30), [this.centre(faction)[0], top - 10], -8, true);
    }
  }
}

/** The largest factions, each with the strength of its ties to every larger one. */
function mainFactions() {
  const factions = net.sizes.slice(0, MAIN_FACTIONS).map((_, label) => ({
    label,
    members: net.order.filter((node) => net.faction[node] === label),
    friendly: Array(label).fill(0),
    hostile: Array(label).fill(0),
  }));
  net.values.forEach((value, tie) => {
    const [one, other] = [net.faction[net.tails[tie]], net.faction[net.heads[tie]]];
    const later = factions[Math.max(one, other)];
    if (later && one !== other) later[value > 0 ? "friendly" : "hostile"][Math.min(one, other)] += Math.abs(value);
  });
  return factions.filter(({ members }) => members.length);
}

function ownTies(node) {
  const own = [];
  for (let tie = 0; tie < net.values.length; tie++) {
    if (net.tails[tie] === node || (!net.directed && net.heads[tie] === node)) own.push(tie);
  }
  return own.sort((a, b) => Math.abs(net.values[b]) - Math.abs(net.values[a])).slice(0, MOST_OWN_LINES);
}

/** A colour between pale grey, at a depth of 0, and the given one. */
function tint(colour, depth) {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return `rgb(${channels.map((value) => Math.round(228 + Math.sqrt(depth) * (value - 228)))})`;
}
