// Blood and its numbers
export { reynoldsNumber, womersleyNumber, type CrossSection, type Fluid } from './dimensionless.js';
export { HemodynamicsError } from './hemodynamics-error.js';
export { bingham, carreauYasuda, casson, powerLaw } from './rheology.js';
export type { BinghamOptions, CarreauYasudaOptions, CassonOptions, Coefficient, PowerLawOptions } from './rheology.js';

// Waveforms
export type { Complex } from './waveforms/complex.js';
export { cycleChange } from './waveforms/cycle-change.js';
export { harmonicsOf, type Harmonics, type Signal } from './waveforms/harmonics.js';
export type { Samples } from './waveforms/polyline.js';
export { periodicWaveform, waveformOf } from './waveforms/waveform.js';
export type { Waveform, WaveformOptions } from './waveforms/waveform.js';

// Inlets
export type { CapOptions } from './inflow/cap.js';
export { inflow, inletProfile, type ProfileOptions } from './inflow/inflow.js';
export { womersleyFlow, type WomersleyFlow, type WomersleyFlowOptions } from './inflow/womersley-flow.js';
export { womersleyProfile, type Pulsation } from './inflow/womersley-profile.js';

// Outlets
export { coronaryOutlet, ladderOutlet, rcrOutlet, resistanceOutlet, stateAtPressure } from './outlets/circuit.js';
export type { Circuit, Compartment, Coronary, Ladder, Pressure, Rcr } from './outlets/circuit.js';
export { periodicCirculation, type Circulation, type Supply } from './outlets/circulation.js';
export { flowSplit, type FlowSplitOptions } from './outlets/flow-split.js';
export { periodicState, type StateHistory } from './outlets/impedance.js';
export { tuneRcr, type Tuning, type TuningOptions } from './outlets/tuning.js';
export type { RecordedCycle } from './outlets/vessel-losses.js';

// Wall shear and other results
export { cutPlane, fractionalFlowReserve } from './results/cut-plane.js';
export { addShear, emptyShearSums, shearIndices, type ShearIndices, type ShearSums } from './results/shear-indices.js';
export { Vortices } from './results/vortices.js';
export { WallShear, type FlowValues, type WallShearOptions } from './results/wall-shear.js';
export type { WallSurface } from './results/wall-surface.js';
