import { present } from "../../core/errors.ts";
import type { DmmfModel } from "../../generator/dmmf.ts";
import type { Warning } from "../../model/describe-keys.ts";
import type { ModelDescription } from "../../model/schema-description.ts";
import { columnOf } from "../../model/schema.ts";
import type { DataModel } from "../project/data-model.ts";
import type { Finding } from "./finding.ts";
import { lossOf } from "./precision.ts";

/** What the schema alone shows. A fault in a key that is not the identity is only a warning. */
export function keyFindings({ datamodel, description, warnings }: DataModel): Finding[] {
  return datamodel.models.flatMap((model) => {
    const described = present(description.models[model.name]);
    return [
      ...warnings
        .filter((warning) => warning.model === model.name)
        .map((warning) => missingKey(warning, described)),
      ...Object.keys(described.keys).flatMap((key) =>
        impreciseParts(model, described, key, description.provider),
      ),
      ...nullableParts(model.name, described),
    ];
  });
}

function missingKey(warning: Warning, { identity }: ModelDescription): Finding {
  if (identity) return { level: "warning", code: "unsupported-key", ...warning };
  const fix = `${warning.fix} If it needs none, pass --ignore ${warning.model}.`;
  return { level: "error", code: "no-identity", ...warning, fix };
}

function impreciseParts(
  { name: model, fields }: DmmfModel,
  { identity, keys }: ModelDescription,
  key: string,
  provider: string,
): Finding[] {
  return fields
    .filter((field) => keys[key]?.includes(field.name))
    .flatMap((field) => {
      const loss = lossOf(field, provider);
      if (!loss) return [];
      return {
        level: key === identity?.key ? "error" : "warning",
        code: "imprecise-key",
        model,
        key,
        problem: `"${field.name}" in the key ${key} ${loss.what}, so two rows may be read with one key.`,
        fix: `${loss.fix}, or use another key with /// @identity([…]).`,
      };
    });
}

/** In any other key, as in `stripeId String? @unique`, a null only means that the row has no such key. */
function nullableParts(model: string, described: ModelDescription): Finding[] {
  if (!described.identity) return [];
  const { key, fields } = described.identity;
  const nullable = fields.filter((field) => columnOf(described, field).nullable);
  if (!nullable.length) return [];
  const list = nullable.map((field) => `"${field}"`).join(" and ");
  return [
    {
      level: "warning",
      code: "nullable-key",
      model,
      key,
      problem: `${list} in the key ${key} can be null, and SQL lets such keys repeat. Looking one up then throws AmbiguousKeyError.`,
      fix: `Make ${list} required, or use another key with /// @identity([…]).`,
    },
  ];
}
