/** Next's bundler puts the config's value here. */
export function basePath(): string {
  return process.env.__NEXT_ROUTER_BASEPATH ?? "";
}

export function withoutBasePath(pathname: string, base: string): string {
  return `${pathname}/`.startsWith(`${base}/`) ? pathname.slice(base.length) || "/" : pathname;
}

/**
 * A rewrite has put something before the path that was `shown`, such as a tenant or a locale. This
 * takes the same off another path of the app, and gives null where that is not possible.
 */
export function publicPath(shown: string, inner: string, path: string): string | null {
  const [end, whole] = [shown, inner].map((one) => one.replace(/\/$/, "")) as [string, string];
  const hidden = whole.endsWith(end) && whole.slice(0, whole.length - end.length);
  if (hidden === false || !`${path}/`.startsWith(`${hidden}/`)) return null;
  return path.slice(hidden.length) || "/";
}
