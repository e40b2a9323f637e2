import { fold, remainingDegree } from '../language/calculus.js';
import { range } from '../language/expression.js';
import { multiply, ONE, type Atom, type Scalar } from '../language/scalar.js';

export function variesInCell(node: Atom): boolean {
  if (node.kind !== 'function') return node.kind === 'callback';
  return !node.site?.point && range(node.source.space.mesh.dimension).some((axis) => remainingDegree(node, axis) > 0);
}

/**
 * Writes a product as one factor that is constant on the cell times the rest. Weights, measures and signs are then
 * multiplied once for a cell, and not once for each point.
 */
export function regrouping(): (scalar: Scalar) => Scalar {
  const varies = fold(variesInCell, (_, operands) => operands.includes(true));
  const split = fold<[constant: Scalar, varying: Scalar]>(
    (node) => (varies(node) ? [ONE, node] : [node, ONE]),
    (node, [a, b]) => {
      if (!varies(node)) return [node, ONE];
      return node.operator === 'multiply' ? [multiply(a[0], b[0]), multiply(a[1], b[1])] : [ONE, node];
    },
  );
  return (scalar) => multiply(...split(scalar));
}
