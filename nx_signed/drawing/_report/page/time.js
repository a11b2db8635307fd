// The slider of a timeline, and the chosen node's path through its periods.
/* global byId, figure, net, series, unpack, usePeriod */
/* exported followTime, showPath */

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
      byId("time").scrollIntoView();
    };
  }
  go(series.shown, null);
  // Go to the nearest period that has this node.
  return (row) => {
    const places = [...periods.keys()].filter((place) => periods[place].rows.includes(row));
    go(places.reduce((best, place) => (Math.abs(place - slider.value) < Math.abs(best - slider.value) ? place : best)), row);
  };
}

/** Draw and say which groups one of all the nodes was in; null clears that. */
function showPath(row) {
  const marker = byId("bands").querySelector(".now");
  const stops = periods.flatMap(({ title, level, rows, labels }, place) => {
    const label = labels[rows.indexOf(row)];
    return label === undefined ? [] : [{ place, title, group: level.groupNumbers[label], name: level.groupNames[label] }];
  });
  const across = (place) => +marker.dataset.left + place * marker.width.baseVal.value;
  const points = stops.flatMap(({ place, group }) => [0.3, 0.7].map((part) => [across(place + part), series.lanes[group] * marker.height.baseVal.value]));
  byId("path").setAttribute("points", points.join(" "));
  const runs = [];
  for (const stop of stops) {
    if (runs.at(-1)?.group === stop.group) runs.at(-1).last = stop.title;
    else runs.push({ ...stop });
  }
  const told = runs.map(({ name, title, last }) => `“${name}” ${last ? `from ${title} to ${last}` : `in ${title}`}`);
  const position = net.measures.Position[net.rows.indexOf(row)];
  const now = position === undefined ? `It is not there in ${net.title}.` : position === null ? "" : `Its position in ${net.title} is ${figure(position)}.`;
  byId("followed").textContent = row === null ? "" : `${series.everyone[row]} was in ${told.join(", then ")}. ${now}`;
}
