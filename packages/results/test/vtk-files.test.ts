import { discontinuous, functionSpace, interpolate, lagrange, bdm, dssy, position } from '@oseen/fem';
import { boxMesh } from '@oseen/geometry';
import { vtuOf } from '@oseen/results';
import { expect, test } from 'vitest';

/** The arrays of doubles in a file whose data are appended raw, with a 64-bit length before each. */
function arraysOf(bytes) {
  const text = new TextDecoder('latin1').decode(bytes);
  const start = text.indexOf('_', text.indexOf('<AppendedData')) + 1;
  const arrays = [...text.slice(0, start).matchAll(/<DataArray[^>]*Float64[^>]*>/g)].map(([tag]) => {
    const at = start + Number(/offset="(\d+)"/.exec(tag)[1]);
    const length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(at, true);
    return [/Name="([^"]*)"/.exec(tag)[1], [...new Float64Array(bytes.slice(at + 8, at + 8 + length).buffer)]];
  });
  return Object.fromEntries(arrays);
}

const fieldOf = (space, value) => ({ space, values: interpolate(space, value) });

test.each([
  ['P3', 'diagonal', lagrange(3), 2, 25],
  ['DSSY', 'tensor', dssy(), 2, 36],
  ['BDM1', 'diagonal', bdm(1), 1, 24],
])('a %s velocity is written with its values at the points', (_, pattern, element, components, points) => {
  const mesh = boxMesh({ size: [2, 1], cells: [2, 2], pattern });
  const velocity = fieldOf(functionSpace(mesh, element, components), position(mesh));
  const arrays = arraysOf(vtuOf({ fields: { velocity }, derived: {} }));
  expect(arrays.Points).toHaveLength(3 * points);
  arrays.Points.forEach((x, k) => expect(arrays.velocity[k]).toBeCloseTo(x, 12));
});

test('a pressure keeps its jumps, and a derived constant on each cell is cell data', () => {
  const mesh = boxMesh({ size: [2, 1], cells: [2, 1], pattern: 'tensor' });
  const velocity = fieldOf(functionSpace(mesh, lagrange(1), 2), [1, 0]);
  const pressure = fieldOf(functionSpace(mesh, discontinuous(0)), position(mesh).at(0));
  const arrays = arraysOf(vtuOf({ fields: { velocity, pressure }, derived: { indicator: () => pressure } }));
  expect(arrays.pressure.toSorted()).toEqual([0.5, 0.5, 0.5, 0.5, 1.5, 1.5, 1.5, 1.5]);
  expect(arrays.indicator).toEqual([0.5, 1.5]);
});
