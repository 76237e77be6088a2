// Inside a student's lab folder the machine boots the student's kernel.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { LAB_FILE, type LabRecord, parseLabRecord } from "../grade/record.ts";
import { readText } from "./files.ts";

/** Throws a `LoadError` if this release cannot use the folder. */
export function readLabRecord(folder: string): LabRecord {
  const path = join(folder, LAB_FILE);
  return parseLabRecord(readText(path), path);
}

/** The lab folder that `directory` is, or is inside of. */
export function findLabFolder(directory: string): string | undefined {
  for (let folder = resolve(directory); ; folder = dirname(folder)) {
    if (existsSync(join(folder, LAB_FILE))) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}

/** The settings that stand in for flags inside a lab folder. */
export function labSettings(directory: string): { kernel?: string; overlay?: string } {
  const folder = findLabFolder(directory);
  if (folder === undefined) return {};
  const isHomework = readLabRecord(folder).submission !== undefined;
  if (isHomework) return {};
  const overlay = join(folder, "userland");
  return { kernel: join(folder, "kernel"), ...(existsSync(overlay) && { overlay }) };
}
