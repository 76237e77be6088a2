// Starts several threads that play one role.
import { requireWhole } from "../arguments.ts";
import { spawn, type Thread, type ThreadOptions } from "../threads.ts";

/** They are numbered from 1, and named as in "reader1" and "reader2". A thread on its own is just "reader". */
export function spawnTeam<T>(
  role: string,
  size: number,
  body: (name: string, number: number) => T,
  options: Omit<ThreadOptions, "name"> = {},
): Thread<T>[] {
  requireWhole(size, "a team's size", 0);
  const threads: Thread<T>[] = [];
  for (let number = 1; number <= size; number++) {
    const name = size === 1 ? role : `${role}${number}`;
    threads.push(spawn(() => body(name, number), { ...options, name }));
  }
  return threads;
}
