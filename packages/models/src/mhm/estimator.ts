import { residualEstimate, type Estimate } from '@oseen/estimators';
import {
  cellDiameter,
  div,
  dot,
  expression,
  facetDiameter,
  facetElement,
  Field,
  functionSpace,
  grad,
} from '@oseen/fem';
import { interiorFacets, jump, nodePoint, normal, pow } from '@oseen/fem';
import { localFacetNodes } from '@oseen/fem/internal';
import { boundingBox, topology } from '@oseen/geometry';
import { facetsBesides } from '../flow/steady-data.js';
import { compositeRule, traceAt } from './edge-polynomials.js';
import type { MhmSolution } from './mhm-oseen.js';
import { cellsAt, facesOf, lineOf, sidesOf } from './skeleton.js';
import { dataQuadrature } from './terms.js';

/** eta = eta_1 + eta_2 of (34). `markable` has the indicator (50) of each face, and 0 for the other facets. */
export interface MhmEstimate extends Estimate {
  readonly markable: Float64Array;
  /** For each face, the share of each subface in eta_1F^2. */
  readonly subfaceSquares: ReadonlyMap<number, readonly number[]>;
  /** eta_2K, for each coarse cell. */
  readonly local: Float64Array;
}

const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);

/** |R_F|^2 / H_F on each subface, with R_F half the jump of the velocity, or its miss of the boundary value. */
function faceSquares({ layout, data, velocity }: MhmSolution): Map<number, number[]> {
  const { coarse, multipliers, division, submeshes, options } = layout;
  const traceOf = (facet: number): ((place: number) => number[]) => {
    const cell = Math.floor(facet / 3);
    const all = submeshes.nodesOf(velocity.space, cell);
    const nodes = multipliers.trace(cell, facet % 3).map((node) => all[node]);
    return (place) => {
      const shares = traceAt(nodes, options.degree, place);
      return [0, 1].map((c) => sum(shares.map(({ node, weight }) => weight * velocity.values[2 * node + c])));
    };
  };
  return new Map(
    Array.from(facesOf(coarse), (face) => {
      const [other, line, own] = [topology(coarse).neighbors[face], lineOf(coarse, face), traceOf(face)];
      const beyond = other < 0 ? (place: number) => data.velocity?.(line.at(place), face) ?? [0, 0] : traceOf(other);
      // The finer of two submeshes is the common refinement of both.
      const pieces = Math.max(
        other < 0 ? options.dataPieces : 1,
        ...cellsAt(coarse, face).map((cell) => 2 ** division.depths[cell]),
      );
      const square = (place: number): number => {
        const [a, b] = [own(place), beyond(place)];
        return ((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2) / (other < 0 ? 1 : 4);
      };
      const squares = multipliers
        .subfaces(face)
        .map((subface) => sum(compositeRule(subface, pieces).map(({ place, weight }) => weight * square(place))));
      return [face, squares];
    }),
  );
}

/** s lambda, on the boundary of each submesh. */
function multiplierField({ layout: { coarse, multipliers, submeshes, options }, multiplier }: MhmSolution): Field {
  const space = functionSpace(submeshes.mesh, facetElement(options.faceDegree), 2);
  const field = new Field(space);
  const open = new Set(options.open);
  for (let facet = 0; facet < coarse.cells.length; facet++) {
    if (open.has(facet)) continue;
    const { face, sign } = sidesOf(coarse, Math.floor(facet / 3))[facet % 3];
    const line = lineOf(coarse, face);
    const [x0, y0] = line.at(0);
    for (const edge of submeshes.facetsOf([facet])) {
      for (const local of localFacetNodes(space, edge % 3)) {
        const node = space.cellNodes[Math.floor(edge / 3) * space.nodesPerCell + local];
        const [x, y] = nodePoint(space, node);
        const value = multipliers.valueAt(multiplier, face, Math.hypot(x - x0, y - y0) / line.length);
        field.values.set(
          value.map((part) => sign * part),
          2 * node,
        );
      }
    }
  }
  return field;
}

/** eta_2K of (33). */
function localIndicators(solution: MhmSolution): Float64Array {
  const { layout, data, velocity: u, pressure: p } = solution;
  const { submeshes, terms, options, division } = layout;
  const { mesh, parents, facetsOf } = submeshes;
  const [n, weight, open] = [normal(mesh), facetDiameter(mesh), facetsOf(options.open)];
  const stress = dot(grad(u), n).times(options.viscosity).minus(n.times(p));
  const flux = u.times(dot(terms.wind, n).over(2)).minus(stress);
  const { pressures = [] } = data;
  const driven = new Set(pressures.flatMap(({ facets }) => [...facets]));
  const outlets = [...pressures, { pressure: 0, facets: options.open.filter((facet) => !driven.has(facet)) }];
  const residual = expression(data.force?.(mesh) ?? [0, 0]).minus(terms.operator(u, p));
  const { indicators } = residualEstimate(mesh, [
    {
      name: 'cells',
      value: residual,
      weight: pow(cellDiameter(mesh), 2),
      ...dataQuadrature(submeshes, division.depths, options.dataPieces),
    },
    { name: 'cells', value: div(u) },
    { name: 'edges', value: dot(jump(grad(u)), n).times(options.viscosity), weight, facets: interiorFacets(mesh) },
    { name: 'edges', value: flux.minus(multiplierField(solution)), weight, facets: facetsBesides(mesh, open) },
    ...outlets.map(({ facets, pressure }) => ({
      name: 'edges',
      value: stress.plus(n.times(pressure)),
      weight,
      facets: facetsOf(facets),
    })),
  ]);
  const squares = new Float64Array(division.depths.length);
  indicators.forEach((value, cell) => (squares[parents[cell]] += value ** 2));
  return squares.map(Math.sqrt);
}

/** The two-level estimator of the error in (|u|^2 / diameter^2 + |grad u|^2 + |p|^2)^(1/2), which is its `scale` too. */
export function mhmEstimate(solution: MhmSolution): MhmEstimate {
  const { coarse, options, submeshes } = solution.layout;
  const [subfaceSquares, local] = [faceSquares(solution), localIndicators(solution)];
  const factor = 4 ** -options.faceDegree;
  const [markable, squares] = [new Float64Array(coarse.cells.length), local.map((value) => (factor * value) ** 2)];
  const faces = { inner: 0, boundary: 0 };
  for (const [face, shares] of subfaceSquares) {
    const cells = cellsAt(coarse, face);
    faces[cells.length > 1 ? 'inner' : 'boundary'] += cells.length * sum(shares);
    markable[face] = Math.sqrt(sum(shares)) + sum(cells.map((cell) => local[cell]));
    for (const cell of cells) squares[cell] += sum(shares);
  }
  const parts = {
    'inner faces': Math.sqrt(faces.inner),
    'boundary faces': Math.sqrt(faces.boundary),
    submeshes: factor * Math.sqrt(sum(local.map((value) => value ** 2))),
  };
  const { min, max } = boundingBox(coarse);
  const { velocity: u, pressure: p } = solution;
  const norms = [u.over(Math.hypot(max[0] - min[0], max[1] - min[1])), grad(u), p];
  const scale = residualEstimate(
    submeshes.mesh,
    norms.map((value) => ({ name: 'norm', value })),
  ).total;
  const total = Math.sqrt(faces.inner + faces.boundary) + parts.submeshes;
  return { total, parts, scale, markable, subfaceSquares, local, indicators: squares.map(Math.sqrt) };
}
