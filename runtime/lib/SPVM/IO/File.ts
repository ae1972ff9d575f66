import { fail, type Instance, Str } from "#runtime";
import { type StreamObject, streamOf } from "../../os/streams";

interface File extends Instance {
  $FileStream: StreamObject | null;
  $InputLineNumber: number;
}

function nextLine(self: File): string | null {
  const line = streamOf(self.$FileStream ?? fail("cannot read from an IO::File that is not open")).readLine();
  if (line !== null) self.$InputLineNumber++;
  return line;
}

export function getline(self: File): Str | null {
  const line = nextLine(self);
  return line === null ? null : new Str(line);
}

export function getlines(self: File): Str {
  const lines: string[] = [];
  for (let line = nextLine(self); line !== null; line = nextLine(self)) lines.push(line);
  return new Str(lines.join(""));
}
