import { checkCellLimit, MeshError } from '../mesh/mesh-error.js';
import { radiusFactor, type PipeShapes } from './pipe-shapes.js';
import { gridLines } from './spacing.js';

/** Points (z, r) joined by straight lines, in ascending z. Two radii at one z make a step. */
export type RadiusProfile = readonly (readonly [z: number, r: number])[];

/** A pipe's radius along its axis, and its layers of cells. */
export interface PipeProfile extends PipeShapes {
  /** From z = 0. Not needed if stations or a radius profile give the ends. */
  readonly length?: number;
  readonly radius: number | ((z: number) => number) | RadiusProfile;
  /** The number of equal layers, or the z of their ends. The station nearest to each point of a profile moves to it. */
  readonly along: number | readonly number[];
}

/** A stretch of pipe without a step. */
export interface Section {
  readonly stations: number[];
  readonly radius: (z: number) => number;
}

const ascends = (values: readonly number[]): boolean =>
  values.length > 1 && values.every((z, i) => Number.isFinite(z) && (i === 0 || z > values[i - 1]));

function requestedStations({ length, radius, along }: PipeProfile): number[] {
  const ends: number[][] = [];
  if (typeof along !== 'number') ends.push([along[0], along[along.length - 1]]);
  if (typeof radius === 'object') ends.push([radius[0]?.[0], radius[radius.length - 1]?.[0]]);
  const [start, end] = ends[0] ?? [0, length ?? NaN];
  if (!ascends([start, end])) throw new MeshError('A pipe needs a positive length, or stations in ascending order.');
  if (length !== undefined) ends.push([start, start + length]);
  if (!ends.every(([a, b]) => Math.abs(a - start) + Math.abs(b - end) <= 1e-9 * (end - start))) {
    const ranges = ends.map(([a, b]) => `${a} to ${b}`).join(', ');
    throw new MeshError(`The pipe's stations, profile and length disagree about its ends: ${ranges}.`);
  }
  if (typeof along !== 'number') {
    if (!ascends(along)) throw new MeshError("The pipe's stations must be in strictly ascending order.");
    return [...along];
  }
  if (!Number.isInteger(along) || along < 2) throw new MeshError(`A pipe has at least 2 whole layers, not ${along}.`);
  checkCellLimit(18 * along, 'The pipe');
  return gridLines(along).map((fraction) => start * (1 - fraction) + end * fraction);
}

/** Moves the nearest station onto each corner, or adds one if that station is an end or already on a corner. */
function throughCorners(stations: number[], corners: number[]): number[] {
  const free = new Set(stations.slice(1, -1));
  for (const z of corners) free.delete(stations.reduce((a, b) => (Math.abs(b - z) < Math.abs(a - z) ? b : a)));
  return [...new Set([...free, ...corners])].sort((a, b) => a - b);
}

function splitAtSteps(profile: RadiusProfile): RadiusProfile[] {
  const pieces = [[profile[0]]];
  profile.slice(1).forEach(([z, r], i) => {
    if (z !== profile[i][0]) pieces[pieces.length - 1].push([z, r]);
    else if (r !== profile[i][1]) pieces.push([[z, r]]);
  });
  if (pieces.every((piece) => ascends(piece.map(([z]) => z)))) return pieces;
  throw new MeshError("The pipe's radius profile must ascend in z, with some length before and after each step.");
}

function interpolate(piece: RadiusProfile, z: number): number {
  const next = piece.findIndex(([end], i) => i > 0 && (z <= end || i === piece.length - 1));
  const [[z0, r0], [z1, r1]] = [piece[next - 1], piece[next]];
  return r0 + ((r1 - r0) * (z - z0)) / (z1 - z0);
}

/** Each section gets at least two layers, so that every cell can have an interior vertex. */
function section(stations: number[], radius: (z: number) => number): Section {
  return {
    stations: stations.length > 2 ? stations : [stations[0], (stations[0] + stations[1]) / 2, stations[1]],
    radius: (z) => {
      const r = radius(z);
      if (r > 0 && r < Infinity) return r;
      throw new MeshError(`The pipe's radius is ${r} at z = ${z}. It must be positive everywhere.`);
    },
  };
}

function plainSections(profile: PipeProfile): { sections: Section[]; corners: Set<number> } {
  const { radius } = profile;
  const requested = requestedStations(profile);
  if (typeof radius !== 'object') {
    const sections = [section(requested, typeof radius === 'number' ? () => radius : radius)];
    return { sections, corners: new Set([requested[0], requested[requested.length - 1]]) };
  }
  const pieces = splitAtSteps(radius);
  const corners = radius.map(([z]) => z);
  const stations = throughCorners(requested, corners);
  const sections = pieces.map((piece) => {
    const own = stations.filter((z) => z >= piece[0][0] && z <= piece[piece.length - 1][0]);
    return section(own, (z) => interpolate(piece, z));
  });
  return { sections, corners: new Set(corners) };
}

/** The stretches between steps, and the z at which the wall has a corner or ends. */
export function pipeSections(profile: PipeProfile): { sections: Section[]; corners: Set<number> } {
  const { sections, corners } = plainSections(profile);
  const radiusAt = (z: number): number =>
    (sections.findLast(({ stations }) => stations[0] <= z) ?? sections[0]).radius(z);
  const factor = radiusFactor(
    profile,
    sections.flatMap(({ stations }) => stations),
    radiusAt,
  );
  return {
    sections: sections.map(({ stations, radius }) => ({ stations, radius: (z) => factor(z) * radius(z) })),
    corners,
  };
}
