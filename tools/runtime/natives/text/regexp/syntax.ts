// Which regular expressions are valid: those of ES2023, whatever the host's own edition allows.
import { parserLibrary } from "../libraries/index.ts";

export const EDITION = 2023;

/** Modifiers, as in `(?i:a)`, and two named groups, which later editions allow to have one name. */
const MAY_BE_NEWER = /\(\?[ims-]|\(\?<[^=!].*\(\?<[^=!]/s;

/** Throws a `SyntaxError` in the library's words, which are close to Node's. The host only parses the pattern here, and never runs it. */
export function parsePattern(source: string, flags: string): RegExp {
  if (!/^[dgimsuvy]*$/.test(flags) || /(.).*\1|u.*v|v.*u/.test(flags))
    throw new SyntaxError(`Invalid flags supplied to RegExp constructor '${flags}'`);
  // The library is slow to load, so it is asked only where hosts might differ.
  if (MAY_BE_NEWER.test(source)) validate(source, flags);
  try {
    return new RegExp(source, flags);
  } catch (error) {
    validate(source, flags);
    throw error;
  }
}

function validate(source: string, flags: string): void {
  // The caller refuses that flag.
  if (flags.includes("v")) return;
  const { RegExpParser } = parserLibrary();
  try {
    new RegExpParser({ ecmaVersion: EDITION }).parsePattern(source, 0, source.length, {
      unicode: flags.includes("u"),
    });
  } catch (error) {
    const cause = (error as Error).message.replace(/^.*: /s, "").replace("unicode", "Unicode");
    throw new SyntaxError(`Invalid regular expression: /${source}/${[...flags].sort().join("")}: ${cause}`);
  }
}
