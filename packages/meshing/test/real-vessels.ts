import { cellCount, meshMeasure } from '@oseen/geometry';
import { readSurface } from '@oseen/io';
import { examineSurface, fillSurface } from '@oseen/meshing';
import { hasShared, sharedPath, type VESSELS } from '@oseen/tools/testing';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectFitForFlow, relativeError } from './checks.js';

export const testVessels = (vessels: typeof VESSELS): void =>
  void test.skipIf(!hasShared).each(vessels)(
    'the $name is meshed for flow with default settings',
    ({ file, ends, volume }) => {
      const surface = readSurface(readFileSync(sharedPath(`data/${file}`)), file);
      const mesh = fillSurface(surface);
      expectFitForFlow(mesh, ends - 1);
      expect(relativeError(meshMeasure(mesh), volume ?? examineSurface(surface).volume)).toBeLessThan(0.02);
      expect(cellCount(mesh)).toBeLessThan(150_000);
    },
  );
