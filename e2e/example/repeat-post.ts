import { expect } from "../support/test.ts";

/**
 * The worst that a double click can do, whatever its timing: the page's next POST reaches the
 * server twice at once and then a third time, and the browser sees only the last answer.
 */
export async function repeatNextPost(page) {
  let isRepeated = false;
  await page.route("**", async (route) => {
    if (route.request().method() === "POST" && !isRepeated) {
      isRepeated = true;
      const answers = await Promise.all([1, 2].map(() => route.fetch({ maxRedirects: 0 })));
      for (const answer of answers) expect(answer.status()).toBeLessThan(400);
    }
    await route.continue();
  });
}

/** Clicks a button. With JavaScript it clicks twice, and without it `repeatNextPost` stands for that. */
export function doubleClick(page, name, javaScriptEnabled) {
  const button = page.getByRole("button", { name, exact: true });
  return button.click({ clickCount: javaScriptEnabled ? 2 : 1 });
}
