// The table of nodes: sorted by any column, a page at a time, and saved as CSV.
/* global byId, element, figure, net, nodeButton */
/* exported showTable */

const PAGE = 20;

function showTable(choose) {
  const columns = { Node: net.names, ...net.columns };
  const titles = Object.keys(columns);
  const alphabet = new Intl.Collator(undefined, { numeric: true });
  const order = [...net.order];
  let first = 0;

  function fill() {
    const cells = (node) => titles.map((title, i) => element("td", {}, i ? figure(columns[title][node]) : nodeButton(node, choose)));
    const shown = order.slice(first, first + PAGE);
    byId("table").tBodies[0].replaceChildren(...shown.map((node) => element("tr", {}, ...cells(node))));
    byId("place").textContent = `${figure(first + 1)} to ${figure(first + shown.length)} of ${figure(net.size)}`;
    byId("previous").disabled = first === 0;
    byId("next").disabled = first + PAGE >= net.size;
  }

  function sort(title, head) {
    const usual = ["Node", "Faction", "Group"].includes(title) ? "ascending" : "descending";
    const way = { ascending: "descending", descending: "ascending" }[head.getAttribute("aria-sort")] ?? usual;
    for (const other of head.parentNode.children) other.removeAttribute("aria-sort");
    head.setAttribute("aria-sort", way);
    const values = columns[title];
    const compare = title === "Node" ? alphabet.compare : (a, b) => a - b;
    const direction = way === "ascending" ? 1 : -1;
    order.sort((u, v) => (values[u] === null) - (values[v] === null) || direction * compare(values[u], values[v]));
    first = 0;
    fill();
  }

  function save() {
    // The apostrophe keeps a spreadsheet from running a name as a formula.
    const guarded = (text) => (/^'*(\s*[=+\-@＝＋－＠]|\s*[\t\r])/.test(text) ? `'${text}` : text);
    const cell = (value) => (typeof value === "string" ? `"${guarded(value).replaceAll('"', '""')}"` : (value ?? ""));
    const lines = [titles, ...order.map((node) => titles.map((title) => cell(columns[title][node])))];
    const file = new Blob(["\ufeff", lines.join("\r\n"), "\r\n"], { type: "text/csv" });
    const link = element("a", { href: URL.createObjectURL(file), download: "nodes.csv" });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  const heads = titles.map((title) => {
    const head = element("th", { scope: "col" });
    head.append(element("button", { type: "button", className: "plain", onclick: () => sort(title, head) }, title));
    return head;
  });
  byId("table").tHead.append(element("tr", {}, ...heads));
  for (const [id, step] of [["previous", -PAGE], ["next", PAGE]]) {
    byId(id).onclick = () => {
      first += step;
      fill();
    };
  }
  byId("save").onclick = save;
  fill();
}
