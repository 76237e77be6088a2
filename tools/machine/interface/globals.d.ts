// The globals of guest code that the language's own types leave out.

declare const console: {
  log(...values: unknown[]): void;
  error(...values: unknown[]): void;
};
