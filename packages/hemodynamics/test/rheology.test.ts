import { integrate, Parameter } from '@oseen/fem';
import { boxMesh } from '@oseen/geometry';
import { bingham, carreauYasuda, casson, powerLaw } from '@oseen/hemodynamics';
import type { Rheology } from '@oseen/models';
import { expect, it } from 'vitest';

const square = boxMesh({ size: [1, 1], cells: [1, 1] });
const at = (rheology: Rheology, rate: number) => integrate(square, rheology(new Parameter(rate)));

it('thins a Carreau-Yasuda fluid between its limits, and follows a parameter', () => {
  const index = new Parameter(0.5);
  const law = carreauYasuda({
    zeroShearViscosity: 9,
    infiniteShearViscosity: 1,
    relaxationTime: 3,
    index,
    transition: 0.5,
  });
  expect([1e-30, 3, 1e30].map((rate) => at(law, rate))).toEqual([9, 3, 1].map((mu) => expect.closeTo(mu, 10)));
  index.value = 1;
  expect(at(law, 3)).toBeCloseTo(9, 12);
});

it("adds the roots of Casson's two stresses, and stays finite at rest", () => {
  const law = casson({ viscosity: 0.04, yieldStress: 0.09, minShearRate: 0.01 });
  expect(Math.sqrt(100 * at(law, 100))).toBeCloseTo(2 + 0.3, 12);
  expect(at(law, 1e-15)).toBeCloseTo(3.2 ** 2, 12);
});

it('bounds a power law', () => {
  const options = { consistency: 2, index: 0.5, minViscosity: 0.1, maxViscosity: 5 };
  expect([1e-15, 16, 1e9].map((rate) => at(powerLaw(options), rate))).toEqual(
    [5, 0.5, 0.1].map((mu) => expect.closeTo(mu, 12)),
  );
  expect(() => powerLaw({ ...options, minViscosity: 6 })).toThrow(/must not exceed/);
  expect(() => powerLaw({ ...options, index: 0 })).toThrow(/"index"/);
});

it('gives a Bingham fluid its yield stress in shear, and a finite viscosity at rest', () => {
  const fluid = { viscosity: 2, yieldStress: 3, minShearRate: 0.01 };
  for (const regularization of ['bercovier-engelman', 'papanastasiou'] as const) {
    const law = bingham({ ...fluid, regularization });
    expect(50 * at(law, 50)).toBeCloseTo(103, 6);
    expect(at(law, 1e-15)).toBeCloseTo(302, 3);
    expect(at(law, 0.01)).toBeCloseTo(
      2 + 300 * (regularization === 'papanastasiou' ? 1 - 1 / Math.E : Math.SQRT1_2),
      8,
    );
  }
  expect(50 * at(bingham({ ...fluid, strainNorm: 'frobenius' }), 50)).toBeCloseTo(100 + 3 / Math.SQRT2, 6);
});
