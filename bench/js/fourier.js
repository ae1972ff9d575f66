'use strict';

// Real and imaginary parts alternate in one typed array, and the arithmetic is written out.

const ROOT_RE = 0.9996988186962042;
const ROOT_IM = -0.024541228522912288;

function transform(values) {
  const result = new Float64Array(values.length);
  let stepRe = 1;
  let stepIm = 0;
  for (let k = 0; k < values.length; k += 2) {
    let totalRe = 0;
    let totalIm = 0;
    let turnRe = 0.0625;
    let turnIm = 0;
    for (let i = 0; i < values.length; i += 2) {
      totalRe += values[i] * turnRe - values[i + 1] * turnIm;
      totalIm += values[i] * turnIm + values[i + 1] * turnRe;
      const nextRe = turnRe * stepRe - turnIm * stepIm;
      turnIm = turnRe * stepIm + turnIm * stepRe;
      turnRe = nextRe;
    }
    result[k] = totalRe;
    result[k + 1] = totalIm;
    const nextRe = stepRe * ROOT_RE - stepIm * ROOT_IM;
    stepIm = stepRe * ROOT_IM + stepIm * ROOT_RE;
    stepRe = nextRe;
  }
  return result;
}

exports.run = (size) => {
  let values = new Float64Array(512);
  for (let i = 0; i < 256; i++) {
    values[2 * i] = i % 7;
    values[2 * i + 1] = i % 11;
  }
  for (let round = 0; round < size; round++) values = transform(values);

  let checksum = 0;
  for (let i = 0; i < 512; i += 2) checksum = (Math.imul(checksum, 31) + ((values[i] * 1e6) | 0)) | 0;
  return `${checksum}`;
};
