'use strict';

const f = Math.fround;

function smooth(from, to) {
  for (let i = 2; i < from.length - 2; i++) {
    to[i] = f(f(f(from[i - 2] + from[i + 2]) * 0.0625) + f(f(from[i - 1] + from[i + 1]) * 0.25)) + f(from[i] * 0.375);
  }
}

exports.run = (size) => {
  const signal = new Float32Array(4096);
  const spare = new Float32Array(4096);
  let seed = size | 0;
  for (let round = 0; round < size; round++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    signal[seed >>> 20] += 100;
    smooth(signal, spare);
    smooth(spare, signal);
  }

  let checksum = 0;
  for (const sample of signal) checksum = (Math.imul(checksum, 31) + (f(sample * 1000) | 0)) | 0;
  return `${checksum}`;
};
