/** For a mistake in an app that must keep working. The function gives each message only once. */
export function onceWarner(): (message: string) => void {
  const given = new Set<string>();
  return (message) => {
    if (!given.has(message)) console.warn(message);
    given.add(message);
  };
}

function isDevelopment(): boolean {
  return process.env.NODE_ENV !== "production";
}

/** For a mistake in the app that looks like a bad request, and so is answered as one. */
export function hint(message: string): void {
  if (isDevelopment()) console.error(message);
}
