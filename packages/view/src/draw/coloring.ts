import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import { Color, LinearSRGBColorSpace, Vector3 } from 'three';
import { colorScale, levelOf, type ColorScale } from '../color-scale.js';
import type { SceneField } from '../report.js';
import type { Model } from './model.js';

/** The colours of one field on a model. */
export interface Coloring {
  readonly scale: ColorScale;
  /** Red, green, blue and alpha bytes of `PALETTE_SIZE` colours. */
  readonly palette: Uint8ClampedArray<ArrayBuffer>;
  /** For each corner, its level on the scale. All corners of a triangle without a value are far below `MISSING`. */
  readonly levels: Float32Array;
}

export const PALETTE_SIZE = 256;
export const MISSING = -1000;
export const MISSING_GREY = 160;

/** Brightness is ambient + (1 - ambient) |normal . direction|, with the direction fixed to the camera. */
export const light = { ambient: 0.5, direction: new Vector3(-0.25, 0.35, 1).normalize() };

const palettes = new Map<ColorScale['kind'], Coloring['palette']>();

function paletteOf({ kind }: ColorScale): Coloring['palette'] {
  const known = palettes.get(kind);
  if (known) return known;
  const colorAt = (level: number): string =>
    kind === 'diverging' ? interpolateRdBu(1 - level) : interpolateViridis(kind === 'constant' ? 0.5 : level);
  const colors = Array.from({ length: PALETTE_SIZE }, (_, k) => {
    // Naming three's working space keeps it from converting the bytes.
    const { r, g, b } = new Color().setStyle(colorAt(k / (PALETTE_SIZE - 1)), LinearSRGBColorSpace);
    return [255 * r, 255 * g, 255 * b, 255];
  });
  const palette = Uint8ClampedArray.from(colors.flat());
  palettes.set(kind, palette);
  return palette;
}

/** The place in a palette of the colour for a level. */
export const paletteEntry = (level: number): number =>
  Math.max(0, Math.min(PALETTE_SIZE - 1, Math.floor(level * PALETTE_SIZE)));

export function greyColoring({ surface }: Model): Coloring {
  const scale = colorScale({ values: [] });
  return { scale, palette: paletteOf(scale), levels: new Float32Array(surface.triangles.length).fill(2 * MISSING) };
}

export function createColoring(triangles: ArrayLike<number>, field: SceneField): Coloring {
  const scale = colorScale(field);
  const atPoints = new Float32Array(field.values.length).map((_, point) =>
    Math.max(MISSING / 2, Math.min(-MISSING / 2, levelOf(scale, field.values[point]))),
  );
  const levels = new Float32Array(triangles.length);
  for (let corner = 0; corner < levels.length; corner++) levels[corner] = atPoints[triangles[corner]];
  for (let i = 0; i < levels.length; i += 3) {
    if (Number.isNaN(levels[i] + levels[i + 1] + levels[i + 2])) levels.fill(2 * MISSING, i, i + 3);
  }
  return { scale, palette: paletteOf(scale), levels };
}
