// The case
export { CaseError, describeProblem, type CaseProblem, type KeyPath } from './case/case-error.js';
export { readCaseFile, type CaseFile } from './case/case-file.js';
export { caseJsonSchema, type JsonSchema } from './case/json-schema.js';
export { parseCase } from './case/parse.js';
export type { Case, CaseInput } from './case/schema/case.js';
export type { UnitSystem } from './case/units.js';
export { withValue } from './case/with-value.js';

// Drafts of a case
export { draftText, type CaseDraft } from './setup/draft.js';
export { draftCase } from './setup/draft-case.js';
export { readGeometryFiles, type GeometrySource } from './setup/geometry-files.js';
export { importRcrt } from './setup/import-rcr.js';
export { importSolverXml } from './setup/import-solver.js';
export { inspectGeometry, type Inspection } from './setup/inspection.js';
export type { UnitGuess } from './setup/length-unit.js';
export type { Role, RoleGuess } from './setup/roles.js';
export type { SurveyedBoundary } from './setup/survey.js';

// Runs, and what extends them
export { tapLinearSystem } from './observers/linear-system.js';
export {
  readCheckpoint,
  writeCheckpoint,
  writeCheckpointPart,
  type Checkpoint,
  type CheckpointPart,
} from './run/checkpoint.js';
export type { SimulationEvent, Start, Step } from './run/events.js';
export { addObserver, addTerms, usePreconditioner } from './run/extensions.js';
export type { FieldValues, Figure, Observation, Observer, RunState, SurfaceValues } from './run/model.js';
export { RunError } from './run/run-error.js';
export type { ChangeMode } from './run/session.js';
export { simulate, type Simulation, type SimulationOptions } from './run/simulation.js';

// The graph of stages, and the stages that an extension may use or replace
export { derive, type DeriveOptions } from './graph/derive.js';
export { replace, stage } from './graph/stage.js';
export type { Notice, Read, Replacement, Stage, StageContext, StageEvent } from './graph/stage.js';
export { boundariesStage, type AssignedBoundary } from './stages/boundaries/boundaries.js';
export { boundaryDataStage } from './stages/boundaries/boundary-data.js';
export { spacesStage } from './stages/equations/discretization.js';
export type { Host } from './stages/host.js';
export { meshStage } from './stages/mesh/mesh.js';
export { systemStage } from './stages/equations/system.js';

// Adaptive meshes
export { adapt, type AdaptiveLevel, type AdaptOptions, type AdaptOutcome } from './adapt/adapt.js';
export type { Grid } from './adapt/estimator.js';
export { bisectMarked } from './adapt/plan.js';
export type { Adapted, LevelRecord } from './adapt/record.js';
