// `banker --state FILE`: reads the table, and prints the answer or what is wrong.
import { argv, readFile, STDERR, STDIN, SysError, write } from "sojourn";
import { main, STATUS_USAGE, UsageError } from "../../common/command.ts";
import { chunksOf, writeLines } from "../../common/input.ts";
import { answerTo } from "./answer.ts";
import { TableError } from "./error.ts";
import { type Problem, type Question, readProblem, readQuestion } from "./problem.ts";

const LONGEST_TEXT = 100_000;

export const HOMEWORK_HELP = `banker --state FILE [--request P1=1,0,2]...
answers the homework question for your own table. Add --help for its format.`;

const HOMEWORK = {
  name: "banker",
  summary: "Works through the banker's algorithm, or deadlock detection, for a table.",
  options: {
    state: { value: "FILE", help: "the table, or - for standard input" },
    request: { value: "P1=1,0,2", help: "may this request be granted? Can be repeated" },
  },
  notes: `A table as in the textbook, or the same in blocks, one under each heading:
        Allocation   Max     Available
        A B C        A B C   A B C
    P0  0 1 0        7 5 3   3 3 2
    P1  2 0 0        3 2 2
    P1 requests 1 0 2
Need can stand for Max, and Total for Available. With Request in place of Max,
it runs detection. CSV and Markdown will do too.`,
};

const OUTSIDE = `Sojourn sees only the folder that it was started in, as /host. If the file is
outside that, start Sojourn in the file's folder, or pipe it in:
  sojourn run banker -- --state - < FILE`;

function textOf(path: string): string {
  let text = "";
  for (const chunk of path === "-" ? chunksOf(STDIN) : [readFile(path)]) {
    text += chunk;
    if (text.length > LONGEST_TEXT)
      throw new TableError(null, `a table can have at most ${LONGEST_TEXT} characters`);
  }
  return text;
}

function optionQuestion(request: string, problem: Problem): Question {
  try {
    return readQuestion(request, problem);
  } catch (error) {
    throw error instanceof TableError ? new UsageError(`--request ${request}: ${error.message}`) : error;
  }
}

function complaintAbout(path: string, error: unknown): string {
  const file = path === "-" ? "standard input" : path;
  if (error instanceof TableError)
    return `${file}${error.line === null ? "" : `, line ${error.line}`}: ${error.message}`;
  if (!(error instanceof SysError)) throw error;
  const mayBeOutside = error.code === "EACCES" || (error.code === "ENOENT" && /^[/~]|^\w:|\.\./.test(path));
  return `cannot read ${file}: ${error.reason.replace(/^.*: /, "")}${mayBeOutside ? `.\n${OUTSIDE}` : ""}`;
}

/** `requests` are asked after those in the file. Returns the status, which is 0 for any answer. */
function doHomework(path: string, requests: readonly string[]): number {
  try {
    const problem = readProblem(textOf(path));
    const questions = [...problem.questions, ...requests.map((request) => optionQuestion(request, problem))];
    writeLines(answerTo({ ...problem, questions }));
    return 0;
  } catch (error) {
    write(STDERR, `banker: ${complaintAbout(path, error)}\n`);
    return STATUS_USAGE;
  }
}

/** Takes out each `--request` with all the words up to the next option, so that `--request P1 1 0 2` needs no quotes. */
function splitRequests(words: readonly string[]): { requests: string[]; others: string[] } {
  const requests: string[][] = [];
  const others: string[] = [];
  let current = others;
  for (const word of words) {
    const isRequest = word === "--request" || word.startsWith("--request=");
    if (word.startsWith("--")) current = isRequest ? [] : others;
    if (isRequest) requests.push(current);
    current.push(isRequest ? word.slice("--request=".length) : word);
  }
  return { requests: requests.map((request) => request.join(" ").trim()), others };
}

/** Returns only if the command line has neither `--state` nor `--request`. */
export function doHomeworkIfAsked(): void {
  if (!argv.some((word) => word.startsWith("--state") || word.startsWith("--request"))) return;
  const { requests, others } = splitRequests(argv);
  main(
    HOMEWORK,
    ({ options: { state } }) => {
      if (state === undefined) throw new UsageError("--request needs a table, as in --state table.txt");
      return doHomework(state, requests);
    },
    others.includes("--help") ? ["--help"] : others,
  );
}
