import * as rules from "to-param/attributes";
import { z } from "zod";
import { race, range } from "./support/measure.ts";

const { attributes, keep, remove, strip, truncate, upcase } = rules;
const { parse } = attributes({ normalize: { sku: [strip, upcase] } });

function parsing(count, compact) {
  const form = new FormData();
  for (const at of range(count, (n) => n)) {
    form.append(`items[${at}].name`, "a");
    form.append("sku", "a");
  }
  // Both sizes must read every field.
  return async () => (await parse(form, z.never(), { compact })).values.sku.length / count;
}

const PLAIN =
  "capitalize dasherize downcase nfc nullify squeeze squish strip stripInvisible titleize upcase";
const NORMALIZERS = [
  ...PLAIN.split(" ").map((name) => rules[name]),
  keep(/\d/),
  remove(/a+b/),
  truncate(80),
];

/** Texts that make a careless pattern quadratic. */
function cleaning(length) {
  const half = length / 2;
  const texts = [`x${" ".repeat(length)}x`, "a".repeat(half) + "b".repeat(half), "👩".repeat(half)];
  // Both sizes must have the same texts shortened.
  return () =>
    NORMALIZERS.map((normalizer) => texts.map((text) => normalizer(text).length < text.length));
}

/** Ten times the input. Quadratic work would take a hundred times as long. */
export default async function* input() {
  for (const [work, make, size] of [
    ["`parse` a form of 100,000 fields", (count) => parsing(count, false), 50_000],
    ["The same with `compact`", (count) => parsing(count, true), 50_000],
    ["Every normaliser on a megabyte", cleaning, 1_000_000],
  ]) {
    const times = await race({ ours: make(size), theirs: make(size / 10) }, { rounds: 9 });
    yield { work, beside: "a tenth of it", ...times, atMost: 20 };
  }
}
