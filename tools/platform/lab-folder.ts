// The file that marks a student's lab folder. Inside such a folder the machine boots the student's kernel.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { LoadError } from "../loader/errors.ts";
import { readText } from "./files.ts";

export const LAB_FILE = "sojourn-lab.json";
export const LAB_FORMAT = "sojourn-lab";
export const LAB_VERSION = 1;

/** What a copied kernel relies on. Within a version each only grows, so a kernel of that version keeps working. */
export const INTERFACE_VERSIONS = { hardware: 1, systemCalls: 1, trace: 1 };

export interface LabRecord {
  readonly format: typeof LAB_FORMAT;
  readonly version: number;
  readonly lab: string;
  readonly interfaces: typeof INTERFACE_VERSIONS;
}

function parsed(text: string | undefined): Partial<LabRecord> {
  try {
    return Object(JSON.parse(text ?? ""));
  } catch {
    return {};
  }
}

/** Throws a `LoadError` if `folder` is no lab folder, or one that this release cannot use. */
export function readLabRecord(folder: string): LabRecord {
  const path = join(folder, LAB_FILE);
  if (!existsSync(path)) throw new LoadError(`${folder} is not a lab folder: it has no ${LAB_FILE}`);
  const record = parsed(readText(path));
  const versions = [
    [record.version, LAB_VERSION],
    ...Object.entries(INTERFACE_VERSIONS).map(([name, known]) => [Object(record.interfaces)[name], known]),
  ];
  if (record.format === LAB_FORMAT && versions.some(([version, known]) => version > known))
    throw new LoadError(`${path}: a newer release of Sojourn made this folder. Upgrade to use it`);
  const isWhole = versions.every(([version]) => Number.isInteger(version) && version > 0);
  if (record.format !== LAB_FORMAT || typeof record.lab !== "string" || !isWhole)
    throw new LoadError(`${path} is damaged. "sojourn lab start" in a new folder makes one to copy from`);
  return record as LabRecord;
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
  readLabRecord(folder);
  const overlay = join(folder, "userland");
  return { kernel: join(folder, "kernel"), ...(existsSync(overlay) && { overlay }) };
}
