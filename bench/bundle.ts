import { BUDGET, bundlers, entries, gzipped } from "./support/bundle-size.ts";

export default async function* bundle() {
  for (const [name, entry] of await entries()) {
    for (const [on, build] of Object.entries(bundlers)) {
      const ours = gzipped(await build(entry));
      const work = `Browser cost of ${name}`;
      yield {
        work,
        on,
        beside: "the budget of 3,000 bytes",
        ours,
        theirs: BUDGET,
        unit: "B",
        atMost: 1,
        isHeadline: true,
      };
    }
  }
}
