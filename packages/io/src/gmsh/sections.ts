import type { MeshCollector } from '../mesh/mesh-collector.js';
import type { NumberReader, Scanner } from '../decoding/scanner.js';

/** What the readers of a Gmsh file's sections share. `numbers` is the scanner itself in a text file. */
export interface GmshSource {
  readonly scanner: Scanner;
  readonly numbers: NumberReader;
  readonly collector: MeshCollector;
}

/** A reader for each section that matters, by its name. */
export type Sections = Map<string, () => void>;

export function repeat(count: number, read: () => number): number[] {
  const values: number[] = [];
  for (let i = 0; i < count; i++) values.push(read());
  return values;
}
