// ALPN's list of protocols as byte text: each name follows a byte that gives its length.
import { fail } from "#runtime";
import { quoted } from "../checks";

export function protocolsIn(list: string): string[] {
  const protocols: string[] = [];
  for (let start = 0; start < list.length; ) {
    const end = start + 1 + list.charCodeAt(start);
    if (end === start + 1 || end > list.length) fail(`${quoted(list)} is not a list of protocols: the length at offset ${start} is wrong`);
    protocols.push(list.slice(start + 1, end));
    start = end;
  }
  return protocols;
}

/** Where the name starts in the list, or -1. */
export function offsetOfProtocol(list: string, protocol: string): number {
  return protocolsIn(list).includes(protocol) ? list.indexOf(protocol) : -1;
}
