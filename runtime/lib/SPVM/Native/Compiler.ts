import { readFileSync } from "node:fs";
import {
  type BasicType, type CompileResult, currentRuntime, encodeUtf8, fail, type ObjectArray, objectArrayOf, type Runtime,
  type RuntimeCompiler, Str, STRING_ARRAY, textOrNull,
} from "#runtime";
import {
  type ClassFile, defined, type Handle, handleOf, relativeFile, searchDirectoryOf, toClassFolder, toSearchDirectory,
} from "../../support/reflection";

type Compiler = Handle<RuntimeCompiler>;

/** What all the Native::Compiler objects of one compiler share. Its strings are byte text. */
interface Notes {
  startFile: string | null;
  startLine: number;
  errors: string[];
  /** The sources that were compiled from strings, by class name. */
  sources: Map<string, string>;
  classFiles: Map<string, ClassFile>;
}

const notesByRuntime = new WeakMap<Runtime, Notes>();

function notesOf({ pointer: { runtime } }: Compiler): Notes {
  const notes = notesByRuntime.get(runtime) ?? { startFile: null, startLine: -1, errors: [], sources: new Map(), classFiles: new Map() };
  notesByRuntime.set(runtime, notes);
  return notes;
}

function create(): Compiler {
  const compiler = currentRuntime().host.newCompiler?.() ?? fail("this program was built without the compiler", "Error::NotSupported");
  return handleOf("Native::Compiler", compiler);
}
export { create as new };

function requester({ startFile, startLine }: Notes): string[] {
  return startFile === null ? [] : [`note: compiled for ${startFile}${startLine < 0 ? "" : ` line ${startLine}`}`];
}

function runCompilation(compiler: Compiler, compilation: () => CompileResult): string {
  const { runtime } = compiler.pointer;
  const known = runtime.initOrder.length;
  const { className, errors } = compilation();
  const notes = notesOf(compiler);
  notes.errors = errors.map(encodeUtf8);
  if (className === undefined) fail([...notes.errors.map((error) => error.trimEnd()), ...requester(notes)].join("\n"), "Error::Compile");
  // Another runtime is not running yet: its owner starts it with Native::API.
  if (runtime === currentRuntime()) for (const type of runtime.initOrder.slice(known)) type.methods.get("INIT")?.();
  return className;
}

export function compile(compiler: Compiler, className: Str | null): void {
  const name = defined(className, "the name of a class").toUnicode();
  runCompilation(compiler, () => compiler.pointer.compileClass(name));
}

export function compile_anon_class(compiler: Compiler, source: Str | null): Str {
  const text = defined(source, "the source to compile").toText();
  const className = runCompilation(compiler, () => compiler.pointer.compileSource(text));
  notesOf(compiler).sources.set(className, text);
  return new Str(className);
}

export function get_error_messages(compiler: Compiler): ObjectArray<Str> {
  return objectArrayOf(STRING_ARRAY, notesOf(compiler).errors.map((error) => new Str(error)));
}

export function get_runtime({ pointer }: Compiler): Handle<Runtime> {
  return handleOf("Native::Runtime", pointer.runtime);
}

function readSource(path: string | undefined): string | null {
  try {
    return path === undefined ? null : readFileSync(path, "latin1");
  } catch {
    return null;
  }
}

function describeClassFile(type: BasicType, content: string | null): ClassFile {
  const [file, directory, relative] = [type.info?.file, searchDirectoryOf(type), relativeFile(type)]
    .map((path) => (path === undefined ? null : encodeUtf8(path)));
  return { className: type.name, file, directory, relativeFile: relative, content, contentLength: content?.length ?? 0 };
}

export function get_class_file(compiler: Compiler, className: Str | null): Handle<ClassFile> | null {
  const type = compiler.pointer.runtime.findBasicType(defined(className, "the name of a class").toText());
  if (!type?.info) return null;
  const { classFiles, sources } = notesOf(compiler);
  const classFile = classFiles.get(type.name) ?? describeClassFile(type, sources.get(type.name) ?? readSource(type.info.path));
  classFiles.set(type.name, classFile);
  return handleOf("Native::ClassFile", classFile);
}

export function set_start_file(compiler: Compiler, file: Str | null): void {
  notesOf(compiler).startFile = textOrNull(file);
}

export function set_start_line(compiler: Compiler, line: number): void {
  notesOf(compiler).startLine = line;
}

export function get_class_search_dirs_length({ pointer }: Compiler): number {
  return pointer.searchDirectories.length;
}

export function get_class_search_dir({ pointer: { searchDirectories: directories } }: Compiler, index: number): Str {
  const folder = directories[index] ?? fail(`there is no search directory at index ${index}: there are ${directories.length}`);
  return Str.fromUnicode(toSearchDirectory(folder));
}

export function add_class_search_dir({ pointer }: Compiler, directory: Str | null): void {
  pointer.searchDirectories.push(toClassFolder(defined(directory, "a search directory").toUnicode()));
}

export function prepend_class_search_dir({ pointer }: Compiler, directory: Str | null): void {
  pointer.searchDirectories.unshift(toClassFolder(defined(directory, "a search directory").toUnicode()));
}

export function clear_class_search_dirs({ pointer }: Compiler): void {
  pointer.searchDirectories.length = 0;
}
