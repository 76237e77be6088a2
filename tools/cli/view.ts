// `sojourn view`: shows a saved run, and runs none of its code.
import { resolve } from "node:path";
import { isatty } from "node:tty";
import { WIDTH_WITHOUT_TERMINAL } from "../check/bounds.ts";
import { LoadError } from "../loader/errors.ts";
import { htmlOf } from "../platform/html.ts";
import { OutputFile, readSavedRun } from "../platform/saved-files.ts";
import { wantsColour, writeFully } from "../platform/streams.ts";
import { plainText } from "../saved/plain-text.ts";
import type { Recording } from "../view/recording.ts";
import { svgOf } from "../view/svg.ts";
import { drawRecording } from "../view/terminal.ts";
import { traceEventsOf } from "../view/trace-events.ts";

export interface ViewFlags {
  readonly html?: string;
  readonly svg?: string;
  readonly trace?: string;
  readonly from?: number;
  readonly to?: number;
  readonly text?: boolean;
}

export function view(path: string, flags: ViewFlags): void {
  const recording = readSavedRun(path).view as Recording;
  const { from, to } = flags;
  if ((from ?? to) !== undefined && flags.svg === undefined)
    throw new LoadError("--from and --to are for --svg");
  if ((from ?? 0) >= (to ?? recording.end) && (from ?? to) !== undefined)
    throw new LoadError(`--from must be less than --to, which by default is the run's end, ${recording.end}`);
  const forms = {
    html: (): string => htmlOf(recording),
    svg: (): string => svgOf(recording, { from, to }),
    trace: (): string => traceEventsOf(recording),
  };
  const outputs = Object.entries(forms).flatMap(([form, render]) => {
    const target = flags[form as keyof typeof forms];
    if (target === undefined) return [];
    if (resolve(target) === resolve(path))
      throw new LoadError(`--${form}: that would overwrite the saved run`);
    return [{ file: new OutputFile(`--${form}`, target), render }];
  });
  for (const { file, render } of outputs) file.write(render());
  if (outputs.length > 0) return;

  const width = (isatty(1) && process.stdout.columns) || WIDTH_WITHOUT_TERMINAL;
  if (!flags.text) writeFully(1, drawRecording(recording, { width, colour: isatty(1) && wantsColour() }));
  // A counterexample is its schedule, so that is always shown.
  if (flags.text || recording.unit !== "ms")
    writeFully(1, `${flags.text ? "" : "\n"}${plainText(recording.text)}`);
}
