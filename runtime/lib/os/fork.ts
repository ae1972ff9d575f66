import { notSupported } from "./platform";

export function fork(): number {
  return notSupported("fork is not supported: V8 was not started for it");
}
