import type { Ref } from "#runtime";
import { defined } from "./checks";

function step(seed: number): number {
  return (Math.imul(seed, 1103515245) + 12345) | 0;
}

/** 31 random bits, in the sequence of glibc's rand_r: 11, 10 and 10 bits from three steps of a linear congruential generator. */
export function crand(seedRef: Ref | null): number {
  const seed = defined(seedRef, "$seed_ref");
  const first = step(seed[0]);
  const second = step(first);
  const third = step(second);
  seed[0] = third;
  return (((first >> 16) & 2047) << 20) | (((second >> 16) & 1023) << 10) | ((third >> 16) & 1023);
}
