/** Lists of fronts that threads can work through side by side. Each list is in postorder. */
export type Wave = number[][];

/**
 * Cuts a postordered tree into connected pieces that cost up to 1 / `parts` of the whole, or `leastCost`.
 * A wave needs only the waves before it, and the first consists of whole subtrees.
 */
export function waves(parent: Int32Array, costOf: (front: number) => number, parts: number, leastCost: number): Wave[] {
  const cost = Float64Array.from(parent, (_, front) => costOf(front));
  const grain = Math.max(leastCost, cost.reduce((a, b) => a + b, 0) / parts);
  const wave = new Int32Array(parent.length);
  /** The cost of a front's descendants in its own wave. */
  const below = new Float64Array(parent.length);
  parent.forEach((above, front) => {
    if (below[front] > 0 && below[front] + cost[front] > grain) {
      wave[front]++;
      below[front] = 0;
    }
    if (above < 0 || wave[front] < wave[above]) return;
    below[above] = (wave[front] > wave[above] ? 0 : below[above]) + below[front] + cost[front];
    wave[above] = wave[front];
  });

  const lists: { fronts: number[]; cost: number }[][] = [];
  const listOf: number[][] = new Array(parent.length);
  for (let front = parent.length - 1; front >= 0; front--) {
    if (parent[front] >= 0 && wave[parent[front]] === wave[front]) {
      listOf[front] = listOf[parent[front]];
    } else {
      const open = (lists[wave[front]] ??= []);
      const pieceCost = below[front] + cost[front];
      let list = open.find((other) => other.cost + pieceCost <= grain / 2);
      if (!list) open.push((list = { fronts: [], cost: 0 }));
      list.cost += pieceCost;
      listOf[front] = list.fronts;
    }
    listOf[front].push(front);
  }
  // Threads claim lists in turn, and finish together best if the small ones come last.
  return lists.map((open) => open.sort((a, b) => b.cost - a.cost).map(({ fronts }) => fronts.reverse()));
}
