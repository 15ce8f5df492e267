import { renderToStaticMarkup as html } from "react-dom/server";
import { expect, test } from "vitest";
import { identity, part, recordHelpers, route } from "../index.ts";
import { resource } from "../next/index.ts";
import { fieldIds, KeyCheckbox, KeyInput, recordLink } from "./index.ts";

const Tag = identity("Tag", { name: part.string() });
const tagRoute = route("/[locale]/tags/[id]", Tag);
const tag = Tag.tag({ name: '"><b>' });

test("RecordLink takes Link's props, segments, a query and an anchor", () => {
  const RecordLink = recordLink(recordHelpers([tagRoute]).pathFor);
  expect(
    html(
      <RecordLink
        to={tag}
        params={{ locale: "de" }}
        query={{ a: 1 }}
        anchor={Tag.tag({ name: "x" })}
        title="t"
      >
        Open
      </RecordLink>,
    ),
  ).toBe('<a title="t" href="/de/tags/~22~3E~3Cb~3E?a=1#tag_x">Open</a>');
});

test("RecordLink opens a list around a record, by the model's own id", () => {
  const Post = identity("Post", { id: part.int(), slug: part.string() });
  const RecordLink = recordLink(recordHelpers([tagRoute, Post.pick("slug")]).pathFor);
  const post = Post.tag({ id: 7, slug: "a" });
  expect(
    html(<RecordLink to={tag} params={{ locale: "de" }} query={{ a: 1 }} around={post} />),
  ).toBe('<a href="/de/tags/~22~3E~3Cb~3E?a=1&amp;around=post_7_a#post_7_a"></a>');
});

test("KeyInput and KeyCheckbox send the param under one name", () => {
  const field = 'name="$key.tag.name" value="~22~3E~3Cb~3E"';
  expect(html(<KeyInput of={Tag} value={tag} />)).toBe(`<input type="hidden" ${field}/>`);
  expect(html(<KeyCheckbox of={Tag} value={tag} id="a" />)).toBe(
    `<input id="a" type="checkbox" ${field}/>`,
  );
  expect(html(<KeyInput of={tagRoute} value={tag} params={{ locale: "de" }} />)).toContain(
    'name="$key.[locale]" value="de"',
  );
});

test("field ids differ by record, field and prefix", () => {
  expect(fieldIds(Tag, ["a"])("b_c")).toBe("tag_a__b_c");
  expect(fieldIds(Tag, ["a_"])("items[0]")).toBe("tag_a--5F__items--5B0--5D");
  expect(fieldIds(Tag, ["a"], "edit")("b")).toBe("edit_tag_a__b");
  expect(fieldIds(Tag, null)("b")).toBe("new_tag__b");
  expect(fieldIds(Tag, null, "side")("b")).toBe("side_new_tag__b");
});

test("a resource writes what its route would", () => {
  const tags = resource(tagRoute, { find: (key) => key });
  const props = { value: tag, params: { locale: "de" } };
  expect(html(<KeyInput of={tags} {...props} />)).toBe(html(<KeyInput of={tagRoute} {...props} />));
  expect(html(<KeyCheckbox of={tags} value={tag} />)).toBe(
    html(<KeyCheckbox of={Tag} value={tag} />),
  );
});

test("a bulk mutation's failure ticks its boxes again", async () => {
  const remove = resource(Tag, { find: (key) => key }).bulkMutation(
    { authorize: () => false },
    () => {},
  );
  const form = new FormData();
  form.append("$key.tag.name", "ab");
  const { values } = await remove(form);
  const isTicked = (name) =>
    html(<KeyCheckbox of={Tag} value={{ name }} values={values} />).includes("checked");
  expect(["ab", "a"].map(isTicked)).toEqual([true, false]);
});
