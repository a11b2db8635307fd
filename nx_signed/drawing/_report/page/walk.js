// The walk from one node: its expected visits before the first restart, over their sum.
/* global net, unpack */
/* exported similarities */

const ACCURACY = 1e-9;
const MOST_ROUNDS = 1500;

const outStrength = new Float64Array(net.size);
net.values.forEach((value, tie) => {
  outStrength[net.tails[tie]] += Math.abs(value);
  if (!net.directed && net.tails[tie] !== net.heads[tie]) outStrength[net.heads[tie]] += Math.abs(value);
});

/** Where walkers are after one step, if friendly and hostile ties multiply them by these factors. */
function stepped(walkers, friendly, hostile, stops) {
  const { tails, heads, values, directed } = net;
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

/** All the visits of walkers who keep stepping, by BiCGSTAB; null if it cannot prove them. */
function visits(start, ...rules) {
  const apply = (x) => plus(x, -1, stepped(x, ...rules));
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
      const step = overlap / dot(shadow, image);
      if (!Number.isFinite(step)) break;
      const middle = plus(residual, -step, image);
      const second = apply(middle);
      const damping = dot(second, middle) / dot(second, second) || 0;
      found = plus(plus(found, step, direction), damping, middle);
      residual = plus(middle, -damping, second);
      const kept = (dot(shadow, residual) * step) / (overlap * damping);
      direction = plus(residual, kept, plus(direction, -damping, image));
    }
  }
  return null;
}

/** The source's similarity to every node, or null if its walk is too long to follow here. */
function similarities(source, walk) {
  if (net.rows) return unpack(net.rows[walk], Float32Array).slice(source * net.size, (source + 1) * net.size);
  const start = new Float64Array(net.size);
  start[source] = 1;
  if (walk === "strong") {
    const p = net.strongChance;
    const [signed, all] = [visits(start, p, -p), visits(start, p, p)];
    const length = all && total(all);
    return signed && all && signed.map((amount) => amount / length);
  }
  if (net.trap[source] >= 0) return start.map((_, v) => (net.trap[v] === net.trap[source] ? net.trapShare[v] : 0));
  const stops = net.trap.map((trap) => trap >= 0);
  const positive = visits(start, 1, 0, stops);
  const negative = positive && visits(stepped(positive, 0, 1), 1, 0, stops);
  const length = negative && total(positive) + total(negative);
  return negative && positive.map((amount, v) => (amount - negative[v]) / length);
}
