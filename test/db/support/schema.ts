export const PROJECT_TABLE = "projects_with_a_name_so_long_that_their_index_names_are_cut";

/** The test schema, in each provider's own terms. */
export function schemaFor(provider) {
  const on = (choices, otherwise = "") => choices[provider] ?? otherwise;
  const status = on({ sqlserver: "String" }, "Status");
  const date = on({ sqlite: "" }, "@db.Date");
  const decimal = on({ sqlite: "" }, "@db.Decimal(30, 10)");
  const uuid = on({
    postgresql: "@db.Uuid",
    cockroachdb: "@db.Uuid",
    sqlserver: "@db.UniqueIdentifier",
  });
  const microseconds = on({ postgresql: "@db.Timestamptz(6)", mysql: "@db.DateTime(6)" });
  const noCascade = on({ sqlserver: ", onUpdate: NoAction" });

  return `
${on({ sqlserver: "" }, 'enum Status {\n OPEN\n DONE @map("zz_done")\n BLOCKED\n}')}

model Store {
  id       Int       @id
  name     String    @default("")
  products Product[]
}

model Product {
  storeId    Int
  sku        String
  barcode    String? @unique
  categoryId Int     @default(1)
  title      String? ${on({ postgresql: "@db.VarChar(12)", mysql: "@db.VarChar(12)" })}
  stock      Int     @default(0)
  ${on({ sqlserver: "" }, "meta Json?")}
  store      Store   @relation(fields: [storeId], references: [id])
  lines      Line[]
  @@id([storeId, sku])
}

model Line {
  storeId  Int
  order    Int
  position Int
  sku      String?
  note     String?
  product  Product? @relation(fields: [storeId, sku], references: [storeId, sku], onDelete: NoAction${noCascade})
  @@id([storeId, order, position])
}

model Pair {
  a     String
  b     Int
  value Int    @default(0)
  @@id([a, b])
}

/// @identity([owner, label])
model Slot {
  id    Int     @id
  owner String
  label String?
  value Int     @default(0)
  alias String?
  @@unique([owner, label])
  @@unique([alias], name: "named")
}

model Account {
  email String ${on({ postgresql: "@db.Citext" })}
  n     Int
  code  String @unique ${on({ sqlite: "" }, "@db.Char(8)")}
  token String @unique ${uuid}
  value Int    @default(0)
  @@id([email, n])
}

model Sharded {
  id         Int @id
  storeId    Int
  categoryId Int
  value      Int @default(0)
}

/// @identity([owner, n])
model Doc {
  /// @objectId
  id    String @unique
  /// @objectId
  owner Bytes ${on({ mysql: "@db.Binary(16)", sqlserver: "@db.Binary(16)" })}
  n     Int
  @@unique([owner, n])
}

model MixA {
  text String
  flag Boolean
  n    Int
  @@id([text, flag, n])
}

model MixB {
  big    BigInt
  status ${status}
  at     DateTime
  @@id([big, status, at])
}

model MixC {
  day   DateTime ${date}
  price Decimal  ${decimal}
  token String   ${uuid}
  @@id([day, price, token])
}

model MixD {
  status ${status}
  ratio  Float
  time   DateTime ${on({ sqlite: "", sqlserver: "@db.Time" }, "@db.Time(3)")}
  @@id([status, ratio, time])
}

model Blob {
  hash Bytes ${on({ mysql: "@db.VarBinary(32)", sqlserver: "@db.VarBinary(32)" })}
  n    Int
  @@unique([hash, n])
}

model Event {
  id     Int       @id
  tenant Int       @default(1)
  source String?
  status ${status}
  urgent Boolean   @default(false)
  at     DateTime
  dueAt  DateTime?
  day    DateTime? ${date}
  cost   Int?
  amount Decimal   @default(0) ${decimal}
  @@index([at, source])
}

model Item {
  code      String
  n         BigInt
  tenant    Int
  value     Int       @default(0)
  label     String?
  deletedAt DateTime?
  ${on({ postgresql: "tags String[]" })}
  @@id([code, n])
  @@unique([label, n])
}

model Topic {
  id       Int     @id
  parentId Int?
  slug     String
  title    String  @default("")
  parent   Topic?  @relation("tree", fields: [parentId], references: [id]${on({ sqlserver: ", onDelete: NoAction, onUpdate: NoAction", mysql: "" }, ", onDelete: NoAction")})
  children Topic[] @relation("tree")
  @@unique([parentId, slug])
}

model Org {
  id       Int       @id
  slug     String    @unique
  secret   String    @default("")
  members  Member[]
  projects Project[]
  boards   Board[]
  labels   Label[]
}

model Board {
  id        Int       @id
  orgId     Int
  slug      String
  uid       String    @unique
  title     String    @default("")
  note      String    @default("")
  hidden    Boolean   @default(false)
  version   Int       @default(0)
  labelId   Int?
  org       Org       @relation(fields: [orgId], references: [id])
  label     Label?    @relation(fields: [labelId], references: [id], onDelete: NoAction${noCascade})
  cards     Card[]
  @@unique([orgId, slug])
}

model Label {
  id     Int     @id
  orgId  Int
  org    Org     @relation(fields: [orgId], references: [id])
  boards Board[]
}

model Card {
  id      Int     @id
  boardId Int
  text    String  @default("")
  hidden  Boolean @default(false)
  board   Board   @relation(fields: [boardId], references: [id], onDelete: Cascade)
}

model Member {
  orgId  Int
  userId Int
  role   String @default("reader")
  since  DateTime?
  org    Org    @relation(fields: [orgId], references: [id])
  @@id([orgId, userId])
}

model Project {
  id      Int      @id
  orgId   Int
  slug    String   @map("url_slug")
  name    String?  @unique(map: "hand_named")
  org     Org      @relation(fields: [orgId], references: [id])
  envs    Env[]
  shares  Share[]
  prompts Prompt[]
  @@unique([orgId, slug])
  @@map("${PROJECT_TABLE}")
}

model Env {
  id        Int     @id
  projectId Int
  slug      String
  project   Project @relation(fields: [projectId], references: [id])
  runs      Run[]
  @@unique([projectId, slug])
}

model Run {
  id     Int     @id
  envId  Int
  code   String  @unique
  number Int
  hidden Boolean @default(false)
  env    Env     @relation(fields: [envId], references: [id])
  shares Share[]
  @@unique([envId, number])
}

model Share {
  id        Int      @id
  token     String?  @unique
  projectId Int?
  runId     Int?
  project   Project? @relation(fields: [projectId], references: [id], onDelete: NoAction${noCascade})
  run       Run?     @relation(fields: [runId], references: [id], onDelete: NoAction${noCascade})
}

model Prompt {
  id        Int     @id
  projectId Int
  name      String  ${on({ mysql: "@db.VarChar(700)" })}
  version   Int
  project   Project @relation(fields: [projectId], references: [id])
  @@unique([projectId, name, version])
}

model Team {
  id     Int     @id
  slug   String  @unique
  sheets Sheet[]
}

model Sheet {
  id       Int    @id
  teamSlug String
  slug     String
  team     Team   @relation(fields: [teamSlug], references: [slug])
  @@unique([teamSlug, slug])
}

model Note {
  id     Int      @id
  tenant Int      @default(1)
  text   String   ${on({ mysql: "@db.Text" })}
  ratio  Float    @default(0)
  weight Float?
  at     DateTime @default(now())
  @@index([tenant, at, id])
}

model FormerKey {
  key    String @id
  target String
}

model Reading {
  at    DateTime  ${microseconds}
  id    Int
  label String?
  seen  DateTime? ${microseconds}
  @@id([at, id])
  @@unique([id])
}

model Oddity {
  constructor String
  n           Int
  value       Int    @default(0)
  @@id([constructor, n])
}

view SlotView {
  owner String
  label String?
  value Int
  @@unique([owner, label])
  id    Int     @unique
}
${on({ postgresql: POSTGRES_MODELS + PARTIAL_KEY, sqlite: PARTIAL_KEY, mysql: MYSQL_MODELS })}`;
}

