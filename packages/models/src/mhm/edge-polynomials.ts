import { gaussJacobi } from '@oseen/fem';

/** A part of a face, between two places from 0 to 1. */
export interface Edge {
  readonly start: number;
  readonly end: number;
}

const GAUSS = gaussJacobi(7, 0);

/** Gauss's rule on each of the pieces of an edge, of which the whole face would have `perFace`. */
export function compositeRule({ start, end }: Edge, perFace: number): { place: number; weight: number }[] {
  const pieces = Math.max(1, Math.round((end - start) * perFace));
  const length = (end - start) / pieces;
  return Array.from({ length: pieces }, (_, piece) =>
    GAUSS.map(({ point, weight }) => ({ place: start + (piece + point) * length, weight: weight * length })),
  ).flat();
}

/** Legendre's polynomials of an edge, up to degree 2. */
export function legendre({ start, end }: Edge, degree: number, place: number): number[] {
  const s = (2 * (place - start)) / (end - start) - 1;
  return [1, s, 1.5 * s * s - 0.5].slice(0, degree + 1);
}

/** The nodes that count at a place, and their weights, for continuous Pk on a row of evenly spaced nodes. */
export function traceAt(nodes: Int32Array, k: number, place: number): { node: number; weight: number }[] {
  const x = place * (nodes.length - 1);
  const first = Math.min(nodes.length - 1 - k, k * Math.floor(x / k));
  const own = Array.from({ length: k + 1 }, (_, i) => first + i);
  return own.map((i) => ({
    node: nodes[i],
    weight: own.reduce((product, j) => (j === i ? product : (product * (x - j)) / (i - j)), 1),
  }));
}
