import { range } from "./measure.ts";

/** 500 models, each with a string-and-date key, another unique key and a relation to one owner. */
export const LARGE_SCHEMA = range(500, (n) => {
  const isOwner = n % 10 === 0;
  const relation = isOwner
    ? range(9, (at) => `items${at} Model${n + at + 1}[]`).join("\n")
    : `ownerId Int\n owner Model${n - (n % 10)} @relation(fields: [ownerId], references: [id])`;
  return `model Model${n} {
    source String
    date DateTime @db.Date
    title String
    note String?
    createdAt DateTime @default(now())
    ${n === 1 ? "" : "id Int @unique"}
    ${relation}
    @@id([source, date])
  }`;
}).join("\n");
