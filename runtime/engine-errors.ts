// Generated code leaves some checks to V8, where they cost nothing: undef is `null`, so using it throws a TypeError.
// This file words those errors in SPVM's terms. The property that V8 names tells what the program was doing.

const NULL_ACCESS = /^Cannot (read|set) properties of null \((?:reading|setting) '(.*)'\)$/;

export function undefInvocantMessage(methodName: string): string {
  return methodName === "" ? "cannot call an anon method that is undef" : `cannot call the method "${methodName}" on undef`;
}

function describeUndefUse(verb: string, property: string): string | undefined {
  const field = /^\$(\w+)/.exec(property);
  if (field) return `cannot ${verb} the field "${field[1]}" of undef`;
  const method = /^[mg]\$(\w*)$/.exec(property);
  if (method) return undefInvocantMessage(method[1]);
  if (/^\d+$/.test(property)) return "cannot dereference a reference that is undef";
  switch (property) {
    case "longs":
      return "cannot use a field of undef";
    case "bytes":
    case "text":
      return "cannot index a string that is undef";
    case "data":
    case "store":
    case "length":
    case "type":
      return "cannot use an array that is undef";
    case "capacity":
    case "flags":
    case "resize":
    case "reserve":
      return "cannot use the length or capacity of undef";
    default:
      return undefined;
  }
}

/** The SPVM message for an error that V8 raised on the program's behalf, or undefined for any other error. */
export function describeEngineError({ name, message }: Error): string | undefined {
  if (name === "TypeError") {
    const access = NULL_ACCESS.exec(message);
    return access ? describeUndefUse(access[1], access[2]) : undefined;
  }
  if (name !== "RangeError") return undefined;
  if (message === "Division by zero") return "division by zero";
  if (message === "Maximum call stack size exceeded") return "too deep recursion: the call stack is full";
  if (message === "Invalid string length") return "cannot make a string of 512 MiB or more";
  return undefined;
}
