import { discRings, type Ring } from './disc.js';
import { pipeSections, type PipeProfile } from './pipe-profile.js';

/** The space between two stations. It holds the rings up to `wall`, scaled to the radius at each z. */
export interface Layer {
  readonly wall: number;
  readonly radius: (z: number) => number;
  /** Whether it lies in the first half of its section, where a cap or a step can only be below it. */
  readonly lowerHalf: boolean;
}

/** A plane of nodes: those of the rings up to `wall`, numbered from `first`. */
export interface Station {
  readonly z: number;
  readonly wall: number;
  readonly first: number;
  /** From this ring outwards, nodes lie on a cap, a step or a corner of the wall. */
  readonly pinned: number;
}

/** One disc of rings serves the whole pipe. A step adds or removes outer rings, and leaves the others in place. */
export interface PipeGrid {
  readonly rings: readonly Ring[];
  readonly layers: readonly Layer[];
  readonly stations: readonly Station[];
  readonly vertices: number;
}

export function pipeGrid(profile: PipeProfile, around: number, grading: number): PipeGrid {
  const { sections, corners } = pipeSections(profile);
  const rims = [1];
  sections.slice(1).forEach(({ stations: [z], radius }, previous) => {
    const rim = (rims[previous] * radius(z)) / sections[previous].radius(z);
    rims.push(rims.find((known) => Math.abs(known - rim) < 1e-12 * rim) ?? rim);
  });
  const walls = [...new Set(rims)].sort((a, b) => a - b);
  const rings = discRings(walls, around, grading);
  const layers = sections.flatMap(({ stations, radius }, s) => {
    const wall = rings.findIndex((ring) => ring.radius === rims[s]);
    return stations.slice(1).map((_, k) => ({ wall, radius, lowerHalf: 2 * k < stations.length - 1 }));
  });
  let vertices = 0;
  const stations = [...new Set(sections.flatMap((section) => section.stations))].map((z, k) => {
    const sides = [layers[k - 1]?.wall ?? 0, layers[k]?.wall ?? 0];
    const wall = Math.max(...sides);
    const first = vertices;
    vertices += rings[wall].first + rings[wall].count;
    return { z, wall, first, pinned: corners.has(z) ? Math.min(...sides) : Infinity };
  });
  return { rings, layers, stations, vertices };
}

/** The smaller gap beside entry `k` of an ascending list. */
const gapAt = (values: readonly number[], k: number): number =>
  Math.min(values[k] - (values[k - 1] ?? -Infinity), (values[k + 1] ?? Infinity) - values[k]);

/** Places the nodes. `shifts` moves each in radius, angle and z by fractions of its spacing, along any boundary. */
export function pipePoints({ rings, layers, stations, vertices }: PipeGrid, shifts: Float64Array): Float64Array {
  const points = new Float64Array(3 * vertices);
  const radii = rings.map((ring) => ring.radius);
  const heights = stations.map((station) => station.z);
  stations.forEach((station, k) => {
    const [below, above] = [layers[k - 1] ?? layers[k], layers[k] ?? layers[k - 1]];
    rings.slice(0, station.wall + 1).forEach(({ radius, count, phase, first }, j) => {
      const radialGap = j === below.wall || j === above.wall ? 0 : gapAt(radii, j);
      const axialGap = j >= station.pinned ? 0 : gapAt(heights, k);
      for (let i = 0; i < count; i++) {
        const start = 3 * (station.first + first + i);
        const z = station.z + axialGap * shifts[start + 2];
        const layer = z < station.z ? below : above;
        const r = ((radius + radialGap * shifts[start]) / radii[layer.wall]) * layer.radius(z);
        const angle = 2 * Math.PI * (phase + (i + shifts[start + 1]) / count);
        points.set([r * Math.cos(angle), r * Math.sin(angle), z], start);
      }
    });
  });
  return points;
}
