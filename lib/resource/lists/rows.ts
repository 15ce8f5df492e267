import { describe, invalidPart } from "../../core/errors.ts";
import { asFields, pickFields, type Fields } from "../../core/fields.ts";
import { checkedSource } from "../../core/identity.ts";
import { parentOfRow } from "../../routes/nest.ts";
import type { Address } from "../../routes/params.ts";
import type { Plan } from "../../routes/plan.ts";
import type { Binding } from "../binding.ts";

// Lists that the app asks for itself, and that read no URL.

const NOWHERE: Address = { key: {}, parents: [] };

/** Every row that the rule allows, up to a limit. */
export async function all(
  binding: Binding,
  { limit = 1000, sort, params, ...options }: Fields = {},
) {
  const page = await binding.door.list(
    {
      address: NOWHERE,
      sort: checkedSort(binding, sort),
      cursor: {},
      options: { ...options, take: limit },
    },
    await binding.contextFor(asFields(params), "read"),
  );
  if (!page?.next) return page?.rows ?? [];
  throw new RangeError(
    `${binding.identity.name}: all() found more than ${describe(limit)} rows. Narrow it with \`where\`, raise its \`limit\`, or page with list().`,
  );
}

/** The same rows with no limit, some at a time. The viewer is asked at once, so the rows can go into a stream that outlasts the request. */
export function allInBatches(
  binding: Binding,
  { size = 500, sort, params, ...options }: Fields = {},
) {
  const request = {
    address: NOWHERE,
    sort: checkedSort(binding, sort),
    options: { ...options, take: size },
  };
  const opening = binding
    .contextFor(asFields(params), "read")
    .then((context) => binding.door.batches(request, context));
  // A failure is thrown to whoever reads the first batch.
  opening.catch(() => {});
  return (async function* () {
    yield* (await opening) ?? [];
  })();
}

/** The rows before and after one, in the list that its own URL is under. */
export async function neighbours(
  binding: Binding,
  row: Fields,
  { sort, params, ...options }: Fields = {},
) {
  const { identity, plan } = binding.pages;
  checkedSource(identity.name, identity.fields, row);
  return binding.door.neighbours(
    row,
    {
      address: plan ? listAddressOf(plan, row) : NOWHERE,
      sort: checkedSort(binding, sort),
      options,
    },
    await binding.contextFor(asFields(params), "read"),
  );
}

/** What the segments before the row's last one say. A foreign key stands for all the parents. */
function listAddressOf(plan: Plan, row: Fields): Address {
  function keyIn(source: Fields, fields: readonly string[]): Fields {
    const missing = fields.find((field) => source[field] === undefined);
    if (missing) throw invalidPart(plan.identity.name, missing, undefined, "");
    return pickFields(source, fields);
  }
  function parentsOf({ parent }: Plan, source: Fields): Fields[] {
    if (!parent) return [];
    const [above, held] = [parentOfRow(parent, source), Object.values(parent.fields)];
    if (held.length && held.every((field) => above[field] != null))
      return [pickFields(above, held)];
    return [keyIn(above, Object.keys(parent.plan.urlParts)), ...parentsOf(parent.plan, above)];
  }
  const earlier = plan.ownSegments.filter(({ isOutside }) => !isOutside).slice(0, -1);
  return {
    key: keyIn(
      row,
      earlier.flatMap(({ fields }) => fields),
    ),
    parents: parentsOf(plan, row),
  };
}

function checkedSort({ identity, door: { sorts } }: Binding, given: unknown): string | undefined {
  const sort = given === undefined ? sorts[0] : sorts.find((name) => name === given);
  if (sort !== undefined || given === undefined) return sort;
  throw new TypeError(
    `${identity.name}: the sort is ${describe(given)}. The finder's \`sorts\` are: ${sorts.join(", ") || "none"}.`,
  );
}
