// The matrix of ties, with the nodes in the order of their factions.
/* global byId, canvasContext, colourOf, FRIENDLY, HOSTILE, net, shortName */
/* exported markInMatrix, showMatrix */

const MOST_CELLS = 460;
const SPARSE_CELLS = 130; // a sparse network needs coarser cells, or nearly all would be empty
const STRIP = 10; // pixels of faction colour along two edges

const MOST_LABELS = 40; // nodes; in a larger network the labels are those of the groups
let drawMatrix = null;
new ResizeObserver(() => drawMatrix?.()).observe(byId("matrix"));

let markedInMatrix = null;
function markInMatrix(node) {
  if (node === markedInMatrix) return;
  markedInMatrix = node;
  drawMatrix?.();
}

function showMatrix(choose) {
  const margin = STRIP + (net.size <= MOST_LABELS ? 84 : 104);
  const canvas = byId("matrix");
  const cells = Math.min(net.size, 20 * net.values.length > net.size ** 2 ? MOST_CELLS : SPARSE_CELLS);
  const cellOf = [];
  net.order.forEach((node, place) => (cellOf[node] = Math.floor((place * cells) / net.size)));
  const sums = new Float64Array(cells * cells);
  net.values.forEach((value, tie) => {
    const [row, column] = [cellOf[net.tails[tie]], cellOf[net.heads[tie]]];
    sums[row * cells + column] += value;
    if (!net.directed && net.tails[tie] !== net.heads[tie]) sums[column * cells + row] += value;
  });
  const sizes = sums.filter(Boolean).map(Math.abs).sort();
  const strong = sizes[Math.floor(0.9 * (sizes.length - 1))];

  function draw() {
    const context = canvasContext(canvas);
    const side = (canvas.clientWidth - margin) / cells;
    const at = (cell) => margin + Math.round(cell * side);
    sums.forEach((sum, place) => {
      if (!sum) return;
      const [row, column] = [Math.floor(place / cells), place % cells];
      context.globalAlpha = Math.min(0.08 + Math.abs(sum) / strong, 1);
      context.fillStyle = sum > 0 ? FRIENDLY : HOSTILE;
      context.fillRect(at(column), at(row), at(column + 1) - at(column), at(row + 1) - at(row));
      if (side < 12) return;
      Object.assign(context, { fillStyle: "#fff", globalAlpha: 1, textAlign: "center", textBaseline: "middle" });
      context.font = `${0.6 * side}px system-ui, sans-serif`;
      context.fillText(sum > 0 ? "+" : "−", at(column + 0.5), at(row + 0.5));
    });
    context.globalAlpha = 1;
    let start = 0;
    const writeLabel = (text, place, size) => {
      Object.assign(context, { fillStyle: "#000", font: `${size}px system-ui, sans-serif`, textAlign: "right", textBaseline: "middle" });
      context.fillText(text, margin - STRIP - 2, place, margin - STRIP - 4);
      context.rotate(Math.PI / 2);
      context.fillText(text, margin - STRIP - 2, -place, margin - STRIP - 4);
      context.rotate(-Math.PI / 2);
    };
    if (net.size <= MOST_LABELS) net.order.forEach((node, cell) => writeLabel(shortName(net.names[node], 14), at(cell + 0.5), Math.min(side, 12)));
    net.sizes.slice(0, 30).forEach((size, label) => {
      const end = start + size;
      const [from, to] = [start, end].map((place) => at((place * cells) / net.size));
      if (net.size > MOST_LABELS && to - from > 11) writeLabel(shortName(net.groupNames[label], 18), (from + to) / 2, 12);
      context.fillStyle = colourOf(label);
      context.fillRect(from, margin - STRIP, to - from, STRIP - 2);
      context.fillRect(margin - STRIP, from, STRIP - 2, to - from);
      if (to - from > 3) context.strokeRect(from, from, to - from, to - from);
      start = end;
    });
    const cell = cellOf[markedInMatrix];
    context.lineWidth = 1.5;
    if (cell !== undefined) context.strokeRect(margin - STRIP, at(cell) - 1, at(cells) - margin + STRIP, at(cell + 1) - at(cell) + 2);
  }

  const nodeAt = (pixel) => net.order[Math.floor(((pixel - margin) / (canvas.clientWidth - margin)) * net.size)];
  const pooled = cells < net.size ? ` Each cell adds up the ties among about ${Math.round(net.size / cells)} × ${Math.round(net.size / cells)} nodes.` : "";
  byId("cell").textContent = `Blue is friendly, orange is hostile, and white is no tie. ${net.directed ? "A row has the ties that its node gives. " : ""}Each outlined square holds the ties inside one ${net.noun}.${pooled}`;
  canvas.onpointermove = ({ offsetX, offsetY }) => {
    canvas.title = [offsetY, offsetX].map((pixel) => net.names[nodeAt(pixel)] ?? "").join(" → ");
  };
  canvas.onclick = ({ offsetY }) => choose(nodeAt(offsetY) ?? null);
  drawMatrix = draw;
  draw();
}
