// A lab's manifest, lab.json: what it may hold, and the defaults. `docs/teaching.md` explains each field.
import * as v from "valibot";
import { LoadError } from "../loader/errors.ts";
import { numberWithin } from "../system/schemas.ts";

export const MANIFEST_FORMAT = "sojourn-assignment";
const MANIFEST_VERSION = 2;

const name = v.pipe(
  v.string(),
  v.regex(/^[a-z][a-z0-9-]*$/, "expected lower-case letters, digits and hyphens"),
);
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(1));
const amount = v.pipe(v.number(), v.finite(), v.minValue(0));

const limits = v.strictObject({
  ms: v.optional(amount),
  busyMs: v.optional(amount),
  systemCalls: v.optional(amount),
  interrupts: v.optional(amount),
  contextSwitches: v.optional(amount),
});

const check = v.strictObject({
  inKernel: v.optional(v.boolean(), false),
  cores: v.optional(numberWithin("cores"), 2),
  races: v.optional(v.boolean(), true),
  starvation: v.optional(v.boolean(), false),
  spurious: v.optional(v.boolean(), false),
  maxStates: v.optional(count, 20_000),
});

const test = v.strictObject({
  name,
  title: v.string(),
  points: count,
  program: v.pipe(
    v.string(),
    v.regex(/^(tests|hidden)\/[\w/-]+\.[jt]s$/, "expected a file in tests/ or hidden/"),
  ),
  function: v.optional(v.pipe(v.string(), v.regex(/^[A-Za-z_]\w*$/, "expected the name of a function"))),
  cores: v.optional(v.pipe(v.array(numberWithin("cores")), v.minLength(1)), [1, 4]),
  seeds: v.optional(count, 1),
  sched: v.optional(name),
  quantum: v.optional(numberWithin("quantum")),
  memory: v.optional(v.picklist(["sc", "tso"])),
  maxSteps: v.optional(count, 3_000_000),
  maxTime: v.optional(count, 60_000),
  atMost: v.optional(limits, {}),
  onlyCalls: v.optional(v.array(v.string())),
  check: v.optional(check),
});

const manifest = v.strictObject({
  format: v.literal(MANIFEST_FORMAT),
  version: v.picklist([1, MANIFEST_VERSION], ({ input }) =>
    Number(input) > MANIFEST_VERSION
      ? "it is for a newer release of Sojourn"
      : `expected 1 or ${MANIFEST_VERSION}`,
  ),
  name,
  summary: v.string(),
  kernel: v.optional(v.picklist([1, "shipped", "starter"], 'expected "starter", "shipped" or 1')),
  submission: v.optional(
    v.pipe(
      v.string(),
      v.regex(
        /^(?!(main|kit)\.)\w[\w-]*\.[jt]s$/i,
        "expected a file's name such as station.ts, but not main.ts or kit.ts",
      ),
    ),
  ),
  imports: v.optional(v.array(v.string())),
  difficulty: v.optional(count, 1),
  publicAnswer: v.optional(v.boolean(), false),
  tests: v.pipe(
    v.array(test),
    v.minLength(1, "a lab needs a test"),
    v.checkItems(
      (item, index, all) => all.findIndex((other) => other.name === item.name) === index,
      "an earlier test has the same name",
    ),
  ),
});

type Fields = v.InferOutput<typeof manifest>;
export type Manifest = Fields & Required<Pick<Fields, "kernel">>;
export type Test = v.InferOutput<typeof test>;
export type Counter = keyof Test["atMost"];

function describeIssue(issue: v.BaseIssue<unknown>): string {
  const isKey = issue.path?.at(-1)?.origin === "key";
  const cause = !isKey
    ? issue.message
    : issue.expected === "never"
      ? "there is no such field"
      : "it is missing";
  return `${v.getDotPath(issue) ?? "the whole file"}: ${cause}`;
}

export function parseManifest(text: string, path: string): Manifest {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new LoadError(`${path} is not JSON: ${(error as Error).message}`);
  }
  const { success, output, issues } = v.safeParse(manifest, data, { abortEarly: true });
  if (!success) throw new LoadError(`${path}: ${describeIssue(issues[0])}`);
  const refuse = (field: string, cause: string): never => {
    throw new LoadError(`${path}: ${field}: ${cause}`);
  };
  const { version, kernel, submission, imports } = output;
  if (submission === undefined && imports !== undefined) refuse("imports", 'it needs a "submission"');
  if (version === 1) {
    if (submission !== undefined) refuse("submission", 'it needs "version": 2');
    return (kernel ?? 1) === 1 ? { ...output, kernel: 1 } : refuse("kernel", 'it needs "version": 2');
  }
  if (submission === undefined)
    return {
      ...output,
      kernel: kernel ?? refuse("kernel", 'it is missing. Give that, or for a homework "submission"'),
    };
  return (kernel ?? "shipped") === "shipped"
    ? { ...output, kernel: "shipped" }
    : refuse("kernel", "a homework runs on the shipped one");
}

/** Students get neither such a test nor its files. */
export function isHidden({ program }: Test): boolean {
  return program.startsWith("hidden/");
}

/** The function that is the test. Unless the manifest names one, `two-locks` means `twoLocks`. */
export function functionOf(entry: Test): string {
  return entry.function ?? entry.name.replace(/-+(.?)/g, (_, letter: string) => letter.toUpperCase());
}
