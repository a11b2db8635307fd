// The walk from one node: its expected visits before the first restart, over their sum.
/* global net, series */
/* exported collected, similarities */

const ACCURACY = 1e-9;
const MOST_ROUNDS = 1500;

/** Where walkers are after one step, if friendly and hostile ties multiply them by these factors. */
function stepped(walkers, friendly, hostile, stops) {
  const { tails, heads, values, directed, outStrength } = net;
  const leaving = new Float64Array(net.size);
  for (let v = 0; v < net.size; v++) if (outStrength[v] && !stops?.[v]) leaving[v] = walkers[v] / outStrength[v];
  const arrived = new Float64Array(net.size);
  for (let tie = 0; tie < values.length; tie++) {
    const factor = values[tie] > 0 ? friendly * values[tie] : -hostile * values[tie];
    arrived[heads[tie]] += factor * leaving[tails[tie]];
    if (!directed && tails[tie] !== heads[tie]) arrived[tails[tie]] += factor * leaving[heads[tie]];
  }
  return arrived;
}

// Plain loops are several times faster here than map and reduce.
function dot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function total(a) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i]);
  return sum;
}

function plus(a, factor, b) {
  const sum = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) sum[i] = a[i] + factor * b[i];
  return sum;
}

/** All the visits of walkers who keep stepping; null if they cannot be proved. */
function visits(start, ...rules) {
  return summed(start, (x) => stepped(x, ...rules));
}

/** For each node, the visits to `target` of a walker who sets out there along friendly ties. */
function collected(target, stops) {
  const { tails, heads, values, directed, outStrength } = net;
  return summed(oneAt(target), (worth) => {
    const sums = new Float64Array(net.size);
    for (let tie = 0; tie < values.length; tie++) {
      if (values[tie] < 0) continue;
      sums[tails[tie]] += values[tie] * worth[heads[tie]];
      if (!directed && tails[tie] !== heads[tie]) sums[heads[tie]] += values[tie] * worth[tails[tie]];
    }
    return sums.map((sum, v) => (sum && !stops[v] ? sum / outStrength[v] : 0));
  });
}

function oneAt(node) {
  const amounts = new Float64Array(net.size);
  amounts[node] = 1;
  return amounts;
}

/** start + step(start) + step(step(start)) + …, by BiCGSTAB. */
function summed(start, step) {
  const apply = (x) => plus(x, -1, step(x));
  const enough = (residual) => total(residual) <= ACCURACY * total(start);
  let found = new Float64Array(net.size);
  for (let attempt = 0, rounds = 0; rounds < MOST_ROUNDS; attempt++, rounds++) {
    let residual = plus(start, -1, apply(found));
    if (enough(residual)) return found;
    const shadow = found.map((_, i) => Math.sin(12.9898 * (i + 1) * (attempt + 1)));
    let direction = residual;
    for (; rounds < MOST_ROUNDS && !enough(residual); rounds++) {
      const overlap = dot(shadow, residual);
      const image = apply(direction);
      const length = overlap / dot(shadow, image);
      if (!Number.isFinite(length)) break;
      const middle = plus(residual, -length, image);
      const second = apply(middle);
      const damping = dot(second, middle) / dot(second, second) || 0;
      found = plus(plus(found, length, direction), damping, middle);
      residual = plus(middle, -damping, second);
      const kept = (dot(shadow, residual) * length) / (overlap * damping);
      direction = plus(residual, kept, plus(direction, -damping, image));
    }
  }
  return null;
}

/** The weak walk's visits as a friend and as an enemy, from a source outside every trap. */
function weakVisits(source) {
  const stops = net.trap.map((trap) => trap >= 0);
  const positive = visits(oneAt(source), 1, 0, stops);
  const negative = positive && visits(stepped(positive, 0, 1), 1, 0, stops);
  return negative && { positive, negative };
}

/** The source's similarity to every node, or null if its walk cannot be followed here. */
function similarities(source, walk) {
  const start = oneAt(source);
  if (net.lists) {
    for (const [node, value] of net.lists[walk][source] ?? []) start[node] = value;
    return net.lists[walk][source] ? start : null;
  }
  if (walk === "strong") {
    const p = series.strongChance;
    const [signed, all] = [visits(start, p, -p), visits(start, p, p)];
    const length = all && total(all);
    return signed && all && signed.map((amount) => amount / length);
  }
  if (net.trap[source] >= 0) return start.map((_, v) => (net.trap[v] === net.trap[source] ? net.trapShare[v] : 0));
  const found = weakVisits(source);
  const length = found && total(found.positive) + total(found.negative);
  return found && found.positive.map((amount, v) => (amount - found.negative[v]) / length);
}
