// Lays out commands under their topics, a line each.
import { paint } from "./colour.ts";

/** By topic, then by command, what the command is for. */
export type Topics = Readonly<Record<string, Readonly<Record<string, string>>>>;

/** A blank line ends each topic. */
export function topicLines(topics: Topics): string[] {
  const names = Object.values(topics).flatMap((commands) => Object.keys(commands));
  const width = Math.max(...names.map((name) => name.length));
  return Object.entries(topics).flatMap(([topic, commands]) => [
    paint("bold", topic),
    ...Object.entries(commands).map(
      ([name, purpose]) => `  ${paint("cyan", name.padEnd(width))}  ${purpose}`,
    ),
    "",
  ]);
}
