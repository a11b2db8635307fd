// Joins the parts of the page: choosing a node shows the network as its walk sees it.
/* global byId, element, figure, net, NetworkView, nodeButton, showMatrix, showTable, similarities */

const LISTED = 10;
const NOISE = 1e-8; // a smaller similarity is rounding
const view = new NetworkView(choose);
let current = null;

function choose(node) {
  current = node;
  const row = node === null ? null : similarities(node, document.querySelector("[name=walk]:checked").value);
  const wasInList = byId("lists").contains(document.activeElement);
  byId("lists").hidden = !row;
  byId("chosen").textContent = node === null ? "No node is chosen" : `As ${net.names[node]} sees it`;
  if (!row) {
    byId("about").textContent =
      node === null
        ? "Click a node, or search for one. A walker then sets out from it, and turns hostile on crossing a hostile tie. Where it spends its time shows the node’s allies and enemies, even among nodes that it has no tie to."
        : "Weak walks from this node are too long for a browser to follow exactly. Try the strong walk.";
    return view.show(null);
  }
  const [allies, enemies] = [1, -1].map((side) =>
    net.order
      .filter((other) => other !== node && side * row[other] > NOISE)
      .sort((u, v) => side * (row[v] - row[u]))
      .slice(0, LISTED),
  );
  for (const [id, nodes] of [["allies", allies], ["enemies", enemies]]) {
    const items = nodes.map((other) => element("li", {}, nodeButton(other, choose), element("span", {}, figure(row[other]))));
    byId(id).replaceChildren(...(items.length ? items : [element("li", {}, "none")]));
  }
  const sure = Math.floor(100 * net.columns.Confidence[node] + 1e-6);
  byId("about").textContent = `It is in ${net.noun} ${net.faction[node]}, with a confidence of ${sure}%. Each figure is the share of its time that the walk spends at a node as a friend, less the share as an enemy.`;
  view.show({ node, row, named: [...allies.slice(0, 5), ...enemies.slice(0, 5)] });
  if (wasInList) byId("lists").querySelector("button")?.focus();
}

function chooseAndLook(node) {
  choose(node);
  byId("network").focus();
  byId("explore").scrollIntoView();
}

const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const spellings = net.names.map(plain);

/** The nodes whose names hold the typed text: the same name first, then the shortest. */
function matches() {
  const { value } = byId("search");
  const typed = plain(value.trim());
  const rank = (node) => (net.names[node] === value ? -1 : spellings[node].indexOf(typed) * 1000 + spellings[node].length);
  return typed ? net.order.filter((node) => spellings[node].includes(typed)).sort((u, v) => rank(u) - rank(v)) : [];
}

byId("search").oninput = () => {
  const buttons = matches().slice(0, 6).map((node) => nodeButton(node, choose, ""));
  byId("matches").replaceChildren(...(buttons.length || !byId("search").value ? buttons : ["No node here has that name."]));
};
byId("search").onkeydown = ({ key }) => {
  if (key === "Enter" && matches().length) choose(matches()[0]);
};
for (const option of document.getElementsByName("walk")) option.onchange = () => choose(current);
byId("zoom-in").onclick = () => view.magnify(2);
byId("zoom-out").onclick = () => view.magnify(0.5);
byId("reset").onclick = () => {
  view.home();
  choose(null);
};
showMatrix(chooseAndLook);
showTable(chooseAndLook);
choose(null);
