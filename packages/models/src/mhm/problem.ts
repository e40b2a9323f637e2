import type { Operand } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';

/** A formula for any mesh of the domain, since the submeshes change. */
export type OnAnyMesh = (mesh: Mesh) => Operand;

/** -viscosity Lap u + (wind . grad) u + reaction u + grad p = force, with div u = 0. */
export interface MhmOseenOptions {
  readonly viscosity: number;
  /** Zero by default. It may vanish on a whole cell only where there is a reaction. */
  readonly wind?: OnAnyMesh;
  /** Zero by default. */
  readonly reaction?: number;
  /** k, of the velocity and the pressure in the submeshes. Default 3. */
  readonly degree?: number;
  /** l, of the multipliers: 0, 1 or 2, and below k. Default 1. */
  readonly faceDegree?: number;
  /** The facets where the pressure is given instead of the velocity. With none, the pressure has zero mean. */
  readonly open?: Int32Array;
  /** The data are integrated on this many pieces along a coarse edge, for layers thinner than a subcell. Default 1. */
  readonly dataPieces?: number;
}

/** What drives the flow. Another object costs one more solve in each cell, and no factorisation. */
export interface MhmData {
  readonly force?: OnAnyMesh;
  /** On a facet of the coarse mesh that is not open. Zero by default. */
  readonly velocity?: (point: number[], facet: number) => ArrayLike<number>;
  /** viscosity du/dn - p n = -pressure n on open facets. Zero by default. */
  readonly pressures?: readonly { readonly facets: Int32Array; readonly pressure: number }[];
}

export function withDefaults(options: MhmOseenOptions): Required<MhmOseenOptions> {
  const { viscosity, wind = () => [0, 0], reaction = 0, degree = 3, faceDegree = 1 } = options;
  const { open = new Int32Array(0), dataPieces = 1 } = options;
  if (!(viscosity > 0 && reaction >= 0 && viscosity + reaction < Infinity))
    throw new RangeError(
      `The viscosity must be positive and the reaction not negative, unlike ${viscosity} and ${reaction}.`,
    );
  if (!options.wind && reaction === 0)
    throw new RangeError('MHM needs a wind or a reaction. Without either, constants solve every local problem.');
  if (![0, 1, 2].includes(faceDegree) || degree <= faceDegree)
    throw new RangeError(
      `The degree on faces must be 0, 1 or 2, and below that in cells, unlike ${faceDegree} and ${degree}.`,
    );
  return { viscosity, wind, reaction, degree, faceDegree, open, dataPieces };
}
