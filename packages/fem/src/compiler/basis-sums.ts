import type { Side } from '../assembly/cell-group.js';
import { range } from '../language/expression.js';
import type { FunctionAtom, Scalar } from '../language/scalar.js';
import { keyOf } from './local-tensors.js';
import { atPoint, even, tableOf, type PointEvaluator } from './point-values.js';
import type { Combination } from './products.js';
import { slotOf, type Program, type Slot } from './program.js';
import { variesInCell } from './regrouping.js';

/** Emits the instructions that evaluate combinations for all basis functions. Test functions carry the weights. */
export class BasisSums<Context> {
  private readonly bases = new Map<Scalar, number[][]>();
  private readonly emitted = new Map<string, Slot>();

  constructor(
    private readonly program: Program<Context>,
    private readonly evaluator: PointEvaluator<Context>,
    private readonly weights: readonly number[],
  ) {}

  isConstant(combination: Combination): boolean {
    return [...combination].every(
      ([key, factor]) => !variesInCell(key as FunctionAtom) && !this.evaluator.of(factor).varies,
    );
  }

  /** A slot for each basis function at each of the first points. */
  atPoints(combination: Combination, side: Side, points: number): Slot {
    return this.once(`${points} ${keyOf(combination)}`, () => {
      const rows = even(side.space.nodesPerCell);
      const { table, slots } = this.operandsOf(combination, points);
      const out = slotOf({ slots: points * rows });
      this.program.emit('combine', [out, rows, combination.size, table, points, ...slots]);
      for (let q = 0; q < points; q++) this.evaluator.applySigns(side, slotOf(out.register, q * rows));
      return out;
    });
  }

  /** A slot for each test function, with the integral. */
  integrated(combination: Combination, side: Side): Slot {
    return this.once(keyOf(combination), () => {
      const rows = even(side.space.nodesPerCell);
      const { table, slots } = this.operandsOf(combination, this.weights.length);
      const out = slotOf({ slots: rows });
      this.program.emit('contract', [out, rows, slots.length, table, ...slots]);
      this.evaluator.applySigns(side, out);
      return out;
    });
  }

  private once(key: string, emit: () => Slot): Slot {
    const slot = this.emitted.get(key) ?? emit();
    this.emitted.set(key, slot);
    return slot;
  }

  /** The table and the slots whose products, point by point, are the combination for each basis function. */
  private operandsOf(combination: Combination, points: number): { table: Float64Array; slots: Slot[] } {
    const coefficients = [...combination.values()].map((coefficient) => this.evaluator.of(coefficient));
    const rows = range(points).flatMap((q) => [...combination.keys()].map((key) => this.basisOf(key)[q]));
    return {
      table: tableOf(this.program.arena, rows),
      slots: range(points).flatMap((q) => coefficients.map((values) => atPoint(values, q))),
    };
  }

  private basisOf(key: Scalar): number[][] {
    if (key.kind !== 'function') throw new TypeError('Expected a basis function.');
    const weigh = (values: number[], q: number): number[] =>
      key.source.role === 'test' ? values.map((value) => value * this.weights[q]) : values;
    const basis = this.bases.get(key) ?? this.evaluator.basis(key).map(weigh);
    this.bases.set(key, basis);
    return basis;
  }
}
