import type { Ref, SpvmObject } from "#runtime";
import { Channel, type ChannelObject, takeReceived } from "../../../scheduler/channel";
import { park } from "../../../scheduler/scheduler";

export function open(self: ChannelObject, capacity: number): void {
  self.pointer = new Channel(capacity, self.$buffer);
}

export function read$start(self: ChannelObject): boolean {
  return self.pointer.read();
}

export function read$finish(_self: ChannelObject, okRef: Ref | null = null): SpvmObject | null {
  return takeReceived(okRef);
}

export function read(self: ChannelObject, okRef: Ref | null): SpvmObject | null {
  if (self.pointer.read()) park();
  return takeReceived(okRef);
}

export function write$start(self: ChannelObject, value: SpvmObject | null): boolean {
  return self.pointer.write(value);
}

export function write(self: ChannelObject, value: SpvmObject | null): void {
  if (self.pointer.write(value)) park();
}

export function close(self: ChannelObject): void {
  self.pointer.close();
}

export function cap(self: ChannelObject): number {
  return self.pointer.capacity;
}

export function len(self: ChannelObject): number {
  return self.pointer.visibleLength;
}
