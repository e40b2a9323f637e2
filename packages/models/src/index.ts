export { nextStepSize, timeError } from './time/error-estimate.js';
export { historyOf, type History, type Level, type State } from './time/history.js';

export { Equations, type EquationOptions, type Gauge, type Port } from './solving/equations.js';
export { DEFAULT_MAX_ITERATIONS, DEFAULT_TOLERANCE, Solver, type Accuracy } from './solving/solver.js';
export { snapshotOf, type SystemSnapshot } from './solving/snapshot.js';

export { givenPressure, noSlip, prescribedVelocity } from './flow/boundary-data.js';
export type { BoundaryData, LumpedModel, OutletResponse, VelocityData } from './flow/boundary-data.js';
export { boundaryFunctionals, type BoundaryFunctionals } from './flow/boundary-functionals.js';
export { flowConstraints, type Enclosure, type FlowConstraints } from './flow/constraints.js';
export { BoundaryForces, type ForceSurface } from './flow/forces.js';
export { slipTerms } from './flow/slip-terms.js';
export { apartFromProjection, FlowEquations, NetFluxError } from './flow/equations.js';
export { forceTerms, galerkinTerms, momentumResidual, rheologyTerms, viscosityAt } from './flow/terms.js';
export type { Physics, Rheology } from './flow/terms.js';
export { navierStokes, type NavierStokes, type NavierStokesOptions } from './flow/navier-stokes.js';
export { FLOW_METHODS, flowPreconditioners } from './preconditioning/choice.js';
export { FIELD_METHODS } from './preconditioning/field-methods.js';
export { ChoiceError, partOf, type Choice, type MethodTable, type OptionRule } from './preconditioning/methods.js';
export { multigridThreshold } from './preconditioning/multigrid.js';
export { interpolationMatrix } from './preconditioning/nested-spaces.js';
export { twoFluidNorms, type TwoFluidNorms } from './flow/two-fluids.js';
export { PressureLaplacian } from './preconditioning/pressure-laplacian.js';
export { lumpedName } from './flow/outlet-ports.js';
export { restState, solveOseen, stepFlow, type FlowStep } from './flow/time-step.js';
export { flowVariables, type FlowVariables } from './flow/variables.js';

export { fitsCells, flowElements, type ElementPair, type FlowElements } from './flow/element-pairs.js';
export {
  checkStabilization,
  neededStabilization,
  stabilizationNumbers,
  stabilizationTerms,
} from './stabilizing/choice.js';
export { STABILIZATIONS } from './stabilizing/methods.js';
export { solveBySweeps } from './solving/sweeps.js';
export { hasBlockMethods } from './preconditioning/block.js';
export { nameOf } from './preconditioning/methods.js';

export type { VvhFields, VvhPrimaryFields } from './vvh/fields.js';
export type { VvhBox } from './vvh/grid.js';
export type { VvhParameters } from './vvh/parameters.js';
export { vvhSolver, type VvhSolver } from './vvh/solver.js';
export type { VvhState } from './vvh/state.js';
export type { VvhStatistics } from './vvh/statistics.js';
export type { VvhStep } from './vvh/step.js';

export { Jacobian, type CoupledHeat } from './steady/jacobian.js';
export type { Effort } from './steady/iterate.js';
export { steadyPreconditioners } from './steady/preconditioners.js';
export { NoSteadyStateError, solveSteady, type SteadyData, type SteadyFlow } from './steady/steady-flow.js';

export { consistentFluxes } from './transport/boundary-flux.js';
export { buoyancyForce, type Buoyancy } from './transport/buoyancy.js';
export { fixedValues, ScalarEquations, type FixedValue, type ScalarData } from './transport/equations.js';
export { scalarChoiceBeside, scalarPreconditioners } from './transport/preconditioners.js';
export { solveSteadyScalar, stepScalar, type ScalarSolution } from './transport/solve.js';
export { exchangeTerm, influx, sourceTerm, transportStabilization, transportTerms } from './transport/terms.js';
export type { Exchange } from './transport/terms.js';
export { scalarVariables, type ScalarVariables } from './transport/variables.js';

export { differentiate } from './time/history.js';
export { goalEstimate, type Goal } from './estimating/goal-estimator.js';
export { flowErrorMeasure, scalarErrorMeasure, type ErrorMeasure } from './estimating/residual-estimator.js';
export { computedFlow, type ComputedFlow, type FlowSetting } from './estimating/residuals.js';
export { edgeResidualEstimate, hierarchicalEstimate } from './estimating/stabilized-estimators.js';

export { checkEnclosedFlux, type FlowData } from './flow/steady-data.js';
export { spdStokes, type SpdStokes, type SpdStokesData, type SpdStokesOptions } from './spd-stokes/spd-stokes.js';
export { HDG_PRESSURES, hdgStokes, type HdgOptions, type HdgStokes } from './hdg/hdg-stokes.js';
export { cornerExponent, findCorner, type Corner } from './corner/corner.js';
export { MASS_SOLVERS, type CornerUzawaOptions } from './corner/uzawa.js';
export { weightedFlow, type WeightedFlow, type WeightedFlowOptions } from './corner/weighted-flow.js';
export { circleCurve, polygonCurve, tracedCurve, type ClosedCurve } from './fictitious/curves.js';
export { fictitiousDomain } from './fictitious/fictitious-domain.js';
export type {
  FictitiousDomain,
  FictitiousDomainData,
  FictitiousDomainOptions,
} from './fictitious/fictitious-domain.js';
export type { Inclusion } from './fictitious/segments.js';
export { boxLines, boxPartition, cellPartition, interfaceChains } from './preconditioning/subdomains/cell-partition.js';
export { decompose, type Decomposition } from './preconditioning/subdomains/decompose.js';

export { mhmEstimate, type MhmEstimate } from './mhm/estimator.js';
export { mhmOseen, type MhmLayout, type MhmOseen, type MhmSolution } from './mhm/mhm-oseen.js';
export type { MhmData, MhmOptions } from './mhm/problem.js';
export { refineFaces } from './mhm/refinement.js';
export { uniformDivision, type MhmDivision } from './mhm/skeleton.js';
export { vorticityEstimate, type VorticityEstimateOptions } from './vorticity/estimator.js';
export { reentrantCorners } from './vorticity/frames.js';
export { vorticityFlow, type VorticityData, type VorticityFlow } from './vorticity/vorticity-flow.js';
export type { VorticityOptions, VorticitySolution } from './vorticity/vorticity-flow.js';

export { fsiEstimate, type FsiEstimateOptions } from './fsi/estimator.js';
export { stressOf, type Material } from './fsi/materials.js';
export { staticFsi, type StaticFsi, type StaticFsiData } from './fsi/static-fsi.js';
export type { StaticFsiOptions, StaticFsiSolution } from './fsi/static-fsi.js';
export { splitVessel, type VesselPart } from './fsi/vessel.js';
