// Why the weak walk takes two nodes for allies or enemies: the hostile ties, and the likeliest routes.
/* global net, total, weakVisits, collected */
/* exported explanation */

const SHOWN = 4;
const MOST_EXTENSIONS = 1000;

/** Call `visit(from, to, value)` for each way in which a walker can cross each tie. */
function eachStep(visit) {
  net.values.forEach((value, tie) => {
    visit(net.tails[tie], net.heads[tie], value);
    if (!net.directed && net.tails[tie] !== net.heads[tie]) visit(net.heads[tie], net.tails[tie], value);
  });
}

/** The chance of the likeliest friendly path between `node` and each other, and its next node. */
function likeliest(node, backwards, stops) {
  const chance = new Float64Array(net.size);
  const next = new Int32Array(net.size).fill(-1);
  chance[node] = 1;
  for (let changed = true; changed; ) {
    changed = false;
    eachStep((from, to, value) => {
      if (value < 0 || stops[from]) return;
      const [near, far] = backwards ? [to, from] : [from, to];
      const offer = (chance[near] * value) / net.outStrength[from];
      if (offer > chance[far] * (1 + 1e-12)) [chance[far], next[far], changed] = [offer, near, true];
    });
  }
  const pathFrom = (start) => {
    const path = [start];
    while (next[path.at(-1)] >= 0) path.push(next[path.at(-1)]);
    return path;
  };
  return { chance, pathFrom };
}

/** The parts of a similarity, or null if the walk is too long to follow here. */
function explanation(source, target) {
  const trapped = net.trap[source] >= 0;
  const stops = net.trap.map((trap) => trap >= 0 && !trapped);
  const ties = [];
  let [positive, negative] = [trapped ? net.trapShare[target] : 0, 0];
  if (!trapped) {
    const visits = weakVisits(source);
    const onward = visits && collected(target, stops);
    if (!onward) return null;
    const length = total(visits.positive) + total(visits.negative);
    [positive, negative] = [visits.positive[target] / length, visits.negative[target] / length];
    eachStep((from, to, value) => {
      const amount = (-value / net.outStrength[from]) * visits.positive[from] * onward[to];
      if (value < 0 && amount > 0) ties.push({ from, to, amount: amount / length });
    });
    ties.sort((a, b) => b.amount - a.amount);
  }
  const outward = likeliest(source, false, stops);
  const routeTo = (node) => outward.pathFrom(node).reverse();
  if (negative > positive) {
    const inward = likeliest(target, true, stops);
    const routes = ties.slice(0, SHOWN).map(({ from, to, amount }) => ({
      path: [...routeTo(from), ...inward.pathFrom(to)],
      hostileAt: routeTo(from).length,
      figure: amount / negative,
    }));
    return { positive, negative, ties, routes };
  }
  return { positive, negative, ties, routes: friendlyRoutes(source, target, stops) };
}

/** The likeliest friendly paths, by extending the one that promises most (the A* search). */
function friendlyRoutes(source, target, stops) {
  const { chance } = likeliest(target, true, stops);
  const steps = Array.from(net.names, () => []);
  eachStep((from, to, value) => value > 0 && chance[to] && !stops[from] && steps[from].push([to, value / net.outStrength[from]]));
  const promise = ({ path, figure }) => figure * chance[path.at(-1)];
  const routes = [];
  let open = [{ path: [source], figure: 1 }];
  for (let turn = 0; turn < MOST_EXTENSIONS && open.length && routes.length < SHOWN; turn++) {
    const { path, figure } = open.shift();
    if (path.at(-1) === target) routes.push({ path, figure });
    else for (const [to, step] of steps[path.at(-1)]) if (!path.includes(to)) open.push({ path: [...path, to], figure: figure * step });
    // Among equals the longer path goes first, so that a grid does not keep every route waiting.
    open = open.sort((a, b) => Math.round(1e9 * Math.log(promise(b) / promise(a))) || b.path.length - a.path.length).slice(0, MOST_EXTENSIONS - turn);
  }
  return routes;
}
