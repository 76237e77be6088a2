// Node's way of showing values, as a module that `index.ts` can load late.
export { inspect } from "node-inspect-extracted";
