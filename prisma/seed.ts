import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { client } from "../app/db";
import { foldProducts } from "./fold-products";

// The wildlife strike reports are the U.S. Federal Aviation Administration's (wildlife.faa.gov),
// in the sample that the vega-datasets package ships.
const STRIKES = new URL("../node_modules/vega-datasets/data/birdstrikes.csv", import.meta.url);

type Strike = Record<
  "Airport Name" | "Flight Date" | "Wildlife Species" | "Aircraft Make Model" | "Cost Total $",
  string
>;

const strikes = () =>
  parse<Strike>(readFileSync(STRIKES), { columns: true, bom: true }).map((strike) => ({
    source: strike["Airport Name"],
    occurredAt: new Date(strike["Flight Date"]),
    title: `${strike["Wildlife Species"]}, ${strike["Aircraft Make Model"]}`,
    cost: Number(strike["Cost Total $"]),
  }));

const events = (
  [
    ["slack", "00:00:00.000", "Channel #launch created"],
    ["slack", "09:30:00.000", "Reminder posted in #launch"],
    ["slack", "23:59:59.999", "Thread closed in #support"],
    ["github-actions", "08:15:00.000", "Build passed on main"],
    ["github-actions", "16:40:00.000", "Deploy finished"],
  ] as const
).map(([source, time, title]) => ({ source, title, occurredAt: new Date(`2024-01-01T${time}Z`) }));

const stores = [
  { id: 7, name: "Harbour Street", slug: "harbour-street" },
  { id: 8, name: "Market Square", slug: "market-square" },
];

const catalogue = [
  { sku: "MUG-01", title: "Stoneware mug", price: "12.5" },
  { sku: "A/B 50%", title: "Half-price sampler", price: "8" },
  { sku: "v1.2", title: "Pour-over kettle", price: "54" },
  { sku: "new", title: "Tea of the month", price: "9.9" },
  { sku: "茶碗", title: "Matcha bowl", price: "32" },
  ...Array.from({ length: 25 }, (_, at) => ({
    sku: `TEA-${101 + at}`,
    title: `Loose tea no. ${101 + at}`,
    price: `${6 + (at % 5)}`,
  })),
];

const products = stores.flatMap(({ id }) => catalogue.map((one) => ({ ...one, storeId: id })));

const orders = stores.flatMap(({ id }) =>
  [1001, 1002].map((number) => ({ storeId: id, number, placedAt: new Date("2024-01-01") })),
);

const lines = orders.flatMap(({ storeId, number }, at) =>
  catalogue.slice((at % 2) * 2, (at % 2) * 2 + 3).map(({ sku, title }, index) => ({
    storeId,
    orderNumber: number,
    position: index + 1,
    sku,
    description: title,
    quantity: index + 1,
  })),
);

// Stores can't be deleted in the app, so their presence means that this has run.
if (await client.store.count()) {
  console.log("The database has its data already.");
} else {
  // The bare client skips the attribute rules, so `v1.2` and `new` stay as an import left them.
  await client.$transaction(
    [
      client.event.createMany({ data: [...events, ...strikes()] }),
      client.store.createMany({ data: stores }),
      client.product.createMany({ data: products }),
      client.order.createMany({ data: orders }),
      client.orderLine.createMany({ data: lines }),
    ],
    { timeout: 60_000 },
  );
  console.log(`Seeded ${await client.event.count()} events and ${products.length} products.`);
}
await foldProducts();
await client.$disconnect();
