// Navier-Stokes flow: `navierStokes` puts the other parts together
export { givenPressure, noSlip, prescribedVelocity } from './flow/boundary-data.js';
export type { BoundaryData, LumpedModel, OutletResponse, VelocityData } from './flow/boundary-data.js';
export { boundaryFunctionals, type BoundaryFunctionals } from './flow/boundary-functionals.js';
export { flowConstraints, type Enclosure, type FlowConstraints } from './flow/constraints.js';
export type { ElementPair } from './flow/element-pairs.js';
export { FlowEquations, NetFluxError } from './flow/equations.js';
export { BoundaryForces, type ForceSurface } from './flow/forces.js';
export { navierStokes, type NavierStokes, type NavierStokesOptions, type OpenBoundary } from './flow/navier-stokes.js';
export { slipTerms } from './flow/slip-terms.js';
export type { FlowData } from './flow/steady-data.js';
export { forceTerms, galerkinTerms, momentumResidual, rheologyTerms } from './flow/terms.js';
export type { Physics, Rheology } from './flow/terms.js';
export { restState, solveOseen, stepFlow, type FlowStep } from './flow/time-step.js';
export { twoFluidNorms, type TwoFluidNorms } from './flow/two-fluids.js';
export { flowVariables, type FlowVariables } from './flow/variables.js';
export { stabilizationTerms } from './stabilizing/choice.js';
export type { Effort } from './steady/iterate.js';
export { Jacobian, type CoupledHeat } from './steady/jacobian.js';
export { steadyPreconditioners } from './steady/preconditioners.js';
export { NoSteadyStateError, solveSteady, type SteadyData, type SteadyFlow } from './steady/steady-flow.js';
export type { State, TimeLevel } from './time/history.js';

// Heat and other scalars that a flow carries
export { consistentFluxes } from './transport/boundary-flux.js';
export { buoyancyForce, type Buoyancy } from './transport/buoyancy.js';
export { fixedValues, ScalarEquations, type FixedValue, type ScalarData } from './transport/equations.js';
export { scalarPreconditioners } from './transport/preconditioners.js';
export { solveSteadyScalar, stepScalar, type ScalarSolution } from './transport/solve.js';
export { exchangeTerm, sourceTerm, transportStabilization, transportTerms, type Exchange } from './transport/terms.js';
export { scalarVariables, type ScalarVariables } from './transport/variables.js';

// Solving and preconditioning their equations
export { flowPreconditioners } from './preconditioning/choice.js';
export { ChoiceError, type Choice } from './preconditioning/methods.js';
export { interpolationMatrix } from './preconditioning/nested-spaces.js';
export { PressureLaplacian } from './preconditioning/pressure-laplacian.js';
export { boxLines, boxPartition, cellPartition, interfaceChains } from './preconditioning/subdomains/cell-partition.js';
export { decompose, type Decomposition } from './preconditioning/subdomains/decompose.js';
export type { Eliminated } from './solving/elimination.js';
export { Equations, type EquationOptions, type Gauge, type Port } from './solving/equations.js';
export type { SystemSnapshot } from './solving/snapshot.js';
export { Solver, type Accuracy } from './solving/solver.js';
export { solveBySweeps } from './solving/sweeps.js';

// Estimators of their errors
export { goalEstimate, type Goal, type SteadySolution } from './estimating/goal-estimator.js';
export { flowErrorMeasure, scalarErrorMeasure } from './estimating/residual-estimator.js';
export type { ErrorMeasure, ScalarSetting } from './estimating/residual-estimator.js';
export { computedFlow, type ComputedFlow, type FlowSetting, type OpenFacets } from './estimating/residuals.js';
export { edgeResidualEstimate, hierarchicalEstimate } from './estimating/stabilized-estimators.js';

// Methods with spaces or solvers of their own
export { cornerExponent, findCorner, type Corner } from './corner/corner.js';
export { MASS_SOLVERS, type CornerUzawaOptions } from './corner/uzawa.js';
export { weightedFlow } from './corner/weighted-flow.js';
export type { WeightedFlow, WeightedFlowOptions, WeightedSolution } from './corner/weighted-flow.js';
export { circleCurve, polygonCurve, tracedCurve, type ClosedCurve } from './fictitious/curves.js';
export { fictitiousDomain } from './fictitious/fictitious-domain.js';
export type { FictitiousDomain, FictitiousDomainData } from './fictitious/fictitious-domain.js';
export type { FictitiousDomainOptions } from './fictitious/fictitious-domain.js';
export type { Inclusion, Segment } from './fictitious/segments.js';
export { fsiEstimate, type FsiEstimateOptions } from './fsi/estimator.js';
export type { Wetted } from './fsi/interface.js';
export { stressOf, type HenckyVonMises, type Hooke, type Material } from './fsi/materials.js';
export { staticFsi } from './fsi/static-fsi.js';
export type { StaticFsi, StaticFsiData, StaticFsiOptions, StaticFsiSolution } from './fsi/static-fsi.js';
export { splitVessel, type VesselPart } from './fsi/vessel.js';
export { HDG_PRESSURES, hdgStokes, type HdgStokes, type HdgStokesOptions } from './hdg/hdg-stokes.js';
export { mhmEstimate, type MhmEstimate } from './mhm/estimator.js';
export type { LocalWork } from './mhm/local-solutions.js';
export { mhmOseen, type MhmLayout, type MhmOseen, type MhmSolution } from './mhm/mhm-oseen.js';
export type { MhmData, MhmOseenOptions, OnAnyMesh } from './mhm/problem.js';
export { refineFaces } from './mhm/refinement.js';
export { uniformDivision, type MhmDivision } from './mhm/skeleton.js';
export type { Submeshes } from './mhm/submeshes.js';
export type { AuxiliaryOptions } from './spd-stokes/dual-norm.js';
export type { Point } from './points.js';
export { spdStokes, type SpdStokes, type SpdStokesData, type SpdStokesOptions } from './spd-stokes/spd-stokes.js';
export { vorticityEstimate, type VorticityEstimateOptions } from './vorticity/estimator.js';
export { vorticityFlow } from './vorticity/vorticity-flow.js';
export type { VorticityData, VorticityFlow, VorticityFlowOptions } from './vorticity/vorticity-flow.js';
export type { VorticitySolution } from './vorticity/vorticity-flow.js';
export type { VvhFields, VvhPrimaryFields } from './vvh/fields.js';
export type { VvhBox } from './vvh/grid.js';
export type { VvhParameters } from './vvh/parameters.js';
export { vvhSolver, type VvhSolver } from './vvh/solver.js';
export type { VvhState } from './vvh/state.js';
export type { VvhStatistics } from './vvh/statistics.js';
export type { VvhStep } from './vvh/step.js';
export type { VvhWall } from './vvh/walls.js';
