// What an experiment is: trials that each give a row of figures, and a report on those rows.
import type { NewLock } from "sojourn";
import type { Size } from "../../common/variants.ts";

/** One line of the CSV, by heading. */
export type Figures = Readonly<Record<string, string | number>>;

export interface Setup<Name extends string = string> {
  readonly sizes: Readonly<Record<Name, number>>;
  /** The machine's. */
  readonly cores: number;
  /** What `--lock` chose, for an experiment that `takesLock`. */
  readonly lock: { readonly name: string; readonly create: NewLock };
}

/** A text is a paragraph, to be wrapped. A list is lines that already fit. */
export type Block = string | readonly string[];

export interface Experiment<Name extends string = string, Row extends Figures = Figures> {
  readonly name: string;
  readonly summary: string;
  /** Its options. What is usual may depend on the machine, since each emulated core costs the host time. */
  sizes(cores: number): Readonly<Record<Name, Size>>;
  readonly takesLock?: true;
  /** With fewer, the effect does not show, or not all of it. */
  readonly coresWanted: number;
  /** Throws a `UsageError` if the setup makes no sense. */
  trials(setup: Setup<Name>): (() => Row)[];
  report(rows: readonly Row[], setup: Setup<Name>, width: number): Block[];
}
