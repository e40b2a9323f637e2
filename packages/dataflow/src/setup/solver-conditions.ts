import type { XmlSetting } from '@oseen/io';
import type { CaseInput } from '../case/schema/case.js';
import type { Settings } from './settings.js';

export type ConditionInput = CaseInput['boundaries'][string];

export interface Surroundings {
  readonly settings: Settings;
  readonly backflow: number;
  /** A path of the settings as the case must give it. */
  readonly pathOf: (path: string) => string;
}

/** These change what a condition means, in ways that a case cannot say. */
const BEYOND_REACH = ['Effective_direction', 'Fourier_coefficients_file_path', 'Spatial_profile_file_path'];

function signalOf({ settings, pathOf }: Surroundings, bc: XmlSetting, dependence: string, sign: 1 | -1) {
  if (dependence === 'steady') return sign * settings.number(bc, 'Value', 0);
  if (dependence !== 'unsteady' || settings.flag(bc, 'Ramp_function')) return undefined;
  return { file: pathOf(settings.need(bc, 'Temporal_values_file_path').text), sign, interpolation: 'fourier' as const };
}

/** Values are along the outward normal. Without Impose_flux, they are the speed at the top of the profile. */
function given(around: Surroundings, bc: XmlSetting, dependence: string): ConditionInput | undefined {
  const { settings } = around;
  const [signal, shape] = [signalOf(around, bc, dependence, -1), settings.choice(bc, 'Profile', 'flat')];
  const isFlux = settings.flag(bc, 'Impose_flux');
  if (signal === 0) return { type: 'wall' };
  if (signal === undefined || (shape !== 'flat' && shape !== 'parabolic')) return undefined;
  const profile = shape === 'flat' ? 'plug' : 'parabolic';
  if (isFlux) return { type: 'inflow', profile, flow: signal };
  if (profile === 'plug') return { type: 'inflow', profile, meanVelocity: signal };
  const [general] = settings.all(settings.root, 'GeneralSimulationParameters');
  const meanOverPeak = settings.number(general, 'Number_of_spatial_dimensions', 3) === 2 ? 2 / 3 : 1 / 2;
  return typeof signal === 'number' ? { type: 'inflow', profile, meanVelocity: meanOverPeak * signal } : undefined;
}

function open(around: Surroundings, bc: XmlSetting, dependence: string): ConditionInput | undefined {
  const { settings, backflow } = around;
  if (dependence === 'resistance') return { type: 'resistance', resistance: settings.number(bc, 'Value'), backflow };
  if (dependence === 'rcr') {
    const values = settings.need(bc, 'RCR_values');
    return {
      type: 'rcr',
      proximal: settings.number(values, 'Proximal_resistance'),
      capacitance: settings.number(values, 'Capacitance'),
      distal: settings.number(values, 'Distal_resistance'),
      distalPressure: settings.number(values, 'Distal_pressure', 0),
      initialPressure: settings.number(values, 'Initial_pressure', 0),
      backflow,
    };
  }
  const pressure = signalOf(around, bc, dependence, 1);
  return pressure === undefined ? undefined : { type: 'outflow', pressure, backflow };
}

/** The condition that an Add_BC of svMultiPhysics stands for, if a case can say it. */
export function conditionOf(around: Surroundings, bc: XmlSetting): ConditionInput | undefined {
  const { settings } = around;
  if (BEYOND_REACH.some((name) => settings.all(bc, name).length > 0)) return undefined;
  return settings.attempt(() => {
    const [type, dependence] = [settings.choice(bc, 'Type'), settings.choice(bc, 'Time_dependence', 'steady')];
    if (type === 'dir' || type === 'dirichlet') return given(around, bc, dependence);
    return type === 'neu' || type === 'neumann' ? open(around, bc, dependence) : undefined;
  });
}
