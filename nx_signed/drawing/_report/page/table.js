// The table of nodes: sorted by any column, a page at a time, and saved as CSV.
/* global byId, download, element, figure, net, nodeButton, numberOf */
/* exported showTable */

const PAGE = 20;

function showTable(choose) {
  const group = net.noun[0].toUpperCase() + net.noun.slice(1);
  const columns = new Map([["Node", net.names], [group, Array.from(net.faction, numberOf)], ["Confidence", net.confidence]]);
  for (const [title, values] of net.attributes) columns.set(columns.has(title) || Object.hasOwn(net.measures, title) ? `${title} (own)` : title, values);
  for (const [title, values] of Object.entries(net.measures)) columns.set(title, values);
  const titles = [...columns.keys()];
  const own = new Set(net.attributes.map(([, values]) => values));
  const written = (values, node) => (own.has(values) ? String(values[node] ?? "") : figure(values[node]));
  const alphabet = new Intl.Collator(undefined, { numeric: true });
  const order = [...net.order];
  let first = 0;

  function fill() {
    const cells = (node) => titles.map((title, i) => element("td", {}, i ? written(columns.get(title), node) : nodeButton(node, choose)));
    const shown = order.slice(first, first + PAGE);
    byId("table").tBodies[0].replaceChildren(...shown.map((node) => element("tr", {}, ...cells(node))));
    byId("place").textContent = `${figure(first + 1)} to ${figure(first + shown.length)} of ${figure(net.size)}`;
    byId("previous").disabled = first === 0;
    byId("next").disabled = first + PAGE >= net.size;
  }

  function sort(title, head) {
    const usual = ["Node", group].includes(title) ? "ascending" : "descending";
    const way = { ascending: "descending", descending: "ascending" }[head.getAttribute("aria-sort")] ?? usual;
    for (const other of head.parentNode.children) other.removeAttribute("aria-sort");
    head.setAttribute("aria-sort", way);
    const values = columns.get(title);
    const compare = values.some((value) => typeof value === "string") ? alphabet.compare : (a, b) => a - b;
    const direction = way === "ascending" ? 1 : -1;
    order.sort((u, v) => (values[u] === null) - (values[v] === null) || direction * compare(values[u], values[v]));
    first = 0;
    fill();
  }

  function save() {
    // The apostrophe keeps a spreadsheet from running a name as a formula.
    const guarded = (text) => (/^'*(\s*[=+\-@＝＋－＠]|\s*[\t\r])/.test(text) ? `'${text}` : text);
    const cell = (value) => (typeof value === "string" ? `"${guarded(value).replaceAll('"', '""')}"` : (value ?? ""));
    const lines = [titles.map(cell)].concat(order.map((node) => titles.map((title) => cell(columns.get(title)[node]))));
    download(new Blob(["\ufeff", lines.join("\r\n"), "\r\n"], { type: "text/csv" }), "nodes.csv");
  }

  const heads = titles.map((title) => {
    const head = element("th", { scope: "col" });
    head.append(element("button", { type: "button", className: "plain", onclick: () => sort(title, head) }, title));
    return head;
  });
  byId("table").tHead.replaceChildren(element("tr", {}, ...heads));
  for (const [id, step] of [["previous", -PAGE], ["next", PAGE]]) {
    byId(id).onclick = () => {
      first += step;
      fill();
    };
  }
  byId("save").onclick = save;
  fill();
}
