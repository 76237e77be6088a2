// `--save` and `--trace`.
import { LoadError } from "../loader/errors.ts";
import { OutputFile } from "../platform/saved-files.ts";
import { writeFully } from "../platform/streams.ts";
import type { SavedRun } from "../saved/format.ts";
import { Recorder } from "../saved/recorder.ts";
import type { Recording } from "../view/recording.ts";
import { traceEventsOf } from "../view/trace-events.ts";

export interface SavingFlags {
  readonly save?: string;
  readonly trace?: string;
}

export class Saver {
  readonly recorder = new Recorder();
  /** The command, less what only concerns the saving. */
  readonly title =
    process.argv
      .slice(2)
      .filter(
        (word, index, words) =>
          !/^--(save|trace)(=|$)/.test(word) && !/^--(save|trace)$/.test(words[index - 1]),
      )
      .join(" ") || "boot";
  private readonly saveFile: OutputFile | undefined;
  private readonly traceFile: OutputFile | undefined;

  /** Throws a `LoadError` if a file could not be written. */
  constructor({ save, trace }: SavingFlags) {
    if (save === trace) throw new LoadError("--save and --trace need different files");
    this.saveFile = save === undefined ? undefined : new OutputFile("--save", save);
    this.traceFile = trace === undefined ? undefined : new OutputFile("--trace", trace);
  }

  write(saved: SavedRun): void {
    this.saveFile?.write(JSON.stringify(saved));
    this.traceFile?.write(traceEventsOf(saved.view as Recording));
    const { lostEvents, events } = saved.view;
    if (lostEvents > 0)
      writeFully(
        2,
        `The trace holds the first ${events.length} events, and lacks ${lostEvents} later ones.\n`,
      );
  }

  /** Saves the run however the host process ends, a signal and a closed pipe included. */
  writeAtExit(): void {
    process.on("exit", () => {
      try {
        const saved = this.recorder.savedRun(this.title);
        if (saved !== undefined) this.write(saved);
      } catch (error) {
        if (!(error instanceof LoadError)) throw error;
        writeFully(2, `${error.message}\n`);
        process.exitCode = 2;
      }
    });
  }
}
