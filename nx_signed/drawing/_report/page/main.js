// Joins the parts of the page: choosing a node shows the network as its walk sees it.
/* global byId, element, explanation, figure, followTime, net, NetworkView, numberOf, nodeButton, savePicture, series, showMatrix, showMembers, showPath, showPositions, showTable, similarities, useLevel */

const LISTED = 10;
const NOISE = 1e-11; // a smaller similarity is rounding
const view = new NetworkView(choose);
let current = null;
let followed = null; // in a timeline, the chosen node among all, which this period may lack

const chosenWalk = () => document.querySelector("[name=walk]:checked").value;
const percent = (share) => (share > 0.995 && share < 1 - 1e-9 ? "over 99%" : `${figure(+(100 * share).toPrecision(share > 0.995 ? 3 : 2))}%`);

function choose(node, among = net.rows?.[node] ?? null) {
  [current, followed] = [node, among];
  if (series.periods) showPath(followed);
  const found = node === null ? null : similarities(node, chosenWalk());
  const wasInList = [byId("lists"), byId("why")].some((part) => part.contains(document.activeElement));
  byId("lists").hidden = !found;
  byId("why").hidden = true;
  byId("chosen").textContent = node === null ? "No node is chosen" : `As ${net.names[node]} sees it`;
  if (!found) {
    const lacking = net.lists
      ? "This network is too large for the page to hold this node’s walk. The command nx-signed similarity --source gives it."
      : "Weak walks from this node are too long for a browser to follow exactly. Try the strong walk.";
    byId("about").textContent =
      node === null
        ? "Click a node, or search for one. A walker then sets out from it, and turns hostile on crossing a hostile tie. Where it spends its time shows the node’s allies and enemies, even among nodes that it has no tie to."
        : lacking;
    return view.show(null);
  }
  const relative = byId("relative").checked;
  const row = relative ? found.map((value, other) => value / net.prominence[other]) : found;
  const [allies, enemies] = [1, -1].map((side) =>
    net.order
      .filter((other) => other !== node && side * found[other] > NOISE)
      .sort((u, v) => side * (row[v] - row[u]))
      .slice(0, LISTED),
  );
  const explains = chosenWalk() === "weak" && !net.lists;
  for (const [id, nodes] of [["allies", allies], ["enemies", enemies]]) {
    const items = nodes.map((other) => element("li", {}, nodeButton(other, explains ? explain : choose), element("span", {}, figure(row[other]))));
    byId(id).replaceChildren(...(items.length ? items : [element("li", {}, "none")]));
  }
  const sure = Math.floor(100 * net.confidence[node] + 1e-6);
  byId("about").textContent = `It is in ${net.noun} ${numberOf(net.faction[node])}${net.groupNames[net.faction[node]] ? ` (${net.groupNames[net.faction[node]]})` : ""}, with a confidence of ${sure}%. Each figure is the share of its time that the walk spends at a node as a friend, less the share as an enemy${relative ? ", over the strength of all that node’s ties" : ""}.${explains ? " Choose an ally or an enemy to see why." : ""}`;
  view.show({ node, row, named: [...allies.slice(0, 5), ...enemies.slice(0, 5)] });
  if (wasInList) byId("lists").querySelector("button")?.focus();
}

/** Say and draw why `target` is an ally or an enemy of the chosen node. */
function explain(target) {
  const why = explanation(current, target);
  const [one, other] = [net.names[current], net.names[target]];
  byId("why").hidden = false;
  byId("turn").textContent = `See it as ${other} does`;
  byId("turn").onclick = () => choose(target);
  byId("why-title").textContent = `Why ${other} is ${why?.negative > why?.positive ? "an enemy" : "an ally"} of ${one}`;
  byId("why-text").textContent = why ? reasons(why) : "This walk is too long for a browser to take apart.";
  const items = (why?.routes ?? []).map(({ path, hostileAt, figure: share }) => {
    const steps = path.flatMap((node, step) => [step === hostileAt ? element("b", {}, " ⊣ ") : " → ", net.names[node]]);
    return element("li", {}, element("div", {}, ...steps.slice(1)), element("span", {}, percent(share)));
  });
  byId("routes").replaceChildren(...items);
  if (why) view.show({ node: current, named: [target, ...why.routes.flatMap(({ path }) => path)], routes: why.routes });
}

