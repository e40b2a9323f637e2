import { Vector3 } from 'three';
import type { Camera } from './camera.js';
import { light, MISSING, MISSING_GREY, paletteEntry } from './coloring.js';
import type { Model } from './model.js';
import type { Painter } from './painter.js';
import { rasterOf, valueAtPixel } from './raster.js';

/** For each corner, the cosine of the angle between its normal and the light. */
function lightCosines(normals: Float32Array, { rotation }: Camera): Float32Array {
  const [normal, direction] = [new Vector3(), light.direction.clone().applyQuaternion(rotation.clone().invert())];
  return new Float32Array(normals.length / 3).map((_, corner) => normal.fromArray(normals, 3 * corner).dot(direction));
}

/** Paints without WebGL: all 2D models, and 3D ones where the browser has none. */
export const softwarePainter = (model: Model): Painter => ({
  paint(context, { levels, palette }, camera) {
    const { width, height } = context.canvas;
    const raster = rasterOf(model, camera, width, height);
    const cosines = model.normals && lightCosines(model.normals, camera);
    const image = new ImageData(width, height);
    const data = new Uint8Array(image.data.buffer);
    for (let pixel = 0; pixel < width * height; pixel++) {
      if (raster.corners[pixel] < 0) continue;
      const level = valueAtPixel(raster, levels, pixel);
      const lit = cosines ? Math.abs(valueAtPixel(raster, cosines, pixel)) : 1;
      const brightness = 1 - (1 - light.ambient) * (1 - lit);
      const entry = 4 * paletteEntry(level);
      for (let k = 0; k < 3; k++)
        data[4 * pixel + k] = brightness * (level < MISSING ? MISSING_GREY : palette[entry + k]);
      data[4 * pixel + 3] = 255;
    }
    context.putImageData(image, 0, 0);
  },
  dispose: () => undefined,
});
