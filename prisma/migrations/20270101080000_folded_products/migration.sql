-- SQLite can't fold accents, so prisma/fold-products.ts fills these for the rows that are there.
ALTER TABLE "Product" ADD COLUMN "foldedSku" TEXT NOT NULL DEFAULT '';
ALTER TABLE "Product" ADD COLUMN "foldedTitle" TEXT NOT NULL DEFAULT '';

-- CreateIndex
CREATE INDEX "Product_storeId_foldedTitle_sku_idx" ON "Product"("storeId", "foldedTitle", "sku");
