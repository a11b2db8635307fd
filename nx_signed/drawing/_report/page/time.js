// The slider of a timeline, and the chosen node's path through its periods.
/* global byId, colourOf, element, figure, isolated, net, nodeButton, numberOf, saveChart, saveTable, series, unpack, usePeriod */
/* exported followTime, showMembers, showPath */

const MOST_STAYS = 8;
const MOST_MEMBERS = 200;

const periods = (series.periods ?? []).map(({ title, rows, levels: [level] }) => ({
  title,
  level,
  rows: unpack(rows, Uint32Array),
  labels: unpack(level.labels, Uint32Array),
}));

/** `show(row)` redraws the page for the current period, with one of all the nodes chosen. */
function followTime(show, followed) {
  const slider = byId("period");
  function go(place, row) {
    slider.value = place;
    slider.ariaValueText = byId("now").textContent = periods[place].title;
    for (const marker of document.querySelectorAll(".now")) marker.setAttribute("x", +marker.dataset.left + place * marker.width.baseVal.value);
    usePeriod(place);
    show(row);
  }
  slider.max = periods.length - 1;
  slider.oninput = () => go(+slider.value, followed());
  for (const chart of document.querySelectorAll(".chart")) {
    chart.onclick = ({ clientX, clientY }) => {
      const marker = chart.querySelector(".now");
      const { x } = new DOMPoint(clientX, clientY).matrixTransform(chart.getScreenCTM().inverse());
      const place = Math.floor((x - marker.dataset.left) / marker.width.baseVal.value);
      if (periods[place]) go(place, followed());
    };
  }
  for (const button of document.querySelectorAll("[data-row]")) {
    button.onclick = () => {
      go(+button.dataset.period, +button.dataset.row);
      byId("change").focus();
      byId("time").scrollIntoView();
    };
  }
  byId("save-bands").onclick = () => saveChart(document.querySelector(".bands.wide"), `groups from ${periods[0].title} to ${periods.at(-1).title}`);
  byId("save-switches")?.addEventListener("click", () => saveTable([["Node", "In", "From", "To", "Confidence"], ...series.switches], "switches", [document.title]));
  go(series.shown, null);
  // Go to the nearest period that has this node.
  return (row) => {
    const places = [...periods.keys()].filter((place) => periods[place].rows.includes(row));
    go(places.reduce((best, place) => (Math.abs(place - slider.value) < Math.abs(best - slider.value) ? place : best)), row);
  };
}

/** List each group's members in the current period, the best connected first. */
function showMembers(choose) {
  const rows = net.groupNames.map((name, label) => {
    const members = net.order.filter((node) => net.faction[node] === label);
    const buttons = members.slice(0, MOST_MEMBERS).flatMap((node) => [" · ", nodeButton(node, choose)]);
    if (members.length > MOST_MEMBERS) buttons.push(` and ${figure(members.length - MOST_MEMBERS)} more, who are in the table of nodes`);
    const dot = element("span", { style: `color: ${colourOf(label)}` }, "● ");
    return element("tr", {}, element("th", { scope: "row" }, dot, `Group ${numberOf(label)}: ${name} (${figure(members.length)})`), element("td", {}, ...buttons.slice(1)));
  });
  byId("members").replaceChildren(...rows);
}

/** Draw and say which groups one of all the nodes was in; null clears that. */
function showPath(row) {
  const stops = periods.flatMap(({ title, level, rows, labels }, place) => {
    const label = labels[rows.indexOf(row)];
    return label === undefined ? [] : [{ place, title, group: level.groupNumbers[label], name: isolated(level.groupNames[label]) }];
  });
  const runs = [];
  stops.forEach((stop, at) => {
    stop.follows = stops[at - 1]?.place === stop.place - 1;
    if (stop.follows && runs.at(-1).group === stop.group) Object.assign(runs.at(-1), { last: stop.title, lastName: stop.name });
    else runs.push({ ...stop });
  });
  for (const chart of document.querySelectorAll(".bands")) {
    const marker = chart.querySelector(".now");
    const across = (place) => +marker.dataset.left + place * marker.width.baseVal.value;
    const line = stops.map(({ place, group, follows }) => `${follows ? "L" : "M"}${across(place + 0.3)} ${series.lanes[group] * marker.height.baseVal.value}H${across(place + 0.7)}`);
    chart.querySelector(".path").setAttribute("d", line.join(""));
  }
  const told = runs.map(({ group, name, title, last, lastName = name }) => `group ${group} (${name === lastName ? name : `${name}, later ${lastName}`}) ${last ? `from ${title} to ${last}` : `in ${title}`}`);
  if (told.length > MOST_STAYS) told.splice(MOST_STAYS / 2, told.length - MOST_STAYS + 1, `${told.length - MOST_STAYS + 1} other stays`);
  const name = isolated(series.everyone[row] ?? "");
  const position = net.measures.Position[net.rows.indexOf(row)];
  const now = position === undefined ? `In ${net.period}, ${name} is not there.` : position === null ? "" : `The position in ${net.period} is ${figure(position)}.`;
  byId("followed").textContent = row === null ? "" : `${name} was in ${told.join(", then ")}. ${now}`;
}
