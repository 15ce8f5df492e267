import { own } from "../core/fields.ts";
import type { Annotation } from "../model/describe-keys.ts";

const ANNOTATION_OPTIONS: Readonly<Record<string, (value: unknown) => boolean>> = {
  delimiter: (value) => value === "-" || value === "_",
  domName: (value) => typeof value === "string" && /^[a-z]\w*$/i.test(value),
  reserved: (value) => Array.isArray(value) && value.every((word) => typeof word === "string"),
  maxLength: (value) => Number.isSafeInteger(value) && Number(value) > 0,
};

const USAGE =
  'Write it once, as /// @identity([a, b]), with any of delimiter: "-", domName: "a_name", reserved: ["word"] and maxLength: 100 after the list';

/** Reads `@identity([a, b], delimiter: "-")` from a model's comment. Returns the problem as text. */
export function readAnnotation(documentation = ""): Annotation | string {
  // In prose, the word is neither first on its line nor followed by a bracket.
  const mentions = documentation.match(/^\s*@+identity\b|@identity\s*[([]/gim) ?? [];
  if (!mentions.length) return { options: {} };

  const [, inside] = /(?<!@)@identity\s*\(([^)]*)\)/.exec(documentation) ?? [];
  if (!inside?.trim() || mentions.length > 1) return `its @identity can't be read. ${USAGE}`;

  const [, list, rest = ""] = /^\s*(?:\[([^\]]*)\]\s*,?)?(.*)$/s.exec(inside) ?? [];
  const options = parseOptions(rest);
  if (!options) return `its @identity can't be read. ${USAGE}`;
  const wrong = wrongOptionIn(options);
  if (wrong) return `its @identity has a wrong option, "${wrong}". ${USAGE}`;

  const fields = list?.match(/[^\s,"']+/g) ?? [];
  return list === undefined ? { options } : { fields, options };
}

/** The first that is no option of an identity, or that has a wrong value. */
export function wrongOptionIn(options: object): string | undefined {
  return Object.entries(options).find(
    ([name, value]) => !own(ANNOTATION_OPTIONS, name)?.(value),
  )?.[0];
}

export const marksObjectId = (documentation = "") => /(^|\s)@objectId\b/i.test(documentation);

function parseOptions(text: string): object | null {
  const quoted = text.replace(/("[^"]*")|(\w+)\s*:/g, (whole, _string?: string, name?: string) =>
    name ? `"${name}":` : whole,
  );
  try {
    return JSON.parse(`{${quoted.replace(/,\s*$/, "")}}`);
  } catch {
    return null;
  }
}
