// Elements, quadrature and spaces
export { bdm } from './elements/bdm.js';
export { cellBubble, facetBubble, withBubble } from './elements/bubbles.js';
export type { FiniteElement, Functional, ReferenceElement } from './elements/element.js';
export { facetElement } from './elements/facet.js';
export { discontinuous, lagrange } from './elements/lagrange.js';
export { crouzeixRaviart, dssy, rotatedQ1 } from './elements/nonconforming.js';
export { cellRule, facetRule } from './quadrature/cell-rules.js';
export { gaussJacobi } from './quadrature/gauss-jacobi.js';
export { simplexRule, type QuadratureRule } from './quadrature/simplex-rules.js';
export { facetNodes, functionSpace, nodePoint, type FunctionSpace } from './spaces/function-space.js';

// The language of forms
export { determinant, dot, identity, inner, inverse, outer, sumOver, trace, transpose } from './language/algebra.js';
export { barycentric, barycentricGradients, cellDiameter, cellVertices, cellVolume } from './language/cell-geometry.js';
export { facetDiameter, normal, position } from './language/cell-geometry.js';
export { advect, curl, div, grad, laplacian, mass, symmetricGradient } from './language/differential.js';
export { across, atReference, average, jump } from './language/elsewhere.js';
export { Expression, expression, FormError, type Operand } from './language/expression.js';
export { abs, cos, exp, log, magnitude, max, min, positive, pow, sin, sqrt, tanh } from './language/functions.js';
export { derivative, evaluatedAt, newtonTerms } from './language/linearization.js';
export { cellMean, cellProjection } from './language/projection.js';
export { term, type Domain, type Form, type IntegralOptions, type Term } from './language/term.js';
export { atNodes, Field, given, Parameter, testFunction, trialFunction } from './language/terminals.js';
export type { GivenOptions } from './language/terminals.js';

// Assembly
export { assembleDiagonal, assembleMatrix, assembleVector } from './assembly/assemble.js';
export { Assembler } from './assembly/assembler.js';
export { CompiledForm } from './assembly/compiled-form.js';
export { cellBoundaries, interiorFacets } from './assembly/domain.js';

// Constraints and solves
export type { Constraint, FreeNodes } from './systems/free-nodes.js';
export { LinearProblem } from './systems/linear-problem.js';
export type { DirectSolveOptions, LinearProblemOptions, Load } from './systems/linear-problem.js';
export { LinearSystem, type SystemPart } from './systems/linear-system.js';
export { ownUnknowns } from './systems/own-unknowns.js';
export { periodicLeaders } from './systems/periodic.js';
export { ReducedSystem } from './systems/reduced-system.js';
export { slipDirections, type SlipDirections } from './systems/slip.js';
export { boundaryValues, solve, type DirichletCondition } from './systems/solve.js';
export { Unknowns } from './systems/unknowns.js';

// Integrals and values
export { Integral, integrate, l2Norm } from './evaluation/integral.js';
export { interpolate, type Interpolable, type InterpolationOptions } from './evaluation/interpolate.js';
export { NodalAverage } from './evaluation/nodal-average.js';
export { evaluationMatrix, pointValue, transfer, valueIn } from './evaluation/point-value.js';

// Across processes
export { haloOf } from './parallel/node-halo.js';
export { communicatorOf } from './parallel/share.js';
