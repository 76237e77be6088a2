// Results as text. Two results count as the same if their texts are.

/** `within` holds the objects that are being shown, since one may lead back to itself. */
export function showValue(value: unknown, within: readonly unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (within.includes(value)) return "(circular)";
  if (value instanceof Date) return `Date(${value.getTime()})`;
  if (value instanceof Error || value instanceof RegExp) return String(value);
  const show = (part: unknown): string => showValue(part, [...within, value]);
  if (Array.isArray(value)) return `[${Array.from(value, show).join(", ")}]`;
  // The order of members and of properties is no part of the result.
  if (value instanceof Set || value instanceof Map)
    return `{${Array.from<unknown, string>(value, show).sort().join(", ")}}`;
  const properties = Object.entries(value).map(([key, part]) => `${key}: ${show(part)}`);
  return `{${properties.sort().join(", ")}}`;
}
