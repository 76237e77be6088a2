// Remembers how the user likes the page. None of it is work, so where storage is refused it is simply forgotten.

/** `sojourn web` gets a new port, and so new storage, at each start. A cookie is the same for every port. */
const IS_LOOPBACK = ["127.0.0.1", "localhost"].includes(location.hostname);
const YEAR_IN_SECONDS = 365 * 24 * 3600;

/** "look" is short, and "tab" lasts only as long as the tab. */
export type Scope = "look" | "browser" | "tab";

export function recall(name: string, scope: Scope): unknown {
  const key = `sojourn-${name}`;
  try {
    const cookie =
      scope === "look" && IS_LOOPBACK && new RegExp(`(?:^|; )${key}=([^;]*)`).exec(document.cookie)?.[1];
    const text = cookie
      ? decodeURIComponent(cookie)
      : (scope === "tab" ? sessionStorage : localStorage).getItem(key);
    return JSON.parse(text ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(name: string, scope: Scope, value: unknown): void {
  const [key, text] = [`sojourn-${name}`, JSON.stringify(value ?? null)];
  try {
    if (scope === "look" && IS_LOOPBACK)
      // biome-ignore lint/suspicious/noDocumentCookie: the newer interface cannot be read before the first paint.
      document.cookie = `${key}=${encodeURIComponent(text)}; max-age=${YEAR_IN_SECONDS}; path=/; samesite=strict`;
    else (scope === "tab" ? sessionStorage : localStorage).setItem(key, text);
  } catch {
    // See above.
  }
}
