// Tests of one character. Case folding and Unicode's tables are the host's, asked about one character at a time.
import type { AST } from "@eslint-community/regexpp";

export type CharacterTest = (code: number) => boolean;
export type SingleCharacter = AST.Character | AST.CharacterClass | AST.CharacterSet;

const ASCII = 128;

export function isLineBreak(code: number): boolean {
  return code === 0x0a || code === 0x0d || code === 0x2028 || code === 0x2029;
}

/** Spells one member of a character class for the host, from the parsed form and not from the program's text. */
function spell(node: AST.Node, unicode: boolean): string {
  if (node.type === "Character") {
    const digits = node.value.toString(16).padStart(4, "0");
    return unicode ? `\\u{${digits}}` : `\\u${digits}`;
  }
  if (node.type === "CharacterClassRange") return `${spell(node.min, unicode)}-${spell(node.max, unicode)}`;
  if (node.type !== "CharacterSet" || node.kind === "any") throw new SyntaxError(`Unsupported ${node.raw}`);
  const letter = node.negate ? node.kind[0].toUpperCase() : node.kind[0];
  if (node.kind !== "property") return `\\${letter}`;
  return `\\${letter}{${node.key}${node.value === null ? "" : `=${node.value}`}}`;
}

/** A test for the class with these members. Its answers for ASCII are remembered. */
export function classTest(members: string, flags: string): CharacterTest {
  const host = new RegExp(`[${members}]`, flags.replace(/[^iu]/g, ""));
  const known = new Array<boolean | undefined>(ASCII).fill(undefined);
  return (code) => {
    if (code >= ASCII) return host.test(String.fromCodePoint(code));
    known[code] ??= host.test(String.fromCharCode(code));
    return known[code];
  };
}

/** `made` holds this pattern's tests so far, so that a class that recurs is built once. */
export function characterTest(
  node: SingleCharacter,
  flags: string,
  made: Map<string, CharacterTest>,
): CharacterTest {
  if (node.type === "Character" && !flags.includes("i")) {
    const { value } = node;
    return (code) => code === value;
  }
  if (node.type === "CharacterSet" && node.kind === "any")
    return flags.includes("s") ? (): boolean => true : (code): boolean => !isLineBreak(code);

  const elements: AST.Node[] = node.type === "CharacterClass" ? node.elements : [node];
  const negation = node.type === "CharacterClass" && node.negate ? "^" : "";
  const members = negation + elements.map((element) => spell(element, flags.includes("u"))).join("");
  const test = made.get(members) ?? classTest(members, flags);
  made.set(members, test);
  return test;
}

export function equalIgnoringCase(left: number, right: number, unicode: boolean): boolean {
  const pair = String.fromCodePoint(left, 0x2c, right);
  return (unicode ? /^(.),\1$/isu : /^(.),\1$/is).test(pair);
}
