import { expectTypeOf } from "vitest";
import { boards, cardRoute, cards } from "../src/resources.ts";

const card = await cards.load({});
expectTypeOf(card.text).toBeString();
expectTypeOf(card.board.org.slug).toBeString();
cardRoute.path(card);
await cards.update(card, { text: "a" }, { where: (row) => row.text.eq(card.text) });
// @ts-expect-error a board has no text
await boards.update(await boards.load({}), { text: "a" });
// @ts-expect-error the viewer is a user
cards.as("ann");
