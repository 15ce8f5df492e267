/** The same function, which builds its object once for each argument. */
export function memoized<Key, Value>(build: (key: Key) => Value): (key: Key) => Value {
  const built = new Map<Key, Value>();
  return (key) => {
    let value = built.get(key);
    if (!value) built.set(key, (value = build(key)));
    return value;
  };
}