/** Prisma 8 reads a Prisma 7 schema that has no view, no partial index and no Citext. */
export const modelsFor8 = () =>
  schemaFor("postgresql")
    .replace(/^view \w+ \{[^}]*\}/m, "")
    .replace(PARTIAL_KEY, "")
    .replace("@db.Citext", "");

const POSTGRES_MODELS = `
model Post {
  id        Int      @id
  tags      String[]
  storeIds  Int[]
  products  String[]
  prices    Decimal[] @db.Decimal(10, 2)
  ratios    Float[]  @db.Real
  times     DateTime[] @db.Timestamp(6)
  updatedAt DateTime @updatedAt
}

model Native {
  id    Int     @id @db.SmallInt
  host  String  @unique @db.Inet
  bits  String  @unique @db.VarBit(8)
  ratio Float   @unique @db.Real
}

model Ledger {
  price Decimal  @id @db.Money
  at    DateTime @unique @db.Timestamp(0)
}
`;

const PARTIAL_KEY = `
model Invite {
  id        Int       @id
  email     String
  orgId     Int
  deletedAt DateTime?
  value     Int       @default(0)
  @@unique([email, orgId], where: { deletedAt: null })
}
`;

const MYSQL_MODELS = `
model Tally {
  exact Decimal @id @db.Decimal(40, 20)
  big   BigInt? @unique @db.UnsignedBigInt
  year  Int?    @unique @db.Year
}

model Legacy {
  latin String @id
  mb3   String @unique
  value Int    @default(0)
}
`;

