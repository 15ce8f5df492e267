import { present } from "../../core/errors.ts";
import type { ModelDescription, SchemaDescription } from "../../model/schema-description.ts";
import { canPageBy, columnOf } from "../../model/schema.ts";
import { earlierScaffold } from "./earlier.ts";
import { titleOf, type FormField } from "./form-fields.ts";
import { refuseSecretKey } from "./keys.ts";
import { scaffoldNamesOf } from "./names.ts";
import type { ScaffoldParent } from "./parent.ts";

interface Referring {
  readonly schema: SchemaDescription;
  readonly model: ModelDescription;
  readonly parent: ScaffoldParent | undefined;
  readonly fields: readonly FormField[];
  readonly app: string;
  readonly suffix: string;
}

/** The other models that a form's foreign keys name. Each needs a rule, which says what the user may choose. */
export function referencesOf({ schema, model, parent, fields, app, suffix }: Referring) {
  const supplied = Object.entries(parent?.foreignKey ?? {});
  const parentFieldFor = (column: string) => supplied.find(([, ours]) => ours === column)?.[0];
  const isTyped = (column: string) => fields.some((one) => one.name === column && one.isTyped);

  return Object.entries(model.relations).flatMap(([relation, { model: name, foreignKey = {} }]) => {
    const pairs = Object.entries(foreignKey);
    const isSet = pairs.some(([, ours]) => isTyped(ours) || parentFieldFor(ours));
    if (!isSet || relation === parent?.relation) return [];
    const other = present(schema.models[name]);
    const names = scaffoldNamesOf(name, suffix);
    const [picked, another] = pairs.filter(([, ours]) => !parentFieldFor(ours));
    const canList = other.identity?.fields.every((field) => canPageBy(columnOf(other, field)));
    const isPlain =
      picked && ["string", "uuid", "int", "bigint"].includes(columnOf(other, picked[0]).kind);
    if (picked) refuseSecretKey(name, [picked[0]], `Take ${picked[1]} out of --fields.`);

    /** A select fits where the user picks one column, and the parent gives any others. */
    const choice = isPlain &&
      !another &&
      canList && {
        field: picked[1],
        value: picked[0],
        title: titleOf(other),
        /** The other model's fields, and the columns of this one that they must equal. */
        sharing: pairs
          .filter((pair) => pair !== picked)
          .map(([theirs, ours]) => ({ theirs, ours, ofParent: present(parentFieldFor(ours)) })),
      };
    return { relation, names, choice, scaffold: earlierScaffold(app, names) };
  });
}
