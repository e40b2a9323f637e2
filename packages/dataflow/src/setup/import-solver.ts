import { decodeText, type XmlSetting } from '@oseen/io';
import type { KeyPath } from '../case/case-error.js';
import type { CaseInput } from '../case/schema/case.js';
import { unitSize, type UnitSystem } from '../case/units.js';
import type { Host } from '../stages/host.js';
import type { CaseDraft } from './draft.js';
import { Settings } from './settings.js';
import { conditionOf, type ConditionInput } from './solver-conditions.js';

type Fluid = NonNullable<CaseInput['fluid']>;

/** Whether a file is svMultiPhysics's solver.xml. */
export const isSolverXml = (bytes: Uint8Array): boolean =>
  /<(svMultiPhysicsFile|svFSIFile)\b/.test(decodeText(bytes.subarray(0, 65_536)));

/** The equation of the flow, and the element that holds the fluid's properties: itself, or one of its domains. */
function findFlow(settings: Settings): { equation: XmlSetting; medium: XmlSetting; isStokes: boolean } {
  for (const equation of settings.all(settings.root, 'Add_equation')) {
    const type = equation.attributes.get('type')?.toLowerCase() ?? '';
    if (!['fluid', 'stokes', 'fsi', 'cmm'].includes(type)) continue;
    const domains = settings.all(equation, 'Domain');
    const domain = domains.find((own) =>
      settings.attempt(() => /^(fluid|stokes)?$/.exec(settings.choice(own, 'Equation')) ?? undefined),
    );
    return { equation, medium: domain ?? equation, isStokes: type === 'stokes' };
  }
  settings.fail(
    settings.root,
    'it has no equation of the type fluid, stokes or FSI',
    'Give a file that simulates flow',
  );
}

function viscosityOf(settings: Settings, medium: XmlSetting): Omit<Fluid, 'density'> {
  const law = settings.need(medium, 'Viscosity');
  const model = law.attributes.get('model')?.toLowerCase() ?? '';
  const number = (name: string): number => settings.number(law, name);
  // Casson's law is given by the square roots of its viscosity and stress.
  const square = (name: string): number => Number((number(name) ** 2).toPrecision(14));
  if (/^(const(ant)?|newtonian)$/.test(model)) return { viscosity: number('Value') };
  if (/^cass(ons?)?$/.test(model)) {
    const [yieldStress, minShearRate] = [square('Yield_stress_parameter'), number('Low_shear_rate_threshold')];
    return {
      viscosity: square('Asymptotic_viscosity_parameter'),
      rheology: { model: 'casson', yieldStress, minShearRate },
    };
  }
  if (!/^(carreau.yasuda|cy)$/.test(model)) {
    settings.fail(law, `the viscosity model "${model}" is not known`, 'Use Constant, Carreau-Yasuda or Cassons');
  }
  return {
    viscosity: number('Limiting_high_shear_rate_viscosity'),
    rheology: {
      model: 'carreau-yasuda',
      zeroShearViscosity: number('Limiting_low_shear_rate_viscosity'),
      relaxationTime: number('Shear_rate_tensor_multiplier'),
      index: number('Power_law_index'),
      transition: number('Shear_rate_tensor_exponent'),
    },
  };
}

/** The file has no units, but a liquid's density differs a thousandfold between the systems. */
function unitsOf(density: number): UnitSystem {
  const fits = (units: UnitSystem): boolean => Math.abs(density / unitSize('g/mL', 'density', units) - 1) < 0.3;
  return (['cgs', 'si', 'mm-g-s'] as const).find(fits) ?? 'none';
}

