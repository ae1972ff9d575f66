// The few native methods of the standard library that change how a whole program is compiled.
import { absoluteName, type MethodDef } from "../check/model";

export type Trait =
  /** Suspends the running goroutine. In a generator form, a call of it is a `yield`. */
  | "parks"
  /** Parks only if it has to. A generator form calls its exports `NAME$start` and `NAME$finish` around a `yield`, and needs no generator for it. */
  | "mayPark"
  /** Starts a goroutine, so methods that can block need generator forms. */
  | "spawns"
  /** Calls any method. Its generator form is the export `NAME$generator`. */
  | "invokes"
  /** Can run a callback that an earlier call was given. */
  | "callsBack"
  /** Looks at classes and methods by name, so all of them must be compiled. */
  | "reflects"
  /** Adds classes while the program runs, so nothing may be assumed about what else exists. */
  | "compiles"
  /** Tells objects apart, by their addresses or by marking one. */
  | "seesIdentity"
  /** Reads the trace of a caught exception. */
  | "readsTraces"
  /** Forks the process, which the command must prepare V8 for. */
  | "forks";

const TRAITS: [RegExp, Trait][] = [
  [/^Go::(?:Scheduler#park|Channel#read|Channel#write)$/, "parks"],
  [/^Go::Channel#(?:read|write)$/, "mayPark"],
  [/^Go::Scheduler#spawn$/, "spawns"],
  [/^Native::MethodCall#invoke$/, "invokes"],
  [/^Net::SSLeay(?:#(?:try_\w+|connect|accept|read|write|shutdown)|::SSL_CTX#use_\w+_file)$/, "callsBack"],
  [/^Native(?:::\w+)*#/, "reflects"],
  [/^Native::Compiler#compile/, "compiles"],
  [/^(?:Array#equals_\w+_address|Fn#(?:object_to_\w+|to_address|dump_object_internal|set_no_\w+|set_pointer))$/, "seesIdentity"],
  [/^Fn#build_exception_message$/, "readsTraces"],
  [/^Sys::Process#fork$/, "forks"],
];

export function traitsOf(method: MethodDef): Trait[] {
  if (!method.isNative || !method.owner.origin.library) return [];
  const name = absoluteName(method);
  return TRAITS.filter(([pattern]) => pattern.test(name)).map(([, trait]) => trait);
}
