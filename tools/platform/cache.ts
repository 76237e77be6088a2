// The build compiles Sojourn's own guest code ahead of time. Entries are found by content, so an edited file
// simply misses, and only that file is compiled again.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type {
  Compile,
  CompiledModule,
  CompiledRoutine,
  Language,
  RoutineKind,
  Site,
} from "../runtime/artifact.ts";

export const CACHE_FOLDER = "dist/cache";

/** `compilerVersion` changes whenever the compiler's output might. */
export function cacheFileName(compilerVersion: string, source: string, language: Language): string {
  return `${createHash("sha1").update(`${compilerVersion} ${language} ${source}`).digest("hex")}.module`;
}

/** A routine as an entry's first line has it: with the place of its code among the bytes that follow. */
type Listed = Omit<CompiledRoutine, "code"> & { readonly start: number; readonly end: number };

/** One line of JSON, and then the routines' code. That is most of an entry, and a boot needs only half of it. */
export function cacheEntry(module: CompiledModule): string {
  let end = 0;
  const routines = module.routines.map(({ code, ...rest }): Listed => {
    const start = end;
    end += Buffer.byteLength(code);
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

  constructor(
    private readonly listed: Listed,
    private readonly entry: { readonly name: string; readonly codes: Buffer },
  ) {
    this.name = listed.name;
    this.kind = listed.kind;
    this.arity = listed.arity;
    this.sites = listed.sites;
    this.live = listed.live;
  }

  get code(): string {
    return this.entry.codes.toString("utf8", this.listed.start, this.listed.end);
  }

  get identity(): string {
    return `${this.entry.name} ${this.listed.start}`;
  }
}

function readEntry(root: string, name: string): CompiledModule {
  const bytes = readFileSync(join(root, CACHE_FOLDER, name));
  const lineEnd = bytes.indexOf("\n");
  const module = JSON.parse(bytes.toString("utf8", 0, lineEnd));
  const entry = { name, codes: bytes.subarray(lineEnd + 1) };
  return { ...module, routines: module.routines.map((listed: Listed) => new CachedRoutine(listed, entry)) };
}

export function withCache(root: string, compilerVersion: string, compile: Compile): Compile {
  return (source, language) => {
    try {
      return readEntry(root, cacheFileName(compilerVersion, source, language));
    } catch {
      return compile(source, language);
    }
  };
}
