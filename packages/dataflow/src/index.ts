export { CaseError, describeProblem, type KeyPath, type Problem } from './case/case-error.js';
export { readCaseFile, readValue, withValue, type CaseFile } from './case/case-file.js';
export { caseJsonSchema, filesNamedBy, type JsonSchema, type NamedFile } from './case/describe.js';
export { parseCase } from './case/parse.js';
export type { Case, CaseInput } from './case/schema/case.js';
export { endOf } from './case/schema/time.js';
export { unitSize, type Dimension, type UnitSystem } from './case/units.js';

export { draftText, type CaseDraft } from './setup/draft.js';
export { draftCase } from './setup/draft-case.js';
export { importRcrt } from './setup/import-rcr.js';
export { importSolverXml, isSolverXml } from './setup/import-solver.js';
export { inspectGeometry, type Inspection } from './setup/inspection.js';
export { filesAt as geometryFilesAt, readGeometryFiles, type GeometrySource } from './setup/geometry-files.js';

export { derive, type DeriveOptions } from './graph/derive.js';
export { differences } from './graph/difference.js';
export {
  replace,
  stage,
  type Notice,
  type Replacement,
  type Stage,
  type StageContext,
  type StageEvent,
} from './graph/stage.js';

export { describeMethod } from './methods/table.js';

export { readCheckpoint, writeCheckpoint, type Checkpoint } from './run/checkpoint.js';
export type { SimulationEvent, Start, Step } from './run/events.js';
export { addObserver, addTerms, usePreconditioner } from './run/extensions.js';
export { tapLinearSystem } from './observers/linear-system.js';
export type { Advance, FieldValues, Figure, Model, Observation, Observer, RunState, Surface } from './run/model.js';
export { RunError } from './run/run-error.js';
export type { ChangeMode } from './run/session.js';
export { defaultThreads, simulate, type Simulation, type SimulationOptions } from './run/simulation.js';

export { allBoundaries, boundariesStage, selectBoundaries, type AssignedBoundary } from './stages/boundaries.js';
export { boundaryDataStage } from './stages/boundary-data.js';
export { spacesStage } from './stages/discretization.js';
export type { Host } from './stages/host.js';
export { meshStage } from './stages/mesh.js';
export { modelStage } from './stages/model.js';
export { systemStage } from './stages/solver.js';

export { adapt, type Adaptation, type AdaptiveLevel, type Outcome } from './adapt/adapt.js';
export type { Estimator, Estimators, Gathered, Grid } from './adapt/estimator.js';
export { bisectMarked } from './adapt/plan.js';
export type { Adapted, LevelRecord } from './adapt/record.js';
