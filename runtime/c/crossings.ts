// What C runs when it calls a function of the native API: the values converted as its signature says, around the function itself.
// bridge.c explains the letters of a signature.
import { Exception, fail, flushStdout, type SpvmObject, stdout, Str, textToBytes, toException } from "#runtime";
import { type Api, objectFunctions, objectMakers } from "./api-objects";
import { programFunctions, programMakers } from "./api-program";
import { reflectionFunctions } from "./api-reflection";
import { variableFunctions } from "./api-variables";
import { addon, type Address, control, type Crossing, STATUS } from "./bridge";
import { report } from "./failures";
import { borrow, floating, mortal, objectAt } from "./handles";
import { addressOfMember, memberAt } from "./members";

type Conversion = (value: unknown) => unknown;

const MAKERS: Partial<Api> = { ...objectMakers, ...programMakers };
const FUNCTIONS: Partial<Api> = { ...objectFunctions, ...variableFunctions, ...programFunctions, ...reflectionFunctions };

/** Names that C has been given. They are never freed, as C may keep them. */
const cStrings = new Map<string, Int8Array>();

function cString(text: string | Address | null | undefined): Address {
  if (typeof text !== "string") return text ?? 0;
  if (!cStrings.has(text)) cStrings.set(text, textToBytes(`${text}\0`));
  return addon.addressOf(cStrings.get(text) as Int8Array);
}

const same: Conversion = (value) => value;
const FROM_C = { o: objectAt, m: memberAt } as Partial<Record<string, Conversion>>;
const TO_C = { v: () => 0, i: (value: unknown) => Number(value ?? 0), m: addressOfMember, s: cString } as Partial<Record<string, Conversion>>;

function refusal(path: string): Crossing {
  return () => fail(`env->${path} is not supported by spvm-js; docs/native-classes.md lists such functions`, "Error::NotSupported");
}

function withPath(path: string, thrown: unknown): Exception {
  const { message, errorId, stack, cause } = toException(thrown);
  return new Exception(new Str(`env->${path}: ${message.toText()}`), errorId, stack, cause);
}

export function implementationOf(path: string): Crossing | undefined {
  return MAKERS[path.replace(/_no_mortal$/, "")] ?? FUNCTIONS[path];
}

export function crossingFor(path: string, letters: string): Crossing {
  const implementation = implementationOf(path) as ((...values: unknown[]) => unknown) | undefined;
  if (!implementation) return refusal(path);
  const handleOf: (object: SpvmObject | null) => Address = path in FUNCTIONS ? borrow : path.endsWith("_no_mortal") ? floating : mortal;
  const toC = letters[0] === "o" ? (handleOf as Conversion) : (TO_C[letters[0]] ?? same);
  const takesErrorId = letters.includes("e");
  const conversions = Array.from(letters.slice(1).replace(/[ew]/g, ""), (letter) => FROM_C[letter] ?? same);
  return (...values: unknown[]) => {
    try {
      for (let index = 0; index < values.length; index++) values[index] = conversions[index](values[index]);
      const result = toC(implementation(...values));
      if (stdout.pending !== "") flushStdout();
      control[STATUS] = 0;
      return result;
    } catch (thrown) {
      if (!takesErrorId) throw withPath(path, thrown);
      flushStdout();
      control[STATUS] = report(thrown);
      return 0;
    }
  };
}
