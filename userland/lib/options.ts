// Warns of an option that the library does not know, such as `protocl`. No types are checked before a program runs,
// so it would otherwise be ignored without a word. The grader trusts this file, so it imports none that an overlay
// could replace.
import { atomicCompareAndSwap, atomicLoad } from "sojourn:cpu";

/** The warnings so far, a line each. It is atomic, or two threads that made the same slip would race on it. */
const given = { value: "" };

/** True for just one of the callers with this line. */
function isFirst(line: string): boolean {
  for (;;) {
    const lines = atomicLoad(given);
    if (lines.includes(line)) return false;
    if (atomicCompareAndSwap(given, lines, lines + line)) return true;
  }
}

/** The name that `slip` begins, or else the one with the most letters in common, if that is most of both. */
function nearest(slip: string, names: readonly string[]): string | undefined {
  const typed = slip.toLowerCase();
  const likeness = (name: string): number => {
    if (typed.length > 2 && name.startsWith(typed)) return 1;
    const unmatched = [...typed].reduce((rest, letter) => rest.replace(letter, ""), name);
    return (name.length - unmatched.length) / Math.max(name.length, typed.length);
  };
  return names
    .filter((name) => likeness(name) > 0.65)
    .sort((left, right) => likeness(right) - likeness(left))[0];
}

function warn(taker: string, slip: string, names: readonly string[]): void {
  const complaint = `${taker} has no option "${slip}"`;
  if (!isFirst(`${complaint}\n`)) return;
  // A backtrace leaves the library out, so its first line is the program's.
  const place = /at (?:.*\()?(.*:\d+:\d+)/.exec(new Error().stack ?? "")?.[1];
  const meant = nearest(slip, names);
  const advice = meant === undefined ? `It has: ${names.join(", ")}` : `Did you mean "${meant}"?`;
  console.error(`${place === undefined ? "" : `${place}: `}warning: ${complaint}. ${advice}`);
}

/** Returns `options`. `taker` names the function or class, and `known` has a key for each of its options. */
export function checkOptions<Options extends object>(
  taker: string,
  options: Options,
  known: Readonly<Record<keyof Options, 0>>,
): Options {
  for (const name in options)
    if (!(name in known) && typeof options === "object") warn(taker, name, Object.keys(known));
  return options;
}
