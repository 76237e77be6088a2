// The forms in which editors and shells save one text.
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const crlf = (text) => text.replaceAll("\n", "\r\n");

export const FORMS = Object.entries({
  "lone CR": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "a byte-order mark and CRLF": (text) => Buffer.from(`\ufeff${crlf(text)}`),
  "UTF-16 LE and CRLF": (text) => utf16(crlf(text)),
  "UTF-16 BE": (text) => utf16(text).swap16(),
});

/** Those that nothing in the file announces, with the line where "é" on line 2 shows it, and the complaint. */
export const UNMARKED = [
  ["Latin-1", (text) => Buffer.from(crlf(text), "latin1"), 2, "legacy code page"],
  ["UTF-16 LE without a mark", (text) => Buffer.from(text, "utf16le"), 1, "without a byte-order mark"],
  [
    "UTF-16 BE without a mark",
    (text) => Buffer.from(text, "utf16le").swap16(),
    1,
    "without a byte-order mark",
  ],
];

export function savedAs(save, files) {
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [path, save(text)]));
}

/** Hands over `bytes` as a pipe might, `size` at a time. */
export function inChunks(bytes, size = bytes.length) {
  let position = 0;
  return () => {
    position += size;
    return bytes.subarray(position - size, position);
  };
}
