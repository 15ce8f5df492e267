import { badAnswers } from "../support/mangled";
import { answerTo, expect, testOf } from "../support/test";

const test = testOf("APP");

test(
  "no mangled URL is a 500, or blank without JavaScript",
  { tag: "@once" },
  async ({ baseURL }, info) => {
    info.setTimeout(300_000);
    expect(await badAnswers(baseURL, ["/", "/api/stores/7/products/MUG-01"])).toEqual([]);
  },
);

test(
  "the API answers JSON, and respells as the page does",
  { tag: "@once" },
  async ({ request }) => {
    const response = await request.get("/api/stores/7/products/50%");
    expect([response.status(), await response.json()]).toEqual([404, { error: "Not found" }]);
    expect(await answerTo(request, "/api/stores/7/products/A%2FB%2050%25?a=1")).toBe(
      "308 /api/stores/7/products/A~2FB~2050~25?a=1",
    );
  },
);
