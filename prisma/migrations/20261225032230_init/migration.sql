-- CreateTable
CREATE TABLE "Event" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "source" TEXT NOT NULL,
    "occurredAt" DATETIME NOT NULL,
    "title" TEXT NOT NULL,
    "cost" INTEGER NOT NULL DEFAULT 0,
    "reviewed" BOOLEAN NOT NULL DEFAULT false
);

-- CreateTable
CREATE TABLE "Store" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Product" (
    "storeId" INTEGER NOT NULL,
    "sku" TEXT NOT NULL,
    "uid" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "price" DECIMAL NOT NULL,
    "archived" BOOLEAN NOT NULL DEFAULT false,

    PRIMARY KEY ("storeId", "sku"),
    CONSTRAINT "Product_storeId_fkey" FOREIGN KEY ("storeId") REFERENCES "Store" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Order" (
    "storeId" INTEGER NOT NULL,
    "number" INTEGER NOT NULL,
    "placedAt" DATETIME NOT NULL,

    PRIMARY KEY ("storeId", "number"),
    CONSTRAINT "Order_storeId_fkey" FOREIGN KEY ("storeId") REFERENCES "Store" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "OrderLine" (
    "storeId" INTEGER NOT NULL,
    "orderNumber" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "description" TEXT NOT NULL,
    "quantity" INTEGER NOT NULL,
    "sku" TEXT,

    PRIMARY KEY ("storeId", "orderNumber", "position"),
    CONSTRAINT "OrderLine_storeId_orderNumber_fkey" FOREIGN KEY ("storeId", "orderNumber") REFERENCES "Order" ("storeId", "number") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "OrderLine_storeId_sku_fkey" FOREIGN KEY ("storeId", "sku") REFERENCES "Product" ("storeId", "sku") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Pin" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "target" TEXT NOT NULL
);

-- CreateIndex
CREATE INDEX "Event_occurredAt_source_idx" ON "Event"("occurredAt", "source");

-- CreateIndex
CREATE UNIQUE INDEX "Product_uid_key" ON "Product"("uid");

-- CreateIndex
CREATE INDEX "OrderLine_storeId_sku_idx" ON "OrderLine"("storeId", "sku");

-- CreateIndex
CREATE UNIQUE INDEX "Pin_target_key" ON "Pin"("target");
