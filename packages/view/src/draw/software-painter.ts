import { Vector3 } from 'three';
import type { Camera } from './camera.js';
import { light, MISSING, MISSING_GREY, paletteEntry, type Coloring } from './coloring.js';
import type { Model } from './model.js';
import type { Painter } from './painter.js';
import { rasterOf, valueAtPixel, type Raster } from './raster.js';

/** For each corner, the cosine of the angle between its normal and the light. */
function lightCosines(normals: Float32Array, { rotation }: Camera): Float32Array {
  const [normal, direction] = [new Vector3(), light.direction.clone().applyQuaternion(rotation.clone().invert())];
  return new Float32Array(normals.length / 3).map((_, corner) => normal.fromArray(normals, 3 * corner).dot(direction));
}

/** Gives each pixel on the surface its colour, all four bytes at once. */
function fill({ data }: ImageData, raster: Raster, { levels, palette }: Coloring): void {
  const [pixels, colors] = [new Uint32Array(data.buffer), new Uint32Array(palette.buffer)];
  const [grey] = new Uint32Array(Uint8Array.of(MISSING_GREY, MISSING_GREY, MISSING_GREY, 255).buffer);
  const { corners } = raster;
  for (let pixel = 0; pixel < corners.length; pixel++) {
    if (corners[pixel] < 0) continue;
    const level = valueAtPixel(raster, levels, pixel);
    pixels[pixel] = level < MISSING ? grey : colors[paletteEntry(level)];
  }
}

function shade({ data }: ImageData, raster: Raster, cosines: Float32Array): void {
  const { corners } = raster;
  for (let pixel = 0; pixel < corners.length; pixel++) {
    if (corners[pixel] < 0) continue;
    const brightness = light.ambient + (1 - light.ambient) * Math.abs(valueAtPixel(raster, cosines, pixel));
    for (let k = 0; k < 3; k++) data[4 * pixel + k] *= brightness;
  }
}

/** Paints without WebGL: all 2D models, and 3D ones where the browser has none. */
export function softwarePainter(model: Model): Painter {
  let lit: { readonly camera: Camera; readonly cosines: Float32Array } | undefined;
  return {
    paint(context, coloring, camera) {
      const { width, height } = context.canvas;
      const [image, raster] = [new ImageData(width, height), rasterOf(model, camera, width, height)];
      fill(image, raster, coloring);
      if (model.normals) {
        if (lit?.camera !== camera) lit = { camera, cosines: lightCosines(model.normals, camera) };
        shade(image, raster, lit.cosines);
      }
      context.putImageData(image, 0, 0);
    },
    dispose: () => undefined,
  };
}
