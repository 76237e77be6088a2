// The natives behind RegExp. A pattern comes as its source and flags, so guests hold no host state.
import { OBJECT_BYTES, SLOT_BYTES } from "../../../limits.ts";
import { native } from "../../define.ts";
import { Meter } from "../meter.ts";
import { MATCH_BYTES, type Match } from "../replacing.ts";
import { Matcher, NOWHERE } from "./matcher.ts";
import { compilePattern, type Program } from "./program.ts";
import { parsePattern } from "./syntax.ts";

const LONGEST_PATTERN = 20_000;
/** Parsing and lookarounds recurse, and the size of the host's stack must not decide what works. */
const DEEPEST_NESTING = 100;
const MOST_CACHED = 128;

const PIECE_BYTES = OBJECT_BYTES + SLOT_BYTES;

/** Compiling takes none of a match's budget, so a guest cannot tell what is in here. */
const cache = new Map<string, Program>();

function createMatcher(source: string, flags: string, text: string): Matcher {
  const key = `${flags}/${source}`;
  let program = cache.get(key);
  if (program === undefined) {
    if (cache.size >= MOST_CACHED) cache.clear();
    program = compilePattern(source, flags);
    cache.set(key, program);
  }
  return new Matcher(program, text);
}

function nestsTooDeeply(source: string): boolean {
  let depth = 0;
  let inClass = false;
  for (let index = 0; index < source.length && depth <= DEEPEST_NESTING; index++) {
    const character = source[index];
    if (character === "\\") index++;
    else if (character === "[" || character === "]") inClass = character === "[";
    else if (!inClass && character === "(") depth++;
    else if (!inClass && character === ")") depth--;
  }
  return depth > DEEPEST_NESTING;
}

/** Maps each group of the latest match, or gives undefined for one that took no part. */
function mapGroups<Result>(
  { program, registers }: Matcher,
  describe: (start: number, end: number) => Result,
): (Result | undefined)[] {
  return program.names.map((_, group) =>
    registers[2 * group] === NOWHERE ? undefined : describe(registers[2 * group], registers[2 * group + 1]),
  );
}

function byName<Item>({ names }: Program, items: readonly Item[]): Record<string, Item> | undefined {
  let groups: Record<string, Item> | undefined;
  names.forEach((name, group) => {
    if (name === null) return;
    groups ??= Object.create(null) as Record<string, Item>;
    groups[name] = items[group];
  });
  return groups;
}

function describeMatch(matcher: Matcher, meter: Meter): Match {
  const { program, text, registers } = matcher;
  meter.charge(MATCH_BYTES + (program.names.length - 1) * 2 * PIECE_BYTES);
  const match = mapGroups(matcher, (start, end) => text.slice(start, end)) as Match;
  match.index = registers[0];
  match.input = text;
  match.groups = byName(program, match);
  if (!program.flags.includes("d")) return match;
  const spans = mapGroups(matcher, (start, end) => [start, end]);
  return Object.assign(match, { indices: Object.assign(spans, { groups: byName(program, spans) }) });
}

export const patterns = {
  /** The source and flags as they are shown. */
  validate: native({}, (source: string, flags: string): [source: string, flags: string] => {
    if (source.length > LONGEST_PATTERN || nestsTooDeeply(source))
      throw new SyntaxError("Invalid regular expression: too long or too deeply nested");
    const parsed = parsePattern(source, flags);
    if (flags.includes("v")) throw new SyntaxError("The regular expression flag v is not supported: use u");
    return [parsed.source, parsed.flags];
  }),

  exec: native({}, (source: string, flags: string, text: string, start: number): Match | null => {
    const matcher = createMatcher(source, flags, text);
    return matcher.search(start, flags.includes("y")) ? describeMatch(matcher, new Meter()) : null;
  }),

  findAll: native({}, (source: string, flags: string, text: string): Match[] => {
    const matcher = createMatcher(source, flags, text);
    const meter = new Meter();
    const matches: Match[] = [];
    for (let position = 0; matcher.search(position, flags.includes("y")); ) {
      matches.push(describeMatch(matcher, meter));
      const [start, end] = matcher.registers;
      position = end > start ? end : matcher.step(end, false);
    }
    return matches;
  }),

  split: native({}, (source: string, flags: string, text: string, limit: number): (string | undefined)[] => {
    const matcher = createMatcher(source, flags, text);
    if (text === "") return limit === 0 || matcher.search(0, true) ? [] : [text];
    const meter = new Meter();
    const pieces: (string | undefined)[] = [];
    let copied = 0;
    for (let position = 0; pieces.length < limit && matcher.search(position, false); ) {
      const [start, end] = matcher.registers;
      if (start === text.length) break;
      // An empty separator does not count where a piece begins.
      if (end === copied) position = matcher.step(end, false);
      else {
        meter.charge(matcher.program.names.length * PIECE_BYTES);
        const [, ...groups] = mapGroups(matcher, (from, to) => text.slice(from, to));
        pieces.push(text.slice(copied, start), ...groups);
        position = copied = end;
      }
    }
    pieces.push(text.slice(copied));
    return pieces.slice(0, limit);
  }),
};
