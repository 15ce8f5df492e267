-- SQLite can't add a required column with no default, so the table is built again.
PRAGMA defer_foreign_keys=ON;
PRAGMA foreign_keys=OFF;
CREATE TABLE "new_Store" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL,
    "slug" TEXT NOT NULL
);
-- A slug comes from the name. Where that is blank or shared, "_" and the id follow, which no other has.
WITH named AS (
    SELECT "id", "name", lower(replace(replace(trim("name"), '_', '-'), ' ', '-')) AS "slug" FROM "Store"
)
INSERT INTO "new_Store" ("id", "name", "slug")
SELECT "id", "name",
    CASE WHEN "slug" = '' OR count(*) OVER (PARTITION BY "slug") > 1 THEN "slug" || '_' || "id" ELSE "slug" END
FROM named;
DROP TABLE "Store";
ALTER TABLE "new_Store" RENAME TO "Store";
CREATE UNIQUE INDEX "Store_slug_key" ON "Store"("slug");
PRAGMA foreign_keys=ON;
PRAGMA defer_foreign_keys=OFF;

-- CreateTable
CREATE TABLE "FormerKey" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "target" TEXT NOT NULL
);
