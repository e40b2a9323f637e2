import { Arena } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import { type Halo, reverseCuthillMcKee, type Graph, type SparseVector } from '@oseen/linalg';
import { maxOverRanks } from '@oseen/linalg/internal';
import { agreedNodes, haloOf } from '../parallel/node-halo.js';
import { communicatorOf, shareOf } from '../parallel/share.js';
import type { FunctionSpace } from '../spaces/function-space.js';

/** What a solve may not change in one space's values. The start vector holds the values themselves. */
export interface Constraint {
  /** Nodes that keep their values: a Dirichlet condition. */
  readonly fixed?: Int32Array;
  /** Nodes that have the values of another one, as on periodic boundaries. A leader follows no node itself. */
  readonly leaders?: ReadonlyMap<number, number>;
  /** Directions in which a node's vector is zero, as on slip walls. Those of one node are orthonormal. */
  readonly blocked?: ReadonlyMap<number, readonly (readonly number[])[]>;
}

/** The nodes of a space that remain unknown, numbered for a small bandwidth. */
export class FreeNodes implements Disposable {
  /** Each unknown node's number in the space. */
  readonly nodes: Int32Array;
  /** For each node of the space, the unknown node that moves it, or -1. */
  readonly indexOf: Int32Array;
  /** The nodes that another one moves. */
  readonly followers: readonly number[];
  readonly size: number;
  /** The unknown nodes that other processes own. Vectors of unknowns are zero there. */
  readonly halo: Halo;
  /** Each node that takes its values from another one: its leader, or a fixed node that it is tied to. */
  private readonly copies: readonly (readonly [node: number, source: number])[];
  private readonly arena = new Arena();

  constructor(
    readonly space: FunctionSpace,
    graph: Graph,
    readonly constraint: Constraint,
  ) {
    const { leaders = new Map<number, number>(), blocked } = constraint;
    if (maxOverRanks(leaders.size + (blocked?.size ?? 0), communicatorOf(space.mesh)) > 0 && shareOf(space.mesh))
      throw new RangeError('Tied nodes and blocked directions need a mesh that is on one process.');
    const fixed = agreedNodes(space, constraint.fixed ?? new Int32Array(0));
    const indexOf = new Int32Array(space.nodeCount);
    for (const node of fixed) indexOf[node] = indexOf[leaders.get(node) ?? node] = -1;
    for (const follower of leaders.keys()) indexOf[follower] = -1;
    const free = indexOf.map((_, node) => node).filter((node) => indexOf[node] === 0);
    free.forEach((node, k) => (indexOf[node] = k));
    this.nodes = this.arena.copy(
      reverseCuthillMcKee(subgraph(graph, free, indexOf), { symmetric: true }).map((k) => free[k]),
    );
    this.nodes.forEach((node, k) => (indexOf[node] = k));
    for (const [follower, leader] of leaders) indexOf[follower] = indexOf[leader];
    this.indexOf = this.arena.copy(indexOf);
    this.followers = [...leaders.keys()].filter((node) => indexOf[node] >= 0);
    this.copies = tiedCopies(leaders, new Set(leaders.size > 0 ? fixed : []));
    this.size = free.length * space.components;
    this.halo = haloOf(space).renumbered(indexOf, free.length);
  }

  /** The blocked directions, as unit vectors among unknowns that start at `offset`. */
  blockedDirections(offset: number): SparseVector[] {
    return [...(this.constraint.blocked ?? [])]
      .filter(([node]) => this.nodes[this.indexOf[node]] === node)
      .flatMap(([node, directions]) =>
        directions.map((direction) => ({
          indices: Int32Array.from(direction, (_, c) => offset + this.indexOf[node] * direction.length + c),
          values: Float64Array.from(direction),
        })),
      );
  }

  /** Makes a guess of the space's values obey the ties and the blocked directions, and agree between processes. */
  conform(values: Float64Array): void {
    const n = this.space.components;
    for (const [node, directions] of this.constraint.blocked ?? []) {
      if (this.indexOf[node] < 0) continue;
      for (const direction of directions) {
        const part = direction.reduce((sum, x, c) => sum + x * values[node * n + c], 0);
        direction.forEach((x, c) => (values[node * n + c] -= part * x));
      }
    }
    for (const [node, source] of this.copies) values.copyWithin(node * n, source * n, (source + 1) * n);
    haloOf(this.space).update(values);
  }

  /** Takes a residual of the space's equations to the equations of the unknowns. */
  restrict(full: Float64Array, reduced: Float64Array): void {
    const n = this.space.components;
    loops.gather(tasksFor(this.size), this.nodes.length, n, this.nodes, full, reduced);
    for (const node of this.followers) {
      for (let c = 0; c < n; c++) reduced[this.indexOf[node] * n + c] += full[node * n + c];
    }
    this.halo.clear(reduced);
  }

  /** Adds a change of the unknowns to the space's values. */
  correct(reduced: Float64Array, full: Float64Array): void {
    const { nodeCount, components, size } = this.space;
    loops.addGathered(tasksFor(size), nodeCount, components, this.indexOf, reduced, full);
    haloOf(this.space).update(full);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}

function tiedCopies(leaders: ReadonlyMap<number, number>, fixed: ReadonlySet<number>): [number, number][] {
  const sources = new Map<number, number>();
  for (const [node, leader] of leaders) if (fixed.has(node) && !fixed.has(leader)) sources.set(leader, node);
  const copies = [...leaders].map(([node, leader]): [number, number] => [node, sources.get(leader) ?? leader]);
  return [...sources, ...copies].filter(([node]) => !fixed.has(node));
}

function subgraph(graph: Graph, nodes: Int32Array, indexOf: Int32Array): Graph {
  const rowStart = new Int32Array(nodes.length + 1);
  const columnIndex = new Int32Array(graph.columnIndex.length);
  let entries = 0;
  nodes.forEach((node, row) => {
    for (let k = graph.rowStart[node]; k < graph.rowStart[node + 1]; k++) {
      const column = indexOf[graph.columnIndex[k]];
      if (column >= 0) columnIndex[entries++] = column;
    }
    rowStart[row + 1] = entries;
  });
  return { rows: nodes.length, rowStart, columnIndex: columnIndex.subarray(0, entries) };
}
