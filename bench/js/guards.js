'use strict';

let returned = 0;

class Lease {
  constructor(weight) {
    this.weight = weight;
  }

  dispose() {
    returned = (returned + this.weight) | 0;
  }
}

function step(bits) {
  const lease = new Lease(bits & 255);
  try {
    // A plain object, since making an Error takes a stack trace.
    if (bits >> 20 === 0) throw { message: 'refused' };
    return lease.weight;
  } finally {
    lease.dispose();
  }
}

exports.run = (size) => {
  returned = 0;
  let seed = size | 0;
  let total = 0;
  let failures = 0;
  for (let i = 0; i < size; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    const outer = new Lease(1);
    try {
      total = (total + step(seed >>> 8)) | 0;
    } catch {
      failures++;
    } finally {
      outer.dispose();
    }
  }
  return `${total}:${failures}:${returned}`;
};
