import type { DmmfField } from "../../generator/dmmf.ts";

/** What a column can hold that is gone once Prisma has read it. */
export function lossOf({ type, nativeType }: DmmfField, provider: string) {
  const [native = "", [digits] = []] = nativeType ?? [];
  if (type === "Float" && provider === "mysql" && native === "Float") {
    return { what: "is a 4-byte float, which is rounded when read", fix: "Make it @db.Double" };
  }
  if (type !== "DateTime" || native === "Date" || native === "SmallDateTime") return undefined;
  if (native === "Timetz") {
    return { what: "holds a time zone, which a Date drops", fix: "Make it @db.Time(3)" };
  }
  const what = "can hold time finer than the milliseconds of a Date";
  if (provider === "sqlserver") return { what, fix: "Write only whole milliseconds to it" };
  // Prisma's own default is 3 digits. With a bare attribute the database's default applies.
  const precision = Number(digits ?? (native && provider !== "mysql" ? 6 : 0));
  return precision > 3 ? { what, fix: `Make it @db.${native}(3)` } : undefined;
}
