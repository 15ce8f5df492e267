import { cache } from "react";
import { client } from "../../../counted";

const visible = (slug: string) => ({ slug, id: { in: [7, 8] } });
const withSlug = { store: { select: { slug: true } } };

export const findStore = cache((slug: string) =>
  client.store.findFirstOrThrow({ where: visible(slug) }),
);

export const findOrder = cache((slug: string, number: number) =>
  client.order.findFirstOrThrow({ where: { number, store: visible(slug) }, include: withSlug }),
);

export const findLine = cache((slug: string, orderNumber: number, position: number) =>
  client.orderLine.findFirstOrThrow({
    where: { orderNumber, position, order: { store: visible(slug) } },
    include: { order: { select: withSlug } },
  }),
);