function reasons({ positive, negative, ties, routes }) {
  const friendly = positive / (positive + negative);
  if (positive >= negative) return `Of the walker’s visits there, ${percent(friendly)} are as a friend. These are the likeliest friendly routes, each with the chance that a walk takes it.`;
  const carried = routes.reduce((sum, route) => sum + route.figure, 0);
  // A tie without direction may be crossed either way, and is still one tie.
  const count = new Set(ties.map(({ from, to }) => (net.directed || from < to ? from * net.size + to : to * net.size + from))).size;
  const spread = ties.length > routes.length ? `The hostility runs through ${figure(count)} hostile ties (⊣), and these carry ${percent(carried)} of it.` : "All the hostility runs through these hostile ties (⊣).";
  return `Of the walker’s visits there, ${percent(1 - friendly)} are as an enemy. ${spread} Each is shown with its share, on the likeliest route through it.`;
}

function showLevel(place) {
  useLevel(place);
  for (const part of document.querySelectorAll("[data-level]")) part.hidden = +part.dataset.level !== place;
  view.regroup();
  showMatrix(chooseAndLook);
  showPositions(chooseAndLook);
  showTable(chooseAndLook);
  choose(current, followed);
}

function showPeriod(row) {
  const node = net.rows.indexOf(row);
  [current, followed] = [node < 0 ? null : node, row];
  view.colourBy(categories[byId("colour").selectedIndex - 1]);
  showLevel(0);
  showMembers(chooseAndLook);
}

/** Fill a menu, and show it only if it offers a choice. */
function offer(id, titles, first, chosen) {
  byId(id).append(...titles.map((title) => element("option", {}, title)));
  Object.assign(byId(id), { selectedIndex: first, onchange: () => chosen(byId(id).selectedIndex) });
  byId(id).parentNode.hidden = titles.length < 2;
}

function chooseAndLook(node) {
  choose(node);
  byId("network").focus();
  byId("explore").scrollIntoView();
}

const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const everyone = series.everyone ?? net.names;
const categories = series.allCategories ?? net.categories;
const spellings = everyone.map(plain);

/** The nodes whose names hold the typed text: the same name first, then the shortest. */
function matches() {
  const { value } = byId("search");
  const typed = plain(value.trim());
  const rank = (node) => (everyone[node] === value ? -1 : spellings[node].indexOf(typed) * 1000 + spellings[node].length);
  return typed ? (series.periods ? [...everyone.keys()] : net.order).filter((node) => spellings[node].includes(typed)).sort((u, v) => rank(u) - rank(v)) : [];
}

byId("search").oninput = () => {
  const buttons = matches().slice(0, 6).map((node) => element("button", { type: "button", onclick: () => goTo(node) }, everyone[node]));
  byId("matches").replaceChildren(...(buttons.length || !byId("search").value ? buttons : ["No node here has that name."]));
};
byId("search").onkeydown = ({ key }) => {
  if (key === "Enter" && matches().length) goTo(matches()[0]);
};
for (const option of document.getElementsByName("walk")) option.onchange = () => choose(current, followed);
byId("zoom-in").onclick = () => view.magnify(2);
byId("zoom-out").onclick = () => view.magnify(0.5);
byId("reset").onclick = () => {
  view.home();
  choose(null);
};
byId("relative").onchange = () => choose(current, followed);
for (const kind of ["svg", "png"]) byId(kind).onclick = () => savePicture(view, kind);
for (const button of document.querySelectorAll("[data-node]")) button.onclick = () => chooseAndLook(+button.dataset.node);
offer("level", net.levels.map(({ title }) => title), net.shown, showLevel);
offer("colour", ["the groups", ...categories.map(([title]) => title)], 0, (place) => {
  view.colourBy(categories[place - 1]);
  choose(null);
});
const goTo = series.periods ? followTime(showPeriod, () => followed) : choose;
if (!series.periods) showLevel(net.shown);
