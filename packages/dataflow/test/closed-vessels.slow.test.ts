import { fullSize, VESSELS } from '@oseen/tools/testing';
import { testVessels } from './real-vessels.js';

testVessels(VESSELS.filter(({ name, volume }) => volume && (fullSize || name !== 'Kawasaki aorta')));
