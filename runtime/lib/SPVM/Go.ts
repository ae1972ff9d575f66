export function ENV_DEBUG(): number {
  return Number.parseInt(globalThis.process?.env.SPVM_GO_DEBUG ?? "", 10) | 0;
}
