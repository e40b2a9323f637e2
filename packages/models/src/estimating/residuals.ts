import type { StrongResidual } from '@oseen/estimators';
import { dot, Field, grad, interiorFacets, jump, min, normal, Parameter, symmetricGradient } from '@oseen/fem';
import type { Expression, Operand } from '@oseen/fem';
import { momentumResidual, viscosityAt, type Physics } from '../flow/terms.js';
import type { FlowVariables } from '../flow/variables.js';
import type { TimeLevel } from '../time/history.js';

/** Where mu du/dn - p n = -pressure n + backflow rho min(u . n, 0) u. */
export interface OpenFacets {
  readonly facets: Int32Array;
  readonly pressure?: Operand;
  readonly backflow?: Operand;
}

/** The physics and the natural boundary conditions of a flow whose error is estimated. */
export interface FlowSetting extends Physics {
  readonly open?: readonly OpenFacets[];
  readonly slip?: Int32Array;
}

/** A flow's symbols, with fields of its own in the place of the unknowns and of the past. It is its own wind. */
export interface ComputedFlow extends FlowVariables {
  readonly u: Field;
  readonly p: Field;
}

/** A solution as fields for an estimator, from the values of a level or else at zero. */
export function computedFlow(variables: FlowVariables, values: TimeLevel['values'] = {}): ComputedFlow {
  const [u, p] = [new Field(variables.velocity, values.velocity), new Field(variables.pressure, values.pressure)];
  return { ...variables, u, p, wind: u, alpha: new Parameter(0), history: new Field(variables.velocity) };
}

/** What a flow leaves of the momentum equation: in cells, across facets, and in each natural boundary condition. */
export function flowResidual(flow: ComputedFlow, setting: FlowSetting): StrongResidual {
  const { mesh, u, p, density } = flow;
  const { open = [], slip = new Int32Array(), rheology, convection } = setting;
  const [n, mu] = [normal(mesh), viscosityAt(flow, setting, u)];
  const [plain, full] = [grad(u), symmetricGradient(u).times(2)].map((rate) => rate.times(mu));
  const onOutlet = ({ pressure = 0, backflow = 0 }: OpenFacets): Expression => {
    const entering = convection === false ? 0 : min(dot(u, n), 0).times(density).times(backflow);
    return n.times(p.minus(pressure)).minus(dot(plain, n)).plus(u.times(entering));
  };
  const shear = dot(full, n);
  return {
    cells: momentumResidual(flow, setting).negated(),
    facets: [
      { facets: interiorFacets(mesh), value: n.times(jump(p)).minus(dot(jump(rheology ? full : plain), n)) },
      { facets: slip, value: n.times(dot(shear, n)).minus(shear) },
      ...open.map((outlet) => ({ facets: outlet.facets, value: onOutlet(outlet) })),
    ].filter(({ facets }) => facets.length > 0),
  };
}