/** What Prisma's schema can't say: collations, partitions, and an enum that a migration added to. */
export function adjustDdl({ name, provider }, tables) {
  const view = 'CREATE VIEW "SlotView" AS SELECT id, owner, label, value FROM "Slot";';
  const ddl = tables + (provider === "mysql" ? view.replaceAll('"', "`") : view);
  if (provider === "sqlite") return ddl.replace('"email" TEXT', "$& COLLATE NOCASE");
  if (provider === "mysql") {
    // Only these three keep the collation that ignores case, so other tables sort as JavaScript can.
    return ddl
      .replace(
        /(CREATE TABLE `(?!Account|Org|Reading)[^;]*)utf8mb4_unicode_ci/g,
        name === "MySQL" ? "$1utf8mb4_0900_bin" : "$1utf8mb4_nopad_bin",
      )
      .replace("`latin` VARCHAR(191)", "$& CHARACTER SET latin1")
      .replace("`mb3` VARCHAR(191)", "$& CHARACTER SET utf8mb3");
  }
  const partitions = [0, 1, 2, 3].map(
    (n) =>
      `CREATE TABLE sharded_${n} PARTITION OF "Sharded" FOR VALUES WITH (MODULUS 4, REMAINDER ${n});`,
  );
  const adjusted = ddl
    .replace(
      /("Sharded_pkey" PRIMARY KEY )\("id"\)\s*\)/,
      '$1("id", "storeId")) PARTITION BY HASH ("storeId")',
    )
    .replace("'OPEN', 'zz_done', 'BLOCKED'", "'OPEN', 'BLOCKED', 'zz_done'");
  return `CREATE EXTENSION IF NOT EXISTS citext;\n${adjusted}\n${partitions.join("\n")}`;
}

/** How each database sorts Status. */
export const STATUS_ORDER = {
  sqlite: ["BLOCKED", "OPEN", "DONE"],
  mongodb: ["BLOCKED", "OPEN", "DONE"],
  postgresql: ["OPEN", "BLOCKED", "DONE"],
  mysql: ["OPEN", "DONE", "BLOCKED"],
};
