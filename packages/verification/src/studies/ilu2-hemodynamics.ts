import {
  addObserver,
  RunError,
  simulate,
  systemStage,
  type CaseInput,
  type Host,
  type Observer,
  type RunState,
} from '@oseen/dataflow';
import { threadCount } from '@oseen/kernels';
import { bicgstab } from '@oseen/linalg';
import { combine } from '@oseen/linalg/internal';
import type { FlowEquations } from '@oseen/models';
import { ilu2, type Ilu2 } from '@oseen/preconditioners';
import { lastValueFrom, take } from 'rxjs';
import { against, type Study } from '../study.js';

const SOURCE =
  'Konshin, Olshanskii and Vassilevski, "An algebraic solver for the Oseen problem with application to hemodynamics"';

/** The paper's patient is not published. These trees have its inlet, fluid, step and cycle. */
const MESHES = { quick: ['tree-20k.msh', 'tree-38k.msh.gz'], full: ['tree-63k.msh', 'tree-120k.msh.gz'] };
const STEPS = { quick: [1, 43, 85], full: [1, 22, 43, 64, 85, 106, 127] };
const PEAK_STEP = 85;

const cycleOn = (file: string, stabilization: 'supg' | 'none', viscosity = 0.04): CaseInput => ({
  mesh: { file },
  fluid: { density: 1, viscosity },
  time: { step: 0.005, end: 0.735 },
  boundaries: {
    wall: { type: 'wall' },
    inlet: { type: 'inflow', profile: 'parabolic', meanVelocity: '30*sin(pi*t/0.735)^2 + 8*sin(4*pi*t/0.735)' },
    'outlet*': { type: 'outflow', backflow: 0 },
  },
  discretization: { stabilization },
});

/** The paper's solve: BiCGStab from the linear extrapolation, until the first residual has fallen by 1e-10. */
function iterationsWith(preconditioner: Ilu2, equations: FlowEquations, { levels }: RunState): number {
  const { system, unknowns, matrix } = equations;
  const [guess, residual, b] = [system.size, system.size, unknowns.size].map((size) => new Float64Array(size));
  ['velocity', 'pressure'].forEach((name, k) => {
    const [solution, last, older] = levels.map(({ values }) => values[name]);
    const part = system.slice(guess, k);
    combine([2, -1], [last, older], 0, part);
    const { indexOf, space } = unknowns.free[k];
    solution.forEach((value, i) => indexOf[Math.floor(i / space.components)] < 0 && (part[i] = value));
  });
  equations.residual(guess, residual);
  unknowns.restrict(residual, b);
  const report = bicgstab(matrix, b, new Float64Array(b.length), { preconditioner, tolerance: 1e-10 });
  return report.converged ? report.iterations : NaN;
}

interface Sample {
  readonly index: number;
  readonly fill: number;
  readonly modifiedPivots: number;
  readonly iterations: number;
  readonly withIlut?: number;
  /** For the step after, on these factors and on its own. */
  next?: { reused: number; fresh: number };
}

/** Runs the cycle with the default solver, and solves some of its systems again in the paper's way. */
async function sampleCycle(file: string, steps: readonly number[], compare: boolean, host: Host): Promise<Sample[]> {
  const samples: Sample[] = [];
  const sampler = addObserver('ILU(tau1, tau2) samples', ({ use, own }): Observer => {
    const equations = use(systemStage);
    const blockSizes = equations.unknowns.free.map(({ size }) => size);
    let factors: Ilu2 | undefined;
    return (state) => {
      const { index } = state;
      if (steps.includes(index)) {
        factors?.refresh();
        factors ??= own(ilu2(equations.matrix, { blockSizes }));
        using ilut = compare ? ilu2(equations.matrix, { blockSizes, tau1: 0.03, tau2: 0.03 }) : undefined;
        const [iterations, withIlut] = [factors, ilut].map((inverse) =>
          inverse ? iterationsWith(inverse, equations, state) : NaN,
        );
        samples.push({ index, fill: factors.fill, modifiedPivots: factors.modifiedPivots, iterations, withIlut });
      } else if (compare && factors && steps.includes(index - 1)) {
        const reused = iterationsWith(factors, equations, state);
        factors.refresh();
        samples[samples.length - 1].next = { reused, fresh: iterationsWith(factors, equations, state) };
      }
      return {};
    };
  });
  const { steps$ } = simulate(cycleOn(file, 'supg'), { host, threads: threadCount(), extensions: [sampler] });
  await lastValueFrom(steps$.pipe(take(Math.max(...steps) + 1)));
  return samples;
}

async function finishes(input: CaseInput, host: Host): Promise<boolean> {
  try {
    await lastValueFrom(simulate(input, { host, threads: threadCount() }).steps$);
    return true;
  } catch (error) {
    if (error instanceof RunError) return false;
    throw error;
  }
}

const meanOf = (samples: readonly Sample[], select: (sample: Sample) => number | undefined): number =>
  samples.reduce((sum, sample) => sum + (select(sample) ?? NaN), 0) / samples.length;

export const ilu2Hemodynamics: Study = {
  name: 'ilu2-hemodynamics',
  title: 'The two-parameter ILU on the Oseen systems of a coronary artery',
  async *run(size, host) {
    const judge = against(SOURCE);
    const [coarseMesh, fineMesh] = MESHES[size];
    const coarse = await sampleCycle(coarseMesh, STEPS[size], true, host);
    const mean = (select: Parameters<typeof meanOf>[1]): number => meanOf(coarse, select);
    const iterations = mean((sample) => sample.iterations);
    const fillAt = (step: number): number => coarse.find(({ index }) => index === step)?.fill ?? NaN;
    yield judge.reported(
      'mean fill',
      mean(({ fill }) => fill),
      0.838,
    );
    yield judge.reported('mean iterations', iterations, 138);
    yield judge.reported(
      'modified pivots',
      mean(({ modifiedPivots }) => modifiedPivots),
      0,
    );
    yield judge.atMost('largest fill', Math.max(...coarse.map(({ fill }) => fill)), 1.5);
    yield judge.atMost(
      'most iterations, with every sample converged',
      Math.max(...coarse.map((sample) => sample.iterations)),
      250,
    );
    yield judge.atLeast('fill at peak inflow over fill at rest', fillAt(PEAK_STEP) / fillAt(1), 1);
    yield judge.atMost("iterations over ILUT's", iterations / mean(({ withIlut }) => withIlut), 1);
    const reused = iterations + mean(({ next }) => next?.reused);
    yield judge.atMost(
      'iterations with each factorisation used twice, over once',
      reused / (iterations + mean(({ next }) => next?.fresh)),
      1.05,
    );

    const fine = await sampleCycle(fineMesh, STEPS[size], false, host);
    yield judge.atMost(
      'iterations on twice the cells, over those before',
      meanOf(fine, (sample) => sample.iterations) / iterations,
      1.5,
    );
    if (size === 'quick') return;

    let viscosity = 0.025;
    while (viscosity > 0.001 && (await finishes(cycleOn(coarseMesh, 'none', viscosity), host))) viscosity /= 2;
    yield judge.reported('viscosity, halved from 0.025, at which the run without SUPG fails', viscosity, 0.025);
    yield judge.reported(
      'the run with SUPG finishes there (1 for yes)',
      Number(await finishes(cycleOn(coarseMesh, 'supg', viscosity), host)),
      1,
    );
  },
};
