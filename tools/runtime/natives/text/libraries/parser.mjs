// The parser of regular expressions, as a module that `index.ts` can load late.
export { RegExpParser } from "@eslint-community/regexpp";
