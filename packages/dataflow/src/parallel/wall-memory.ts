import { fromWhole, placeIn, shareOf } from '@oseen/fem/internal';
import type { Mesh } from '@oseen/geometry';
import { wallSurface } from '@oseen/hemodynamics/internal';
import { gatherOnFirst } from '@oseen/linalg/internal';
import type { RunState } from '../run/model.js';
import { facetsNamed } from '../stages/boundaries/boundaries.js';

type Memory = RunState['memory'];

/** Takes the wall's sums between the vertices of one process and those of all, as a checkpoint has them. */
export interface WallMemory {
  /** Entries for the whole wall become this process's. */
  own(memory: Memory): Memory;
  /** The first process gets the entries for the whole wall. All must ask. */
  joined(memory: Memory): Memory;
}

/** An entry holds a duration or none, then a vector for each vertex, and then a magnitude for each. */
export function wallMemory(
  mesh: Mesh,
  walls: readonly string[],
  vertices: Int32Array,
  prefix: string,
): WallMemory | undefined {
  const share = shareOf(mesh);
  if (!share) return undefined;
  const d = mesh.dimension;
  const all = fromWhole(mesh, (whole) => wallSurface(whole, facetsNamed(whole, walls)).vertices);
  const places = vertices.map((vertex) => placeIn(all, share.vertices[vertex]));
  /** Where each number of a process's entry stands in the whole one. */
  const positions = (at: Int32Array, lead: number): number[] => [
    ...(lead ? [0] : []),
    ...[...at].flatMap((place) => Array.from({ length: d }, (_, c) => lead + place * d + c)),
    ...at.map((place) => lead + all.length * d + place),
  ];
  const leadOf = ({ length }: Float64Array): number => length % (d + 1);
  return {
    own: (memory) =>
      Object.fromEntries(
        Object.entries(memory).map(([name, values]) =>
          name.startsWith(prefix) &&
          values.length === leadOf(values) + (d + 1) * all.length &&
          places.length < all.length
            ? [name, Float64Array.from(positions(places, leadOf(values)), (k) => values[k])]
            : [name, values],
        ),
      ),
    joined(memory) {
      const pieces = gatherOnFirst({ places, memory }, share.communicator);
      return Object.fromEntries(
        Object.entries(pieces.length > 0 ? memory : {}).map(([name, values]) => {
          const whole = new Float64Array(leadOf(values) + (d + 1) * all.length);
          for (const piece of pieces)
            positions(piece.places, leadOf(values)).forEach((at, k) => (whole[at] = piece.memory[name][k]));
          return [name, whole];
        }),
      );
    },
  };
}
