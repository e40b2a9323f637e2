/** A Newtonian fluid. */
export interface Fluid {
  readonly density: number;
  /** Dynamic. */
  readonly viscosity: number;
}

/** A cross-section of a vessel. */
export interface CrossSection {
  /** The width, in 2D. */
  readonly area: number;
  readonly dimension: 2 | 3;
}

/** The radius of the disc of the same area, or half the width. */
export const equivalentRadius = ({ area, dimension }: CrossSection): number =>
  dimension === 3 ? Math.sqrt(area / Math.PI) : area / 2;

/** rho U D / mu, with the mean velocity and the diameter. */
export function reynoldsNumber(options: CrossSection & Fluid & { readonly flow: number }): number {
  const { flow, area, density, viscosity } = options;
  return (density * Math.abs(flow / area) * 2 * equivalentRadius(options)) / viscosity;
}

/** R sqrt(omega rho / mu) */
export function womersleyNumber(options: CrossSection & Fluid & { readonly period: number }): number {
  const { period, density, viscosity } = options;
  return equivalentRadius(options) * Math.sqrt((2 * Math.PI * density) / (period * viscosity));
}
