// Stairs are a line's values in fine steps of time. A chart pools them into as many steps as it has room for.

// unpack reads a list in which [n, x] stands for x, n times over.
function unpack(list) {
  return list.flatMap(item => Array.isArray(item) ? Array(item[0]).fill(item[1]) : [item]);
}

// stepsOf gives each step the weight that it has in a mean: its samples, or else its length.
function stepsOf(stairs) {
  const counts = stairs.counts && unpack(stairs.counts);
  return unpack(stairs.values).map((value, i) => ({
    from: stairs.from + i * stairs.width,
    to: stairs.from + (i + 1) * stairs.width,
    value,
    weight: counts ? counts[i] : stairs.width,
  }));
}

// pooledSteps returns the steps that a scale covers, each some pixels wide or more.
function pooledSteps(line, scale) {
  const leastPixels = 2.5;
  const least = leastPixels * (scale.high - scale.low) / (scale.end - scale.start);
  const pools = [];
  for (const step of line.steps) {
    if (step.to <= scale.low || step.from >= scale.high) continue;
    const last = pools.at(-1);
    if (last && last.at(-1).to - last[0].from < least) last.push(step);
    else pools.push([step]);
  }
  return pools.map(pool => ({from: pool[0].from, to: pool.at(-1).to, value: pooledValue(line, pool)}));
}

function pooledValue(line, pool) {
  const known = pool.filter(step => step.value !== null);
  if (known.length === 0) return null;
  if (line.style.includes("peaks")) return Math.max(...known.map(step => step.value));

  const sum = term => known.reduce((total, step) => total + term(step), 0);
  return sum(step => step.value * step.weight) / sum(step => step.weight);
}

