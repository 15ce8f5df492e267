-- Titles then sort with "apple" before "Zebra". SQLite can't alter a column's collation, so the table is built again.
PRAGMA defer_foreign_keys=ON;
PRAGMA foreign_keys=OFF;
CREATE TABLE "new_Product" (
    "storeId" INTEGER NOT NULL,
    "sku" TEXT NOT NULL,
    "uid" TEXT NOT NULL,
    "title" TEXT NOT NULL COLLATE NOCASE,
    "price" DECIMAL NOT NULL,
    "archived" BOOLEAN NOT NULL DEFAULT false,

    PRIMARY KEY ("storeId", "sku"),
    CONSTRAINT "Product_storeId_fkey" FOREIGN KEY ("storeId") REFERENCES "Store" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);
INSERT INTO "new_Product" ("storeId", "sku", "uid", "title", "price", "archived")
SELECT "storeId", "sku", "uid", "title", "price", "archived" FROM "Product";
DROP TABLE "Product";
ALTER TABLE "new_Product" RENAME TO "Product";
CREATE UNIQUE INDEX "Product_uid_key" ON "Product"("uid");
PRAGMA foreign_keys=ON;
PRAGMA defer_foreign_keys=OFF;
