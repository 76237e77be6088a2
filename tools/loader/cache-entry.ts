// A compiled module as bytes, for code that is compiled ahead of time.
import type { CompiledModule, CompiledRoutine, RoutineKind, Site } from "../runtime/artifact.ts";

const [ENCODER, DECODER] = [new TextEncoder(), new TextDecoder()];
const LINE_FEED = 10;

/** A routine as an entry's first line has it: with the place of its code among the bytes that follow. */
type Listed = Omit<CompiledRoutine, "code"> & { readonly start: number; readonly end: number };

/** One line of JSON, and then the routines' code. That is most of an entry, and a boot needs only half of it. */
export function cacheEntry(module: CompiledModule): string {
  let end = 0;
  const routines = module.routines.map(({ code, ...rest }): Listed => {
    const start = end;
    end += ENCODER.encode(code).length;
    return { ...rest, start, end };
  });
  return `${JSON.stringify({ ...module, routines })}\n${module.routines.map(({ code }) => code).join("")}`;
}

class CachedRoutine implements CompiledRoutine {
  readonly name: string;
  readonly kind: RoutineKind;
  readonly arity: number;
  readonly sites: readonly Site[];
  readonly live: string;
  readonly facts: CompiledRoutine["facts"];

  constructor(
    private readonly listed: Listed,
    private readonly entry: { readonly name: string; readonly codes: Uint8Array },
  ) {
    this.name = listed.name;
    this.kind = listed.kind;
    this.arity = listed.arity;
    this.sites = listed.sites;
    this.live = listed.live;
    this.facts = listed.facts;
  }

  get code(): string {
    return DECODER.decode(this.entry.codes.subarray(this.listed.start, this.listed.end));
  }

  get identity(): string {
    return `${this.entry.name} ${this.listed.start}`;
  }
}

/** No other entry may have the same `name`. */
export function parseEntry(name: string, bytes: Uint8Array): CompiledModule {
  const lineEnd = bytes.indexOf(LINE_FEED);
  const module = JSON.parse(DECODER.decode(bytes.subarray(0, lineEnd)));
  const entry = { name, codes: bytes.subarray(lineEnd + 1) };
  return { ...module, routines: module.routines.map((listed: Listed) => new CachedRoutine(listed, entry)) };
}
