// The table of nodes: sorted by any column, a page at a time, whole in print, and saved as CSV.
/* global byId, element, figure, net, nodeButton, numberOf, saveTable, series */
/* exported showTable */

const PAGE = 20;
const MOST_PRINTED = 2000;
let sorting = null; // a column's key and a direction, which outlast a change of level or period

/** Each column has a key, a title and a value for each node. `own` marks the user's attributes. */
function tableColumns() {
  const group = net.noun[0].toUpperCase() + net.noun.slice(1);
  const between = new Set(net.between);
  const columns = [
    { key: "node", title: "Node", values: net.names },
    { key: "name", title: `${group} name`, values: Array.from(net.faction, (label) => net.groupNames[label] ?? "") },
    { key: "number", title: group, values: Array.from(net.faction, numberOf) },
    { key: "confidence", title: "Confidence", values: net.confidence },
    ...Object.entries(net.measures).map(([title, values]) => ({ key: `measure ${title}`, title, values })),
    ...(between.size ? [{ key: "between", title: "Between", values: net.names.map((_, node) => (between.has(node) ? "yes" : null)) }] : []),
  ];
  const taken = new Set(columns.map(({ title }) => title));
  return [...columns, ...net.attributes.map(([title, values]) => ({ key: `own ${title}`, title: taken.has(title) ? `${title} (own)` : title, values, own: true }))];
}

function showTable(choose) {
  const columns = tableColumns();
  const alphabet = new Intl.Collator(undefined, { numeric: true });
  const order = [...net.order];
  let first = 0;

  function fill(from = first, count = PAGE) {
    const cell = ({ key, values, own }, node) => {
      const text = own ? String(values[node] ?? "") : figure(values[node]);
      return element("td", { className: text.length > 40 ? "long" : "" }, key === "node" ? nodeButton(node, choose) : text);
    };
    const shown = order.slice(from, from + count);
    byId("table").tBodies[0].replaceChildren(...shown.map((node) => element("tr", {}, ...columns.map((column) => cell(column, node)))));
    byId("place").textContent = `${figure(from + 1)} to ${figure(from + shown.length)} of ${figure(net.size)}`;
    // A disabled button would lose the focus.
    byId("previous").ariaDisabled = first === 0;
    byId("next").ariaDisabled = first + PAGE >= net.size;
  }

  function sort() {
    columns.forEach(({ key, values }, place) => {
      heads[place].ariaSort = key === sorting?.key ? sorting.way : null;
      if (key !== sorting?.key) return;
      const compare = values.some((value) => typeof value === "string") ? alphabet.compare : (a, b) => a - b;
      const direction = sorting.way === "ascending" ? 1 : -1;
      order.sort((u, v) => (values[u] === null) - (values[v] === null) || direction * compare(values[u], values[v]));
    });
    first = 0;
    fill();
  }

  const heads = columns.map(({ key, title }) => {
    const onclick = () => {
      const ascending = sorting?.key === key ? sorting.way !== "ascending" : ["node", "name", "number"].includes(key);
      sorting = { key, way: ascending ? "ascending" : "descending" };
      sort();
    };
    return element("th", { scope: "col" }, element("button", { type: "button", className: "plain", onclick }, title));
  });
  byId("table").tHead.replaceChildren(element("tr", {}, ...heads));
  for (const [id, step] of [["previous", -PAGE], ["next", PAGE]]) {
    byId(id).onclick = () => {
      if (first + step >= 0 && first + step < net.size) first += step;
      fill();
    };
  }
  byId("left-out").textContent = series.moreAttributes ? `The nodes have ${figure(series.moreAttributes)} more attributes than these.` : "";
  byId("save").onclick = () => saveTable([columns.map(({ title }) => title), ...order.map((node) => columns.map(({ values }) => values[node]))], "nodes");
  window.onbeforeprint = () => fill(0, MOST_PRINTED);
  window.onafterprint = () => fill();
  sort();
}
