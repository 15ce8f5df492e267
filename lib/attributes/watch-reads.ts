import { isPlainObject, type Fields } from "../core/fields.ts";
import { MAX_VALUE_DEPTH } from "./fields.ts";

/** An input that notes which missing fields a schema looks for. Any library's schema shows its fields that way. */
export interface Watched {
  /** What to validate in place of the input. */
  readonly input: unknown;
  /** Whether the schema looked for this field in that object of the input, and did not find it. */
  wasMissed(this: void, object: object, name: string): boolean;
  /** A schema's output, with plain objects wherever it passed a watched one through. */
  unwatched(this: void, output: unknown): unknown;
}

export function watchReads(input: Fields): Watched {
  const missed = new Map<object, Set<unknown>>();
  const proxies = new Map<object, object>();
  const copies = new Map<unknown, object>();

  function watch(value: unknown): unknown {
    if (!isContainer(value) || copies.has(value)) return value;
    if (proxies.has(value)) return proxies.get(value);
    const names = new Set<unknown>();
    const note = (name: string | symbol) => Object.hasOwn(value, name) || names.add(name);
    const copy = Array.isArray(value) ? [...value] : { ...value };
    const proxy = new Proxy(copy, {
      get(_, name) {
        note(name);
        // Each level is watched once the schema gets to it.
        if (Object.hasOwn(copy, name)) Reflect.set(copy, name, watch(Reflect.get(copy, name)));
        return Reflect.get(copy, name);
      },
      set: (_, name, child) => Reflect.set(copy, name, child),
      has(_, name) {
        note(name);
        return Reflect.has(copy, name);
      },
      getOwnPropertyDescriptor(_, name) {
        note(name);
        return Reflect.getOwnPropertyDescriptor(copy, name);
      },
    });
    missed.set(value, names);
    proxies.set(value, proxy);
    copies.set(proxy, copy);
    return proxy;
  }

  const results = new Map<object, unknown>();
  function unwatched(output: unknown, depth: number): unknown {
    const value = copies.get(output) ?? output;
    if (!isContainer(value) || depth > MAX_VALUE_DEPTH) return value;
    if (results.has(value)) return results.get(value);
    // While a value is being walked, a reference back to it finds this.
    results.set(value, value);
    const entries = Object.entries(value);
    const plain = entries.map(([name, child]) => [name, unwatched(child, depth + 1)] as const);
    if (plain.some(([, child], at) => !Object.is(child, entries[at]?.[1]))) {
      const fields = Object.fromEntries(plain);
      results.set(value, Array.isArray(value) ? Object.assign([...value], fields) : fields);
    }
    return results.get(value);
  }

  return {
    input: watch(input),
    wasMissed: (object, name) => missed.get(object)?.has(name) ?? false,
    unwatched: (output) => unwatched(output, 0),
  };
}

/** The input as it is, for when nothing depends on what the schema looks for. */
export function notWatched(input: Fields): Watched {
  return { input, wasMissed: () => false, unwatched: (output) => output };
}

function isContainer(value: unknown): value is Fields | unknown[] {
  return Array.isArray(value) || isPlainObject(value);
}
