import { readPiece } from "../../core/codec.ts";
import { toDomText } from "../../core/dom-id.ts";
import { present } from "../../core/errors.ts";
import { escapeText } from "../../core/escape.ts";
import { spelled, type Part } from "../../core/part.ts";
import type { Table } from "../../store/table/table.ts";
import type { Finding } from "./finding.ts";

/** If two kinds have any spelling in common, one of these is among them. */
const SPELLINGS = [
  "1",
  "true",
  "10",
  "100000",
  "2024-01-01",
  "1".padEnd(24, "0"),
  "00000000-0000-0000-0000-000000000000",
  "~null",
];

/** Pairs of models that can give one DOM id. Names that only look alike are not reported. */
export function domCollisions(tables: readonly Table[]): Finding[] {
  const identities = tables.map((table) => table.uniqueKey().identity);
  return identities.flatMap((short, shortAt) =>
    identities.flatMap((long, longAt): Finding[] => {
      const { domName } = long.options;
      const finding = {
        code: "dom-collision",
        model: long.name,
        fix: `Give ${long.name} a name of its own: /// @identity(domName: "another_name").`,
      } as const;
      if (domName === short.options.domName) {
        const problem = `${short.name} and ${long.name} share the DOM name "${domName}", which also starts their cache tags and global params.`;
        return shortAt < longAt ? [{ level: "error", ...finding, problem }] : [];
      }
      if (!domName.startsWith(`${short.options.domName}_`)) return [];

      // The longer name's extra words must pass for the first parts of the other's key.
      const words = domName.split("_").length - short.options.domName.split("_").length;
      const rest = Object.values(short.parts).slice(words);
      if (rest.length !== long.fields.length) return [];
      const shared = Object.values(long.parts).map((part, at) =>
        sharedSpelling(part, present(rest[at])),
      );
      const id = toDomText([domName, ...shared].join("_"));
      if (!short.fromDomId(id) || !long.fromDomId(id)) return [];
      const problem = `${short.name} and ${long.name} can give the same DOM id, such as "${id}".`;
      return [{ level: "warning", ...finding, problem }];
    }),
  );
}

function sharedSpelling(one: Part, other: Part): string | undefined {
  const parts = [spelled(one), spelled(other)];
  const members = parts.flatMap((part) =>
    (part.values ?? []).map((value) => escapeText(value, "_")),
  );
  return [...SPELLINGS, ...members].find((text) =>
    parts.every((part) => readPiece({ part, escapes: "_" }, text) !== undefined),
  );
}
