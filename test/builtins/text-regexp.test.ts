// The matcher against the host's, on generated patterns and texts.
import fc from "fast-check";
import { expect, test } from "vitest";
import { patterns } from "../../tools/runtime/natives/text/regexp/index.ts";

const ATOMS = String.raw`a a b b A k ſ 😀 . \d \w \W \s \n [ab] [^a] [a-z] [^\W] [] [^] \p{Lu} \P{Ll} \1 \2 \k<n>`;
const ASSERTIONS = String.raw`^ $ \b \B`;
const QUANTIFIERS = "* + ? *? +? ?? {2} {0,2} {1,2}? {2,} {0}";
const oneOf = (words) => fc.constantFrom(...words.split(" "));

const { alternatives } = fc.letrec((tie) => ({
  alternatives: fc.array(tie("sequence"), { minLength: 1, maxLength: 2 }).map((list) => list.join("|")),
  sequence: fc.array(tie("term"), { maxLength: 3 }).map((list) => list.join("")),
  group: fc.tuple(oneOf("( ( ( (?: (?<n>"), tie("alternatives")).map(([open, body]) => `${open}${body})`),
  look: fc.tuple(oneOf("(?= (?! (?<= (?<!"), tie("alternatives")).map(([open, body]) => `${open}${body})`),
  term: fc.oneof(
    { maxDepth: 3 },
    oneOf(ATOMS),
    oneOf(ASSERTIONS),
    fc.tuple(oneOf(ATOMS), oneOf(QUANTIFIERS)).map((parts) => parts.join("")),
    fc.tuple(tie("group"), oneOf(` ${QUANTIFIERS}`)).map((parts) => parts.join("")),
    tie("look"),
  ),
}));
const flagSets = fc.subarray([..."dimsuy"]).map((flags) => flags.join(""));
const texts = fc.string({ unit: fc.constantFrom(..."aaabbAB1 \nSK😀"), maxLength: 8 });

const run = (name, ...values) => patterns[name].code(0, undefined, undefined, ...values);
const plain = (match) => match && { ...match, named: { ...match.indices?.groups } };

/** In ES2023, where no two groups have one name. */
function isValid(source, flags) {
  if (source.split("(?<n>").length > 2) return false;
  try {
    return !!new RegExp(source, flags);
  } catch {
    return false;
  }
}

test("finds what the host finds", () => {
  const property = fc.property(alternatives, flagSets, texts, (source, flags, text) => {
    fc.pre(isValid(source, flags));
    // Against the standard, the host also tries assertions between the halves of a surrogate pair.
    fc.pre(!(flags.includes("u") && text.includes("😀") && /\\[B12k]|\(\?<?!/.test(source)));
    const all = [...text.matchAll(new RegExp(source, `${flags}g`))];
    expect(plain(run("exec", source, flags, text, 0))).toEqual(plain(all[0] ?? null));
    expect(run("findAll", source, flags, text).map(plain)).toEqual(all.map(plain));
    expect(run("split", source, flags, text, 6)).toEqual(text.split(new RegExp(source, flags), 6));
  });
  fc.assert(property, { seed: 1997, numRuns: 2500 });
});
