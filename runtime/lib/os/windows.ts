import { notSupported } from "./platform";

/** The native method of this name, which only the reference's Windows build has. */
export function windowsMethod(name: string): () => never {
  return () => notSupported(`${name} belongs to the C library of Windows, which is not supported`);
}
