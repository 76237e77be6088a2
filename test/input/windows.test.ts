// The host's handling of paths, under Windows' rules.
import { win32 } from "node:path";
import { expect, test } from "vitest";
import { candidatesFor } from "../../tools/loader/volume.ts";
import { isInside, nameFrom, portable } from "../../tools/platform/files.ts";

test.each([
  ["C:\\work\\a.ts", true],
  ["c:/WORK/..notes/a.ts", true],
  ["C:\\work/..\\secret.ts", false],
  ["C:\\workshop\\a.ts", false],
  ["D:\\work\\a.ts", false],
  ["\\\\server\\work\\a.ts", false],
])("%s is inside C:\\work: %s", (path, expected) => {
  expect(isInside("C:\\work", path, win32)).toBe(expected);
});

test.each([
  ["C:\\Users\\Zoë B\\os\\main.ts", "./lib/a.ts", "lib/a.ts"],
  ["C:\\Users\\Zoë B\\os\\main.ts", "../a.ts", "C:/Users/Zoë B/a.ts"],
  ["D:\\main.ts", "../../a.ts", "D:/a.ts"],
  ["\\\\server\\share\\os\\main.ts", "../a.ts", "//server/share/a.ts"],
])("from %s, the import %s is named %s", (importer, specifier, name) => {
  const [path] = candidatesFor(portable(importer, win32), specifier);
  expect(nameFrom("C:\\Users\\Zoë B\\os", path, win32)).toBe(name);
});
