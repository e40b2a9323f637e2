export type { Element, ReferenceElement } from './elements/element.js';
export { discontinuous, lagrange } from './elements/lagrange.js';
export { simplexRule, type QuadratureRule } from './quadrature/simplex-rules.js';
export { facetNodes, functionSpace, localFacetNodes, nodePoint, type FunctionSpace } from './spaces/function-space.js';

export { abs, cos, exp, log, magnitude, max, min, positive, pow, sin, sqrt, tanh } from './language/algebra.js';
export { determinant, dot, identity, inner, inverse, outer, sumOver, trace, transpose } from './language/algebra.js';
export { barycentricGradients, cellDiameter, cellVolume, normal, position } from './language/cell-geometry.js';
export { advect, curl, div, grad, laplacian, mass, symmetricGradient } from './language/differential.js';
export { Expression, expression, FormError, type Operand } from './language/expression.js';
export { derivative, evaluatedAt, newtonTerms } from './language/linearisation.js';
export { term, type Domain, type Form, type IntegralOptions, type Term } from './language/term.js';
export {
  atNodes,
  Field,
  given,
  Parameter,
  testFunction,
  trialFunction,
  type GivenOptions,
} from './language/terminals.js';

export { assembleMatrix, assembleVector } from './assembly/assemble.js';
export { Assembler } from './assembly/assembler.js';
export { CompiledForm } from './assembly/compiled-form.js';
export type { Constraint, FreeNodes } from './systems/free-nodes.js';
export { LinearSystem, type SystemPart } from './systems/linear-system.js';
export { periodicLeaders } from './systems/periodic.js';
export { slipDirections, type SlipDirections } from './systems/slip.js';
export { ReducedSystem } from './systems/reduced-system.js';
export { solve, type DirichletCondition } from './systems/solve.js';
export { Unknowns } from './systems/unknowns.js';

export { Integral, integrate, l2Norm } from './evaluation/integral.js';
export { interpolate, type Interpolable, type InterpolationOptions } from './evaluation/interpolate.js';
export { NodalAverage } from './evaluation/nodal-average.js';
export { pointValue, transfer, valueIn } from './evaluation/point-value.js';
