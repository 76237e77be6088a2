// The file that marks a student's folder, and names its lab.
import { LoadError } from "../loader/errors.ts";

export const LAB_FILE = "sojourn-lab.json";
export const LAB_FORMAT = "sojourn-lab";
export const LAB_VERSION = 1;

/** What a copied kernel relies on. Within a version each only grows, so a kernel of that version keeps working. */
export const INTERFACE_VERSIONS = { hardware: 1, systemCalls: 1, trace: 1 };

/** The part of a student's folder that is not theirs: types for an editor, and perhaps a copy of the lab. */
export const SUPPORT = ".sojourn";

export interface LabRecord {
  readonly format: typeof LAB_FORMAT;
  readonly version: number;
  readonly lab: string;
  readonly interfaces: typeof INTERFACE_VERSIONS;
  /** The kernel that it began with, as in a manifest. Missing means 1. */
  readonly kernel?: number | string;
  /** The one file of a homework, whose folder has no kernel. */
  readonly submission?: string;
}

function parsed(text: string | undefined): Partial<LabRecord> {
  try {
    return Object(JSON.parse(text ?? ""));
  } catch {
    return {};
  }
}

/** Throws a `LoadError` if this release cannot use the record. */
export function parseLabRecord(text: string | undefined, path: string): LabRecord {
  const record = parsed(text);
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
