import { nodePoint } from '@oseen/fem';
import { cellCount, type Mesh } from '@oseen/geometry';
import type { Inverse } from '@oseen/linalg';
import { bdd, bddc, bilinearHats, edgeVectors, type Candidate, type DecomposedSystem } from '@oseen/preconditioners';
import { flowElements } from '../../flow/element-pairs.js';
import type { FlowSystem } from '../choice.js';
import { factoring, heldBySprings } from '../factoring.js';
import type { FieldMatrix } from '../field-methods.js';
import { method, type Method, type OptionsOf, type Setting } from '../methods.js';
import { boxLines, boxPartition, cellPartition, interfaceChains } from './cell-partition.js';
import { MOST_SUBDOMAINS } from './schwarz-methods.js';
import { splitInverse, type Splittable } from './split-equations.js';

const SPLIT = {
  subdomains: { least: 2, most: MOST_SUBDOMAINS, whole: true },
  partition: ['graph', 'boxes'],
  exponent: { least: 0, most: 4 },
} as const;
const BDD = { ...SPLIT, coarse: ['modes', 'flux', 'constant', 'alternating', 'tent', 'parabola', 'bilinear'] } as const;
const BDDC = {
  ...SPLIT,
  constraints: ['both', 'corners', 'edges'],
  variant: ['additive', 'multiplicative'],
  testing: ['same', 'adjoint'],
} as const;

type Split = OptionsOf<typeof SPLIT>;

const CELLS_PER_SUBDOMAIN = 1000;

const countOf = (mesh: Mesh, { subdomains }: Split): number =>
  subdomains ?? Math.min(cellCount(mesh), Math.max(4, Math.round(cellCount(mesh) / CELLS_PER_SUBDOMAIN)));

const boxesAlong = (mesh: Mesh, split: Split): number =>
  Math.max(2, Math.round(countOf(mesh, split) ** (1 / mesh.dimension)));

const ownersOf = (mesh: Mesh, split: Split): Int32Array =>
  split.partition === 'boxes' ? boxPartition(mesh, boxesAlong(mesh, split)) : cellPartition(mesh, countOf(mesh, split));

function unfitToSplit({ mesh, role }: Setting, { subdomains = 2 }: Split): string | undefined {
  if (!['flow', 'velocity', 'scalars'].includes(role))
    return "it needs a matrix that is assembled cell by cell: the flow's, the velocity's or a scalar's";
  return subdomains > cellCount(mesh)
    ? `it needs a cell for each subdomain, and there are ${cellCount(mesh)}`
    : undefined;
}

/** A method that works on split equations, of the whole flow or of one field. */
interface Balancing<R extends typeof SPLIT> extends Required<Pick<Method<never, unknown, R>, 'options' | 'unfit'>> {
  readonly name: string;
  invert(
    system: DecomposedSystem,
    where: { equations: Splittable; owners: Int32Array },
    options: OptionsOf<R>,
  ): Inverse;
}

const balancing: Balancing<typeof BDD> = {
  name: 'bdd',
  options: BDD,
  unfit(setting, { coarse, ...split }) {
    const { mesh, role, elements = 'P2-P1' } = setting;
    if (coarse === 'bilinear' && !(role === 'scalars' && mesh.dimension === 2 && split.partition === 'boxes'))
      return 'bilinear coarse functions need a scalar in 2D, and the partition boxes';
    if (coarse && !['modes', 'bilinear'].includes(coarse) && role !== 'flow')
      return `the coarse space ${coarse} is for the whole flow`;
    const onNodes = mesh.dimension === 2 && flowElements(elements).velocityKind !== 'nonconforming';
    if (coarse && !['modes', 'bilinear', 'flux'].includes(coarse) && !onNodes)
      return `the coarse space ${coarse} needs a continuous velocity in 2D, unlike flux`;
    return unfitToSplit(setting, split);
  },
  invert(system, { equations, owners }, { coarse, ...split }) {
    const [free] = equations.unknowns.free;
    const { mesh, reference } = free.space;
    const options = { weights: 'diagonal', exponent: split.exponent } as const;
    if (coarse === 'bilinear') {
      const [x, y] = boxLines(mesh, boxesAlong(mesh, split));
      const points = Float64Array.from([...free.nodes].flatMap((node) => nodePoint(free.space, node)));
      return bdd(system, { ...options, coarse: bilinearHats(points, [x, y]) });
    }
    coarse ??= system.volumes && mesh.dimension === 2 && !reference.functionals ? 'parabola' : 'flux';
    if (coarse === 'flux') return bdd(system, options);
    return bdd(system, {
      ...options,
      edges: coarse === 'modes' ? [] : edgeVectors(interfaceChains(free, owners), coarse),
    });
  },
};

const byConstraints: Balancing<typeof BDDC> = {
  name: 'bddc',
  options: BDDC,
  unfit: unfitToSplit,
  invert: (system, _, { exponent, constraints, variant, testing }) =>
    bddc(system, {
      weights: 'diagonal',
      exponent,
      constraints,
      multiplicative: variant === 'multiplicative',
      adjoint: testing === 'adjoint',
    }),
};

const forField = <R extends typeof SPLIT>({ options, unfit, invert }: Balancing<R>): Method<FieldMatrix, Inverse> =>
  method({
    options,
    unfit,
    build(field: FieldMatrix, chosen) {
      const equations = field.equations as Splittable;
      const owners = ownersOf(equations.unknowns.assembler.mesh, chosen as Split);
      return splitInverse(equations, { owners, spaces: 1 }, (system) => invert(system, { equations, owners }, chosen));
    },
  });

/** Under Newton's method it inverts Picard's matrix, as the block methods do. */
const forFlow = <R extends typeof SPLIT>({
  name,
  options,
  unfit,
  invert,
}: Balancing<R>): Method<FlowSystem, Candidate> =>
  method({
    options,
    unfit,
    build({ flow: equations, withHeat }: FlowSystem, chosen) {
      const held = heldBySprings(equations);
      const build = (): Inverse => {
        const owners = ownersOf(equations.variables.mesh, chosen as Split);
        return splitInverse(equations, { owners, springs: held.blocking }, (system) =>
          invert(system, { equations, owners }, chosen),
        );
      };
      const candidate = factoring(name, 60, equations, build, held);
      return withHeat?.(candidate) ?? candidate;
    },
  });

export const FIELD_BALANCING = { bdd: forField(balancing), bddc: forField(byConstraints) };
export const FLOW_BALANCING = { bdd: forFlow(balancing), bddc: forFlow(byConstraints) };
