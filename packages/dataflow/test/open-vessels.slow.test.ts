import { VESSELS } from '@oseen/tools/testing';
import { testVessels } from './real-vessels.js';

testVessels(VESSELS.filter(({ volume }) => !volume));
