// The nodes along the main axis, in a row for each of the largest groups.
/* global byId, canvasContext, colourOf, figure, net, shortName */
/* exported markInPositions, showPositions */

const MOST_ROWS = 8;
const ROW_HEIGHT = 58;
let drawPositions = null;
new ResizeObserver(() => drawPositions?.()).observe(byId("positions"));

let markedInPositions = null;
function markInPositions(node) {
  markedInPositions = node;
  drawPositions?.();
}

function showPositions(choose) {
  const canvas = byId("positions");
  const place = net.measures.Position;
  const rows = net.mainGroups.slice(0, MOST_ROWS).map((label) => ({
    label,
    members: net.order.filter((node) => net.faction[node] === label && place[node] !== null).sort((u, v) => place[u] - place[v]),
  }));
  byId("axis").hidden = !net.hasSides || rows.some(({ members }) => !members.length);
  if (byId("axis").hidden) return;
  const left = net.size - rows.reduce((sum, { members }) => sum + members.length, 0);
  byId("unplaced").textContent = rows.length < net.mainGroups.length ? `These are the ${rows.length} largest of ${figure(net.mainGroups.length)} groups. The other ${figure(left)} nodes have their positions in the table.` : "";
  const middleOf = ({ members }) => place[members[members.length >> 1]];
  rows.sort((a, b) => middleOf(a) - middleOf(b));
  const low = Math.min(...rows.map(({ members }) => place[members[0]]));
  const high = Math.max(...rows.map(({ members }) => place[members.at(-1)]));
  canvas.style.height = `${ROW_HEIGHT * rows.length + 8}px`;
  let dots = [];

  function draw() {
    const context = canvasContext(canvas);
    const width = canvas.clientWidth;
    const across = (value) => 12 + ((value - low) / (high - low || 1)) * (width - 24);
    const radius = Math.min(Math.max(45 / Math.sqrt(net.size), 1.2), 5);
    context.fillStyle = "#ccc";
    context.fillRect(across(0), 0, 1, canvas.clientHeight);
    Object.assign(context, { textAlign: "left", textBaseline: "top" });
    dots = [];
    rows.forEach(({ label, members }, row) => {
      const top = row * ROW_HEIGHT + 6;
      context.fillStyle = colourOf(label);
      members.forEach((node, rank) => {
        // Steps of the golden ratio spread neighbours evenly over the row's height.
        const dot = { node, x: across(place[node]), y: top + 22 + 26 * ((rank * 0.618034) % 1) };
        dots.push(dot);
        context.beginPath();
        context.arc(dot.x, dot.y, radius, 0, 2 * Math.PI);
        context.fill();
      });
      const taken = [];
      const write = (text, value, font, fillStyle) => {
        Object.assign(context, { font: `${font} system-ui, sans-serif`, fillStyle });
        const length = context.measureText(text).width;
        const left = Math.min(Math.max(across(value) - length / 2, 4), width - length - 4);
        if (taken.some(([from, to]) => left < to + 8 && left + length > from - 8)) return;
        taken.push([left, left + length]);
        context.fillText(text, left, top);
      };
      write(shortName(net.groupNames[label], 36), middleOf({ members }), "bold 13px", "#000");
      const known = members.filter((node) => net.known[node]);
      for (const node of known.length ? [known[0], known.at(-1)] : []) write(shortName(net.names[node]), place[node], "12px", "#555");
    });
    const marked = dots.find(({ node }) => node === markedInPositions);
    if (!marked) return;
    Object.assign(context, { strokeStyle: "#000", lineWidth: 2.5 });
    context.beginPath();
    context.arc(marked.x, marked.y, radius + 4, 0, 2 * Math.PI);
    context.stroke();
  }

  function nearest({ offsetX, offsetY }) {
    const away = ({ x, y }) => Math.hypot(x - offsetX, y - offsetY);
    const best = dots.reduce((one, other) => (away(other) < away(one) ? other : one));
    return away(best) < 12 ? best.node : null;
  }

  canvas.onpointermove = (event) => (canvas.title = net.names[nearest(event)] ?? "");
  canvas.onclick = (event) => nearest(event) === null || choose(nearest(event));
  drawPositions = () => byId("axis").hidden || draw();
  draw();
}
