import type { Study } from '../../study.js';
import { channelFindings } from './channel.js';
import { oseenFindings } from './oseen.js';
import { scalarFindings } from './scalar.js';
import { stokesErrors, stokesSpectra, viscosityJumps } from './stokes.js';

export const bddNonsymmetric: Study = {
  name: 'bdd-nonsymmetric',
  title: 'Balancing domain decomposition and BDDC for advection-diffusion, Stokes and Oseen',
  *run(size) {
    for (const part of [scalarFindings, stokesErrors, stokesSpectra, viscosityJumps, oseenFindings, channelFindings])
      yield* part(size);
  },
};
