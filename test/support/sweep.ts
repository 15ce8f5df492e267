import fc from "fast-check";

/** `npm test` runs a seeded sample of each long sweep. With FULL_SWEEP set, as in CI, it runs all. */
export const isFullSweep = Boolean(process.env.FULL_SWEEP);

export function sweep(items, count, seed = 1) {
  if (isFullSweep) return items;
  const [sample] = fc.sample(fc.subarray(items, { minLength: count, maxLength: count }), {
    seed,
    numRuns: 1,
  });
  return sample;
}
