// Generated tests are seeded and quick. For a long round, set SPVM_TEST_SCALE to multiply their runs, and SPVM_TEST_SEED.

export const SEED = Number(process.env.SPVM_TEST_SEED ?? 20261220);

export function scaled(runs) {
  return runs * Number(process.env.SPVM_TEST_SCALE ?? 1);
}

export const TIMEOUT = scaled(120_000);
