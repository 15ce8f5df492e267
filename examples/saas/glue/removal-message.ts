import { Membership } from "@/generated/identities";

interface Removal {
  readonly data: { readonly removed: string[]; readonly kept: string[] };
  /** The params of those who were gone already. */
  readonly skipped: readonly string[];
}

/** Says how things stand now, which is true whether this click, the last or someone else did it. */
export function removalMessage({ data: { removed, kept }, skipped }: Removal) {
  const gone = [
    ...removed,
    ...skipped.flatMap((param) => Membership.fromParam(param)?.userId ?? []),
  ];
  const sentences = [
    gone.length > 0 && `No longer in this org: ${gone.join(", ")}.`,
    kept.length > 0 && `Owners can't be removed: ${kept.join(", ")}.`,
  ];
  return sentences.filter(Boolean).join(" ") || "Tick the members to remove.";
}
