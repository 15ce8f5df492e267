/** To a `query` extension, `findUnique().store()` arrives under the product's name, with the path ["select", "store"]. */
export function fluentPathOf(hooked: object): readonly string[] {
  const params: { __internalParams?: { dataPath?: readonly string[] } } = hooked;
  return params.__internalParams?.dataPath ?? [];
}
