import { deepStrictEqual } from "node:assert";
import { GCProfiler, getHeapStatistics } from "node:v8";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median time of each contender in milliseconds, or its error if it fails outright. They take
 * turns, in an order that rotates, and each must give the same answer as the first.
 */
export async function race(
  contenders,
  { rounds = 21, warmUp = 3, answer = (result) => result } = {},
) {
  const names = Object.keys(contenders);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  const failures = {};

  for (let round = 0; round < warmUp + rounds; round++) {
    const answers = {};
    for (const turn of names.keys()) {
      const name = names[(turn + round) % names.length];
      if (failures[name]) continue;
      const start = performance.now();
      try {
        const result = await contenders[name](round);
        if (round >= warmUp) times[name].push(performance.now() - start);
        if (round < warmUp) answers[name] = answer(result);
      } catch (error) {
        if (name === names[0]) throw error;
        failures[name] = new Error(error.code ?? error.message.trim().split("\n").at(-1));
      }
    }
    for (const [name, given] of Object.entries(answers)) {
      deepStrictEqual(given, answers[names[0]], `${name} and ${names[0]} disagree`);
    }
  }
  return Object.fromEntries(names.map((name) => [name, failures[name] ?? median(times[name])]));
}

/** Bytes that some work allocates on the heap, whether or not they are collected meanwhile. */
export async function allocated(work) {
  const profiler = new GCProfiler();
  const before = getHeapStatistics().used_heap_size;
  profiler.start();
  await work();
  const collected = profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) =>
        beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    );
  return getHeapStatistics().used_heap_size - before + collected.reduce((a, b) => a + b, 0);
}

/** The name and time of the fastest that worked. */
export function fastest(times) {
  const [best] = Object.entries(times)
    .filter(([, time]) => typeof time === "number")
    .sort(([, a], [, b]) => a - b);
  return best ?? Object.entries(times)[0];
}

export const range = (length, make) => Array.from({ length }, (_, at) => make(at));
