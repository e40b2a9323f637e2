import { nodePoint, type FreeNodes } from '@oseen/fem';
import { pointLocator } from '@oseen/geometry';
import { toCsr, type SparseMatrix } from '@oseen/linalg';

/** A basis function, whose size is 1, is zero where it is below this. */
const ROUNDING = 1e-10;

/**
 * The scalar matrix that interpolates a Lagrange space at the nodes of another, among the free nodes of both. Where the
 * second mesh refines the first, this is the exact prolongation for `geometricMultigrid`. The caller owns it.
 */
export function interpolationMatrix(from: FreeNodes, to: FreeNodes): SparseMatrix {
  const { mesh, reference, cellNodes, nodesPerCell } = from.space;
  const locator = pointLocator(mesh);
  const rows = Array.from(to.nodes, (node) => {
    const point = nodePoint(to.space, node);
    const location = locator.locate(point) ?? locator.nearest(point);
    return { first: location.cell * nodesPerCell, weights: reference.tabulate(location.reference) };
  });
  return toCsr({
    rows: rows.length,
    columns: from.nodes.length,
    forEachEntry: (visit) =>
      rows.forEach(({ first, weights }, row) =>
        weights.forEach((weight, k) => {
          const column = from.indexOf[cellNodes[first + k]];
          if (column >= 0 && Math.abs(weight) > ROUNDING) visit(row, column, weight);
        }),
      ),
  });
}
