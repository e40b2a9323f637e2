import type { StageEvent } from '@oseen/dataflow';

export interface Placed {
  readonly name: string;
  readonly column: number;
  /** From the middle of its column. */
  readonly row: number;
  /** The stages that it uses, but for those that it also reaches through others. */
  readonly uses: readonly string[];
}

type Stage = Pick<StageEvent, 'stage' | 'uses'>;

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Puts each stage to the right of all that it uses, in the emptiest column that leaves room for its users. */
function columnsOf(uses: ReadonlyMap<string, readonly string[]>): string[][] {
  const earliest = new Map<string, number>();
  for (const [name, used] of uses)
    earliest.set(name, Math.max(-1, ...used.map((other) => earliest.get(other) ?? -1)) + 1);
  const count = Math.max(-1, ...earliest.values()) + 1;
  const columns = Array.from({ length: count }, (): string[] => []);
  const chosen = new Map(earliest);
  const height = (column: number): number => [...chosen.values()].filter((other) => other === column).length;
  for (let sweep = 0; sweep < 3; sweep++) {
    for (const [name, used] of [...uses].reverse()) {
      chosen.delete(name);
      const users = [...uses].flatMap(([user, list]) => (list.includes(name) ? (chosen.get(user) ?? []) : []));
      const first = Math.max(-1, ...used.map((other) => chosen.get(other) ?? -1)) + 1;
      const room = Array.from({ length: Math.min(count, ...users) - first }, (_, k) => first + k);
      chosen.set(
        name,
        room.reduce((best, column) => (height(column) <= height(best) ? column : best)),
      );
    }
  }
  for (const [name, column] of chosen) columns[column].push(name);
  return columns;
}

/**
 * Lays out stages, each of which comes after those that it uses. Rows are ordered by the mean row of their neighbours,
 * after Sugiyama, Tagawa and Toda (1981), Methods for visual understanding of hierarchical system structures.
 */
export function layOut(stages: readonly Stage[]): Placed[] {
  const [reach, uses] = [new Map<string, Set<string>>(), new Map<string, string[]>()];
  for (const { stage, uses: all = [] } of stages) {
    const direct = all.filter((name) => reach.has(name));
    const indirect = new Set(direct.flatMap((name) => [...(reach.get(name) ?? [])]));
    uses.set(
      stage,
      direct.filter((name) => !indirect.has(name)),
    );
    reach.set(stage, new Set([...direct, ...indirect]));
  }
  const columns = columnsOf(uses);
  const rows = new Map<string, number>();
  const pull = (name: string): number => {
    const neighbors = [...uses].flatMap(([user, used]) => (user === name ? used : used.includes(name) ? user : []));
    return mean(neighbors.flatMap((other) => rows.get(other) ?? [])) || 0;
  };
  for (let sweep = 0; sweep < 4; sweep++) {
    for (const column of columns) {
      const pulls = new Map(column.map((name) => [name, pull(name)]));
      column.sort((a, b) => (pulls.get(a) ?? 0) - (pulls.get(b) ?? 0));
      column.forEach((name, row) => rows.set(name, row - (column.length - 1) / 2));
    }
  }
  return columns.flatMap((names, column) =>
    names.map((name) => ({ name, column, row: rows.get(name) ?? 0, uses: uses.get(name) ?? [] })),
  );
}
