// The matrix of ties, with the nodes in the order of their factions.
/* global byId, canvasContext, FRIENDLY, HOSTILE, net */
/* exported showMatrix */

const MOST_CELLS = 460;
const SPARSE_CELLS = 130; // a sparse network needs coarser cells, or nearly all would be empty
const STRIP = 10; // pixels of faction colour along two edges

function showMatrix(choose) {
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
    const side = (canvas.clientWidth - STRIP) / cells;
    const at = (cell) => STRIP + Math.round(cell * side);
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
    net.sizes.forEach((_, label) => {
      const end = start + (label < 30 ? net.faction.filter((own) => own === label).length : 0);
      const [from, to] = [start, end].map((place) => at((place * cells) / net.size));
      context.fillStyle = net.colours[label];
      context.fillRect(from, 0, to - from, STRIP - 2);
      context.fillRect(0, from, STRIP - 2, to - from);
      if (to - from > 3) context.strokeRect(from, from, to - from, to - from);
      start = end;
    });
  }

  const nodeAt = (pixel) => net.order[Math.floor(((pixel - STRIP) / (canvas.clientWidth - STRIP)) * net.size)];
  const pooled = cells < net.size ? ` Each cell adds up the ties among about ${Math.round(net.size / cells)} × ${Math.round(net.size / cells)} nodes.` : "";
  byId("cell").textContent = `Blue is friendly, orange is hostile, and white is no tie. Each outlined square holds the ties inside one ${net.noun}.${pooled}`;
  canvas.onpointermove = ({ offsetX, offsetY }) => {
    canvas.title = [offsetY, offsetX].map((pixel) => net.names[nodeAt(pixel)] ?? "").join(" → ");
  };
  canvas.onclick = ({ offsetY }) => choose(nodeAt(offsetY) ?? null);
  new ResizeObserver(draw).observe(canvas);
}
