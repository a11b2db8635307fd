// Joins the parts of the page: choosing a node shows the network as its walk sees it.
/* global byId, counted, element, explanation, figure, followTime, isolated, markInMatrix, markInPositions, nameOf, net, NetworkView, numberOf, nodeButton, savePicture, series, showMatrix, showMembers, showPath, showPositions, showTable, similarities, useLevel */

const LISTED = 10;
const NOISE = 1e-11; // a smaller similarity is rounding
const TITLES = { allies: ["Closest allies", "Friendly ties received"], enemies: ["Worst enemies", "Hostile ties received"] };
const MOST_MATCHES = 6;
const view = new NetworkView(chooseAndShow);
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
  byId("chosen").textContent = node === null ? "No node is chosen" : `As ${nameOf(node)} sees it`;
  if (wasInList) byId("chosen").focus();
  markInPositions(node);
  markInMatrix(node);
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
  const isSilent = net.directed && !net.lists && !net.outStrength[node];
  const row = isSilent ? tiesTo(node) : relative ? found.map((value, other) => value / net.prominence[other]) : found;
  const sides = [1, -1].map((side) => net.order.filter((other) => other !== node && side * (isSilent ? row : found)[other] > NOISE).sort((u, v) => side * (row[v] - row[u])));
  const [allies, enemies] = sides.map((nodes) => nodes.slice(0, LISTED));
  const explains = chosenWalk() === "weak" && !net.lists && !isSilent;
  const bothWays = net.lengths && !relative;
  // Without direction, the visits from u to v over v's strength equal those from v to u over u's.
  const scale = (own) => net.prominence[own] * (chosenWalk() === "weak" ? net.lengths[own] : 1);
  const beside = (other) => (bothWays ? [element("small", {}, ` (${figure(row[other] * (1 + scale(node) / scale(other)))})`)] : []);
  for (const [id, nodes, all] of [["allies", allies, sides[0]], ["enemies", enemies, sides[1]]]) {
    const items = nodes.map((other) => element("li", {}, nodeButton(other, explains ? explain : choose), element("div", { className: "figures" }, element("span", {}, figure(row[other])), ...beside(other))));
    byId(id).replaceChildren(...(items.length ? items : [element("li", {}, "none")]));
    byId(`${id}-title`).textContent = TITLES[id][+isSilent] + (isSilent && all.length > LISTED ? ` (${LISTED} of ${figure(all.length)})` : "");
  }
  const label = net.faction[node];
  const group = `${nameOf(node)} is in ${net.noun} ${numberOf(label)}${net.groupNames[label] ? ` (${isolated(net.groupNames[label])})` : ""}, with a confidence of ${Math.floor(100 * net.confidence[node] + 1e-6)}%.`;
  const meaning = isSilent
    ? `No tie leads out from ${nameOf(node)}, so the walk goes nowhere and finds no allies or enemies. These are the strongest ties that others give to ${nameOf(node)}.`
    : `Each figure is the share of its time that the walk from ${nameOf(node)} spends at a node as a friend, less the share as an enemy${relative ? ", over the strength of all that node’s ties" : ""}.`;
  byId("about").textContent = `${group} ${meaning}${bothWays ? " In brackets, the walk back is added: that is the pair’s similarity, by which nx-signed similarity ranks." : ""}${explains ? " Choose an ally or an enemy to see why." : ""}`;
  view.show({ node, row, named: [...allies.slice(0, 5), ...enemies.slice(0, 5)] });
  if (wasInList) byId("lists").querySelector("button")?.focus();
}

function tiesTo(node) {
  const strengths = new Float64Array(net.size);
  net.heads.forEach((head, tie) => head === node && (strengths[net.tails[tie]] += net.values[tie] * net.unit));
  return strengths;
}

/** On a narrow screen the answer lies below the picture, and so must be brought into view. */
function chooseAndShow(node) {
  choose(node);
  if (node !== null && matchMedia("(max-width: 760px)").matches) byId("answer").scrollIntoView({ block: "nearest" });
}

/** Say and draw why `target` is an ally or an enemy of the chosen node. */
function explain(target) {
  const why = explanation(current, target);
  const [one, other] = [nameOf(current), nameOf(target)];
  byId("why").hidden = false;
  byId("turn").textContent = `See it as ${other} does`;
  byId("turn").onclick = () => choose(target);
  byId("why-title").textContent = `Why ${other} is ${why?.negative > why?.positive ? "an enemy" : "an ally"} of ${one}`;
  byId("why-text").textContent = why ? reasons(why) : "This walk is too long for a browser to take apart.";
  const items = (why?.routes ?? []).map(({ path, hostileAt, figure: share }) => {
    const steps = path.flatMap((node, step) => [step === hostileAt ? element("b", {}, " ⊣ ") : " → ", nameOf(node)]);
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
  const spread = ties.length > routes.length ? `The hostility runs through ${counted(count, "hostile tie")} (⊣). The ${routes.length} crossings below carry ${percent(carried)} of it.` : "All the hostility runs through these hostile ties (⊣).";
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
  const isNarrow = matchMedia("(max-width: 760px)").matches;
  byId(isNarrow ? "chosen" : "network").focus();
  byId(isNarrow ? "chosen" : "explore").scrollIntoView();
}

// Unicode does not take these letters apart into a plain one and a mark.
const PLAIN_LETTERS = { ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th" };
const plain = (text) => text.toLowerCase().normalize("NFKD").replace(/\p{M}/gu, "").replace(/[^ -~]/gu, (letter) => PLAIN_LETTERS[letter] ?? letter);
const everyone = series.everyone ?? net.names;
const categories = series.allCategories ?? net.categories;
const spellings = everyone.map(plain);

/** The nodes whose names hold each typed word: the same name first, then the shortest. */
function matches() {
  const { value } = byId("search");
  const typed = plain(value.trim());
  const words = typed.match(/[^\s,]+/g) ?? [typed];
  const rank = (node) => (everyone[node] === value ? -1 : spellings[node].indexOf(words[0]) * 1000 + spellings[node].length);
  return typed ? (series.periods ? [...everyone.keys()] : net.order).filter((node) => words.every((word) => spellings[node].includes(word))).sort((u, v) => rank(u) - rank(v)) : [];
}

byId("search").oninput = () => {
  const found = matches();
  const buttons = found.slice(0, MOST_MATCHES).map((node) => element("button", { type: "button", onclick: () => goTo(node) }, everyone[node]));
  if (found.length > MOST_MATCHES) buttons.push(`and ${figure(found.length - MOST_MATCHES)} more: type more of the name.`);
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
for (const kind of ["svg", "png"]) byId(kind).onclick = () => savePicture(view, kind, current === null ? [] : [`${chosenWalk()} walk from ${net.names[current]}`]);
for (const button of document.querySelectorAll("[data-node]")) button.onclick = () => chooseAndLook(+button.dataset.node);
offer("level", net.levels.map(({ title }) => title), net.shown, showLevel);
offer("colour", ["the groups", ...categories.map(([title]) => title)], 0, (place) => {
  view.colourBy(categories[place - 1]);
  choose(null);
});
const goToPeriodOf = series.periods && followTime(showPeriod, () => followed);
function goTo(row) {
  goToPeriodOf?.(row);
  chooseAndShow(series.periods ? net.rows.indexOf(row) : row);
}
if (!series.periods) showLevel(net.shown);
