import { present } from "../../core/errors.ts";
import { suggestsSecret } from "../../core/secret-names.ts";
import type { ModelDescription } from "../../model/schema-description.ts";
import { columnOf } from "../../model/schema.ts";
import { CommandError } from "../command.ts";

/**
 * The unique key that `asked` names: by Prisma's name for it, or by its fields with commas between.
 * Those that the parent supplies may be left out, so `slug` can mean `orgId_slug`.
 */
export function keyNamed(
  name: string,
  model: ModelDescription,
  asked: string,
  supplied: readonly string[] = [],
): string {
  const inUrl = (fields: readonly string[]) =>
    fields
      .filter((field) => !supplied.includes(field))
      .toSorted()
      .join();
  const wanted = inUrl(asked.split(",").map((field) => field.trim()));
  const keys = Object.entries(model.keys);
  const found =
    keys.find(([key]) => key === asked) ?? keys.find(([, fields]) => inUrl(fields) === wanted);
  if (!found) {
    throw new CommandError(
      `${name} has no unique key "${asked}". It has: ${Object.keys(model.keys).join(", ")}.`,
    );
  }
  const [key, fields] = found;
  const nullable = fields.find((field) => columnOf(model, field).nullable);
  if (nullable && key !== model.identity?.key) {
    throw new CommandError(
      `${name}.${nullable} may be null, and such a row would have no URL. Choose a key of required fields.`,
    );
  }
  return key;
}

/** A parent's key, judged by its folder: `[orgId]` is the id, and `[org]` a slug if it has one. */
export function keyForSegment(model: ModelDescription, segment: string): string {
  const alone = Object.entries(model.keys).flatMap(([key, [field, other]]) =>
    field && !other && !columnOf(model, field).nullable ? [{ key, field }] : [],
  );
  const found =
    alone.find(({ field }) => segment.toLowerCase().endsWith(field.toLowerCase())) ??
    alone.find(({ field }) => ["slug", "handle", "username"].includes(field));
  return found?.key ?? present(model.identity).key;
}

/** The identity of a key, as the scaffold's code spells it. */
export function identityCode(identity: string, model: ModelDescription, key: string): string {
  return key === model.identity?.key ? identity : `${identity}.by.${key}`;
}

/** A key goes into links, ids and forms, where everyone who sees a row could read it. */
export function refuseSecretKey(name: string, fields: readonly string[], remedy: string): void {
  const secret = fields.find(suggestsSecret);
  if (secret)
    throw new CommandError(
      `the pages would show ${name}.${secret}, which looks like a secret. ${remedy}`,
    );
}
