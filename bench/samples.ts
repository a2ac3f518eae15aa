// The generated instances that the benchmarks run on when they are given no file.
import { generateCloud, generateRostering, generateTimetabling } from './generate/index.js';
import type { Source } from './support.js';

const sample = (family: string, generate: (size: number, seed: number) => string, size: number) => (): Source => ({
  name: `${family}, size ${size}`,
  text: generate(size, 1),
});

export const samples = {
  cloud: sample('cloud', generateCloud, 1600),
  timetabling: sample('timetabling', generateTimetabling, 130),
  rostering: sample('rostering', generateRostering, 40),
  rosteringTenfold: sample('rostering', generateRostering, 400),
};
