import { schemaFor } from "./schema.ts";

/** For a model whose key has several fields. The tests' clients omit it. */
const OBJECT_ID = 'oid String @id @default(auto()) @map("_id") @db.ObjectId';

const OWN_MODELS = `
model Author {
  id     String  @id @default(auto()) @map("_id") @db.ObjectId
  name   String  @default("")
  essays Essay[]
}

/// @identity([authorId, slug])
model Essay {
  id       String @id @default(auto()) @map("_id") @db.ObjectId
  authorId String @db.ObjectId
  slug     String
  author   Author @relation(fields: [authorId], references: [id])
  @@unique([authorId, slug])
}

model Counter {
  id    Int @id @map("_id")
  value Int @default(0)
}`;

/** The test schema for MongoDB, which has no views, Decimal or composite primary keys. */
export function mongodbSchema() {
  const models = schemaFor("sqlite")
    .replace(/^(view \w+|model Invite) \{.*?^\}/gms, "")
    .replaceAll("Decimal", "Float")
    .replace(/"tree", fields.*NoAction/, "$&, onUpdate: NoAction")
    .replace(
      /((?:\/\/\/ @identity.*\n)?)model (\w+) \{([^]*?)^\}/gm,
      (_, annotation, name, body) => {
        const key = /@@id\((.*)\)/.exec(body)?.[1];
        if (/ @id\b/.test(body))
          return `${annotation}model ${name} {${body.replace(/ @id\b/, '$& @map("_id")')}}`;
        const named = annotation || (key ? `/// @identity(${key})\n` : "");
        return `${named}model ${name} {${body.replace("@@id", "@@unique")}  ${OBJECT_ID}\n}`;
      },
    );
  return models + OWN_MODELS;
}

/** The global `omit` under which rows look as they do in SQL. */
export function withoutObjectIds(Prisma) {
  const added = Object.keys(Prisma.ModelName).filter(
    (name) => Prisma[`${name}ScalarFieldEnum`].oid,
  );
  return Object.fromEntries(
    added.map((name) => [name[0].toLowerCase() + name.slice(1), { oid: true }]),
  );
}
