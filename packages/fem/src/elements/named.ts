import { bdm } from './bdm.js';
import { cellBubble, facetBubble, withBubble } from './bubbles.js';
import type { FiniteElement } from './element.js';
import { facetElement } from './facet.js';
import { discontinuous, lagrange } from './lagrange.js';
import { crouzeixRaviart, dssy, rotatedQ1 } from './nonconforming.js';

/** The element with a name, such as one that was stored with its values. */
export function elementNamed(name: string): FiniteElement {
  const known = [
    ...[1, 2, 3, 4, 5, 6].map(lagrange),
    ...[0, 1, 2, 3, 4, 5, 6].map(discontinuous),
    ...[0, 1, 2, 3].flatMap((degree) => [facetElement(degree), facetElement(degree, { signed: true })]),
    ...[1, 2, 3].map(bdm),
    ...[1, 2].map(withBubble),
    ...[cellBubble(), facetBubble(), crouzeixRaviart(), rotatedQ1(), dssy()],
  ];
  const found = known.find((element) => element.name === name);
  if (!found) throw new RangeError(`There is no element "${name}".`);
  return found;
}
