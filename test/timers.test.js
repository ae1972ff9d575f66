import fc from "fast-check";
import { expect, test } from "vitest";
import { clearTimer, fireTimers, setTimer, timers } from "../runtime/scheduler/timers.ts";

test("timers fire by time and then in the order set, whichever were cleared", () => {
  fc.assert(fc.property(fc.array(fc.record({ time: fc.nat(20), isCleared: fc.boolean() }), { size: "medium" }), (plans) => {
    const fired = [];
    const set = plans.map(({ time }, index) => setTimer(time, () => fired.push(index)));
    for (const [index, { isCleared }] of plans.entries()) if (isCleared) clearTimer(set[index]);
    const kept = [...plans.keys()].filter((index) => !plans[index].isCleared).sort((a, b) => plans[a].time - plans[b].time);
    fireTimers(10);
    expect(fired).toEqual(kept.filter((index) => plans[index].time <= 10));
    fireTimers(20);
    expect(fired).toEqual(kept);
    expect(timers).toEqual([]);
  }), { seed: 1 });
});
