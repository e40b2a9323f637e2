import type { Arena } from '@oseen/kernels';
import { isOnHeap, loops } from '@oseen/kernels/internal';
import type { CellGroup, Side } from '../assembly/cell-group.js';
import { range } from '../language/expression.js';
import { atom, isGlobal, valueOf } from '../language/scalar.js';
import type { CallbackAtom, FieldSource, FunctionAtom, NodalAtom, Operation, Scalar } from '../language/scalar.js';
import { slotOf, type Program, type Register, type Slot } from './program.js';
import { regrouping, variesInCell } from './regrouping.js';

/** Where a scalar's values lie: one slot for each point, or a single one if it is constant on the cell. */
export interface PointValues extends Slot {
  readonly varies: boolean;
}

export const atPoint = ({ register, index, varies }: PointValues, q: number): Slot =>
  slotOf(register, index + (varies ? q : 0));

export const strideOf = ({ varies }: PointValues): number => (varies ? loops.SLOT_BYTES : 0);

/** The kernel computes rows two at a time. */
export const even = (n: number): number => n + (n % 2);

/** A heap table of these rows, each padded to even length. */
export function tableOf(arena: Arena, rows: readonly (readonly number[])[]): Float64Array {
  const width = even(rows[0].length);
  const table = arena.f64(rows.length * width);
  rows.forEach((row, k) => table.set(row, k * width));
  return table;
}

/** Emits the instructions that evaluate scalars at some reference points, each scalar once. */
export class PointEvaluator<Context> {
  private readonly values = new Map<Scalar, PointValues>();
  /** On the group's cells, and on those across. */
  private readonly gathered = [new Map<FieldSource, Register>(), new Map<FieldSource, Register>()];
  private readonly regroup = regrouping();
  private readonly signs = new Map<Float64Array, Slot>();

  constructor(
    private readonly program: Program<Context>,
    private readonly group: CellGroup,
    private readonly points: readonly (readonly number[])[],
    /** A callback's values on the heap, by cell of the group, point and component. */
    private readonly sampleCallback: (callback: CallbackAtom, arena: Arena) => Float64Array,
  ) {}

  of(scalar: Scalar): PointValues {
    const values = this.values.get(scalar) ?? this.emit(scalar);
    this.values.set(scalar, values);
    return values;
  }

  /** A derivative of all basis functions, at each point. */
  basis({ source: { space }, derivative, entry, site }: FunctionAtom, points = this.points): number[][] {
    return points.map((point) => space.reference.tabulate(this.group.pointAt(site, point), derivative, entry));
  }

  /** Multiplies a slot for each node of a signed element by the sign with which the cell sees that node. */
  applySigns(side: Side, first: Slot): void {
    const table = this.group.signs(side);
    if (!table) return;
    const [n, stride] = [side.space.nodesPerCell, loops.SLOT_BYTES];
    let signs = this.signs.get(table);
    if (!signs) {
      signs = slotOf({ slots: n });
      this.signs.set(table, signs);
      this.program.emit('load', [signs, n, stride, this.group.sequence, this.program.array(table, () => table), 1, 0]);
    }
    this.program.emit('multiply', [first, n, first, stride, signs, stride]);
  }

  private fresh(varies: boolean): PointValues {
    return { register: { slots: varies ? even(this.points.length) : 1 }, index: 0, varies };
  }

  private emit(scalar: Scalar): PointValues {
    const { program, points } = this;
    if (isGlobal(scalar)) {
      const out = this.fresh(false);
      program.emit('set', [out, program.number(() => valueOf(scalar))]);
      return out;
    }
    switch (scalar.kind) {
      case 'operation': {
        const regrouped = this.regroup(scalar);
        if (regrouped !== scalar) return this.of(regrouped);
        const fused = this.asMultiplyAdd(scalar);
        const [first, second = first] = scalar.operands;
        const operands = (fused ?? [first, second]).map((operand) => this.of(operand));
        const out = this.fresh(operands.some(({ varies }) => varies));
        const words = operands.flatMap((operand) => [operand, strideOf(operand)]);
        program.emit(fused ? 'multiplyAdd' : scalar.operator, [out, out.varies ? points.length : 1, ...words]);
        return out;
      }
      case 'nodal':
        return { ...this.nodalSlot(scalar.source, scalar, scalar.node), varies: false };
      case 'callback': {
        const { source, component } = scalar;
        const out = this.fresh(true);
        const array = program.array(atom({ ...scalar, component: 0 }), (_, arena) =>
          this.sampleCallback(scalar, arena),
        );
        program.emit('load', [
          out,
          points.length,
          strideOf(out),
          this.group.sequence,
          array,
          source.components,
          component,
        ]);
        return out;
      }
      default:
        if (scalar.kind === 'function' && scalar.source.role === 'field')
          return this.interpolate(scalar, scalar.source);
        throw new TypeError('A trial or test function has no values. Put a Field in its place.');
    }
  }

  /** a, b and c, if a sum is a b + c with a product that is not known yet. */
  private asMultiplyAdd({ operator, operands }: Operation): Scalar[] | undefined {
    if (operator !== 'add') return undefined;
    for (const [k, operand] of operands.entries()) {
      const product = this.regroup(operand);
      if (
        product.kind === 'operation' &&
        product.operator === 'multiply' &&
        !isGlobal(product) &&
        !this.values.has(product)
      )
        return [...product.operands, operands[1 - k]];
    }
    return undefined;
  }

  private interpolate(node: FunctionAtom, field: FieldSource): PointValues {
    const { nodesPerCell } = field.space;
    const varies = variesInCell(node);
    const basis = this.basis(node, varies ? this.points : [this.points[0]]);
    const nodes = range(nodesPerCell);
    const table = tableOf(
      this.program.arena,
      nodes.map((i) => basis.map((values) => values[i])),
    );
    const register = { slots: even(basis.length) };
    const slots = nodes.map((i) => this.nodalSlot(field, node, i));
    this.program.emit('contract', [slotOf(register), register.slots, nodesPerCell, table, ...slots]);
    return { register, index: 0, varies };
  }

  private nodalSlot(field: FieldSource, { component, site }: FunctionAtom | NodalAtom, node: number): Slot {
    const { components, nodesPerCell } = field.space;
    const side = { space: field.space, across: site?.across ?? false };
    const gathered = this.gathered[Number(side.across)];
    let register = gathered.get(field);
    if (!register) {
      register = { slots: components * nodesPerCell };
      gathered.set(field, register);
      const array = this.program.array(field, (_, arena) => heapValues(field, arena));
      this.program.emit('gather', [slotOf(register), nodesPerCell, components, this.group.nodes(side), array]);
      for (let c = 0; c < components; c++) this.applySigns(side, slotOf(register, c * nodesPerCell));
    }
    return slotOf(register, component * nodesPerCell + node);
  }
}

export function heapValues({ values, space }: FieldSource, arena: Arena): Float64Array {
  if (values.length !== space.size) {
    throw new RangeError(
      `A field has ${values.length} values, but its ${space.element.name} space needs ${space.size}.`,
    );
  }
  return isOnHeap(values) ? values : arena.copy(values);
}
