// Compiled code names the two objects directly. These serve calls from JavaScript and through reflection.
import { type Box, FALSE as FALSE_OBJECT, TRUE as TRUE_OBJECT } from "#runtime";

export function TRUE(): Box {
  return TRUE_OBJECT;
}

export function FALSE(): Box {
  return FALSE_OBJECT;
}
