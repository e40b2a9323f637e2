import { cellCount, isSurface, MeshError, type Mesh, type Surface } from '@oseen/geometry';
import { formatPoint, shown } from '@oseen/geometry/internal';
import type { KeyPath } from '../case/case-error.js';
import type { CaseInput } from '../case/schema/case.js';
import type { CaseDraft } from './draft.js';
import type { GeometrySource } from './geometry-files.js';
import { MILLIMETRES } from './length-unit.js';
import type { ConditionInput } from './solver-conditions.js';
import { surveyGeometry, type SurveyedBoundary } from './survey.js';

const PERIOD = 0.8;
const STEPS = 80;
/** Beyond this, a first run with quadratic elements takes many minutes. A surface is meshed finer than this. */
const MANY_CELLS = 40_000;
/** A heartbeat with a mean of 1, since that of sin^4 is 3/8. It peaks at twice that. */
const PULSE = `(0.4 + 1.6*sin(pi*t/${PERIOD})^4)`;

/** In cm/s, for a diameter in mm. At rest it is about 20 from the aorta to the cerebral arteries, and less below. */
const meanSpeed = (diameter: number): number => 20 * Math.min(1, diameter / 4);

function describe({ role, reason, diameter, center }: SurveyedBoundary, millimetres: number): string {
  const place = center && formatPoint(center.map((x) => shown(x)));
  const size = role === 'wall' ? '' : ` It is ${shown(diameter * millimetres)} mm across, at ${place} in the file.`;
  return `Guess: ${role === 'wall' ? 'a' : 'an'} ${role} (${reason}).${size}`;
}

/**
 * A case of one heartbeat that runs as it is, for a mesh or a surface that `source` names. Its unit, the roles of its
 * boundaries and its flow are guesses, and are marked so.
 */
export function draftCase(geometry: Mesh | Surface, source: GeometrySource): CaseDraft {
  const { boundaries, length, surface } = surveyGeometry(geometry, source.file);
  if (surface?.defects.length)
    throw new MeshError(surface.defects.map((message) => `${source.file}: ${message}`).join('\n'));
  const millimetres = MILLIMETRES[length.unit];
  const is3d = isSurface(geometry) || geometry.dimension === 3;
  const [inletArea, outletArea] = ['inlet', 'outlet'].map((wanted) =>
    boundaries.reduce((sum, { role, measure }) => sum + (role === wanted ? measure : 0), 0),
  );
  const isDriven = inletArea > 0 && outletArea > 0;
  const remarks: [KeyPath, string][] = [
    [['units'], 'For bare numbers and for the results. Any value may carry a unit of its own.'],
    [['mesh', 'unit'], `Guess: ${length.reason}. The file does not say.`],
    [['fluid'], 'Blood.'],
    [
      ['discretization'],
      'Linear elements give a quick first look. Remove this for quadratic ones, whose wall shear is far more accurate.',
    ],
    [
      ['time'],
      'Guess: one heartbeat from rest. For results to rely on, run three or more, with a shorter step.\nRemove "time" for steady flow.',
    ],
  ];

  const conditionOf = (boundary: SurveyedBoundary): ConditionInput => {
    const { name, role, diameter, measure } = boundary;
    const note = (text: string): unknown => remarks.push([['boundaries', name], text]);
    if (!isDriven) return { type: 'wall' };
    note(describe(boundary, millimetres));
    if (role !== 'inlet') return { type: role === 'wall' ? 'wall' : 'outflow' };
    // A model that leaves out branches must leave out their flow too.
    const share = Math.min(1, outletArea / inletArea);
    const speed = Number((share * meanSpeed(diameter * millimetres)).toPrecision(2));
    const [key, file] = is3d ? ['flow', 'inflow.csv, unit: mL/s'] : ['meanVelocity', 'inflow.csv, unit: cm/s'];
    note(
      `${describe(boundary, millimetres)}\nGuess: a pulse with a mean of ${speed} cm/s. For a measured one, write ${key}: { file: ${file} }`,
    );
    const flow = Number((speed * measure * (millimetres / 10) ** 2).toPrecision(2));
    return { type: 'inflow', [key]: is3d ? `${flow}*${PULSE} mL/s` : `${speed}*${PULSE} cm/s` };
  };
  const conditions = Object.fromEntries(boundaries.map((boundary) => [boundary.name, conditionOf(boundary)]));
  remarks.push([
    ['boundaries'],
    isDriven
      ? 'Free outlets share the flow as the vessel alone makes them. For Windkessel outlets that share it by their sizes,\nwrite { type: rcr } and add tuning: { systolic: 120 mmHg, diastolic: 80 mmHg }'
      : 'Guess: all are walls, since no inlet and outlet were found. So the fluid stays at rest until you drive it.',
  ]);
  const input: CaseInput = {
    units: 'cgs',
    mesh: { ...source, unit: length.unit },
    fluid: { density: '1060 kg/m^3', viscosity: '3.5 mPa s' },
    time: { step: PERIOD / STEPS, period: PERIOD, cycles: 1 },
    boundaries: conditions,
    discretization: isSurface(geometry) || cellCount(geometry) > MANY_CELLS ? { elements: 'P1-P1' } : undefined,
  };
  const preface = ['Blood flow in an artery. This case runs as it is, but check each guess before you trust a result.'];
  return { input, preface, remarks, omissions: [] };
}
