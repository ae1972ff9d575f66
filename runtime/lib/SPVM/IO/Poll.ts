import { type Instance, INT_ARRAY, type NumberArray, numberArrayOf } from "#runtime";
import { notNegative } from "../../support/checks";
import { type Polled, pollAll } from "../../support/poll-call";

interface Poll extends Instance {
  pointer: PollSet | null;
}

/** A descriptor that is added takes the place of the last that was removed, which gives the reference's order. */
interface PollSet {
  places: (Polled | null)[];
  placeOf: Map<number, number>;
  freePlaces: number[];
}

function setOf(self: Poll): PollSet {
  return (self.pointer ??= { places: [], placeOf: new Map(), freePlaces: [] });
}

function watched(self: Poll): Polled[] {
  return setOf(self).places.filter((entry) => entry !== null);
}

function find(self: Poll, fd: number): Polled | null {
  const { places, placeOf } = setOf(self);
  const place = placeOf.get(notNegative(fd, "$fd"));
  return place === undefined ? null : places[place];
}

export function fds(self: Poll): NumberArray {
  return numberArrayOf(INT_ARRAY, watched(self).map(({ fd }) => fd));
}

export function mask(self: Poll, fd: number): number {
  return find(self, fd)?.wanted ?? 0;
}

export function set_mask(self: Poll, fd: number, wanted: number): void {
  const { places, placeOf, freePlaces } = setOf(self);
  const entry = find(self, fd);
  if (entry === null && wanted === 0) return;
  const place = placeOf.get(fd) ?? freePlaces.pop() ?? places.length;
  places[place] = wanted === 0 ? null : { fd, wanted, found: entry?.found ?? 0 };
  if (wanted !== 0) placeOf.set(fd, place);
  else if (placeOf.delete(fd)) freePlaces.push(place);
}

export function poll(self: Poll, timeout: number): number {
  return pollAll(watched(self), timeout);
}

export function events(self: Poll, fd: number): number {
  return find(self, fd)?.found ?? 0;
}