function meshOf(settings: Settings, mesh: XmlSetting, units: UnitSystem, pathOf: (path: string) => string) {
  const faces = settings.all(mesh, 'Add_face').map((face) => {
    const name = face.attributes.get('name') || settings.fail(face, '<Add_face> lacks its name');
    return [name, { file: pathOf(settings.need(face, 'Face_file_path').text) }] as const;
  });
  const scale = settings.number(mesh, 'Mesh_scale_factor', 1);
  const unit = ['m', 'cm', 'mm', 'um'].find((own) => units !== 'none' && unitSize(own, 'length', units) === scale);
  if (scale !== 1 && !unit) {
    const problem = `the Mesh_scale_factor ${scale} is not a change of unit that a case can make`;
    settings.fail(mesh, problem, 'Scale the mesh itself, and remove the factor');
  }
  return { file: pathOf(settings.need(mesh, 'Mesh_file_path').text), faces: Object.fromEntries(faces), unit };
}

function scheduleOf(settings: Settings, general: XmlSetting): Pick<CaseInput, 'time' | 'output'> {
  const step = settings.number(general, 'Time_step_size');
  const end = Number((step * settings.number(general, 'Number_of_time_steps')).toPrecision(14));
  const interval = (files: string): number | undefined =>
    settings.number(general, `Increment_in_saving_${files}`, 0) || undefined;
  return { time: { step, end }, output: { every: interval('VTK_files'), checkpointEvery: interval('restart_files') } };
}

/**
 * The fluid part of svMultiPhysics's solver.xml as a case. `pathOf` turns a path of the host into one for the case.
 * A face whose condition a case cannot say gets a stand-in, marked as a guess.
 */
export function importSolverXml(host: Host, file: string, pathOf = (path: string): string => path): CaseDraft {
  const settings = new Settings(host, file);
  const { root } = settings;
  const general = settings.need(root, 'GeneralSimulationParameters');
  settings.take(general, 'Number_of_spatial_dimensions');
  const { equation, medium, isStokes } = findFlow(settings);
  const meshes = settings.all(root, 'Add_mesh');
  const isOfFluid = (mesh: XmlSetting): boolean =>
    settings.all(mesh, 'Domain').some(({ text }) => text === medium.attributes.get('id'));
  const chosen = meshes.find(isOfFluid) ?? meshes[0] ?? settings.need(root, 'Add_mesh');
  const density = settings.number(medium, 'Density', isStokes ? 1 : undefined);
  const units = isStokes ? 'none' : unitsOf(density);
  const located = (path: string): string => pathOf(settings.locate(path));
  const mesh = meshOf(settings, chosen, units, located);
  const backflow = settings.number(medium, 'Backflow_stabilization_coefficient', 0.2);

  const remarks: [KeyPath, string][] = units === 'none' ? [] : [[['units'], 'Guess: from the density.']];
  const interfaces = settings
    .all(root, 'Add_projection')
    .flatMap((own) => [own.attributes.get('name'), ...settings.all(own, 'Project_from_face').map(({ text }) => text)]);
  const conditionFor = (name: string): ConditionInput => {
    const bc = settings.all(equation, 'Add_BC').find(({ attributes }) => attributes.get('name') === name);
    if (!bc && !interfaces.includes(name)) return { type: 'outflow', backflow: 0 };
    const condition = bc && conditionOf({ settings, backflow, pathOf: located }, bc);
    if (condition) return condition;
    const cause = bc
      ? `the condition on line ${bc.line} cannot be carried over`
      : 'the solid is left out, so this is rigid';
    remarks.push([['boundaries', name], `Guess: ${cause}.`]);
    return settings.all(bc, 'Type').some(({ text }) => /^(neu|trac|robin|rbn)/i.test(text))
      ? { type: 'outflow' }
      : { type: 'wall' };
  };
  const { time, output } = scheduleOf(settings, general);
  const input: CaseInput = {
    units,
    mesh,
    equations: isStokes ? 'stokes' : undefined,
    fluid: { density, ...viscosityOf(settings, medium) },
    time,
    boundaries: Object.fromEntries(Object.keys(mesh.faces).map((name) => [name, conditionFor(name)])),
    output,
  };
  const preface = [`The fluid part of ${pathOf(file)}. What was not carried over is listed at the end.`];
  return { input, preface, remarks, omissions: settings.rest() };
}
