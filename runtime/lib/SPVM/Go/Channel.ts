import type { SpvmObject } from "#runtime";
import { Channel, type ChannelObject } from "../../../scheduler/channel";

export function open(self: ChannelObject, capacity: number): void {
  self.pointer = new Channel(capacity, self.$buffer);
}

export function start_read(self: ChannelObject): number {
  return self.pointer.read() ? 1 : 0;
}

export function start_write(self: ChannelObject, value: SpvmObject | null): number {
  return self.pointer.write(value) ? 1 : 0;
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
