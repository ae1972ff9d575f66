import { openssl, succeeded } from "../../../support/openssl/calls";
import { at, type Wrapper } from "../../../support/openssl/objects";

export function nativeNamed(name: string): (options: bigint, settings: Wrapper | null) => number {
  const initialize = openssl(`int OPENSSL_${name}(int64_t, void *)`);
  return (options, settings) => succeeded(initialize(options, settings && at(settings, "$settings")), `initialise with the options ${options}`);
}
