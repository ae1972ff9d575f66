import { Str, textOrNull } from "#runtime";
import type { ClassFile, Handle } from "../../support/reflection";

function getter(key: Exclude<keyof ClassFile, "contentLength">): (handle: Handle<ClassFile>) => Str | null {
  return ({ pointer: { [key]: text } }) => (text === null ? null : new Str(text));
}

function setter(key: Exclude<keyof ClassFile, "contentLength">): (handle: Handle<ClassFile>, text: Str | null) => void {
  return ({ pointer }, text) => {
    pointer[key] = textOrNull(text);
  };
}

export const get_class_name = getter("className");
export const get_file = getter("file");
export const set_file = setter("file");
export const get_dir = getter("directory");
export const set_dir = setter("directory");
export const get_rel_file = getter("relativeFile");
export const set_rel_file = setter("relativeFile");
export const get_content = getter("content");
export const set_content = setter("content");

export function get_content_length({ pointer }: Handle<ClassFile>): number {
  return pointer.contentLength;
}

export function set_content_length({ pointer }: Handle<ClassFile>, length: number): void {
  pointer.contentLength = length;
}
