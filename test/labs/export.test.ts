// The exported bundles, run in folders that are laid out as each service lays them out.
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { starterOf } from "../../tools/grade/start.ts";
import { CACHE_FOLDER } from "../../tools/platform/cache.ts";
import { writeNewFolder } from "../../tools/platform/folders.ts";
import { findLab } from "../../tools/platform/labs.ts";
import { folderWith, root } from "../support/machine.ts";
import { labWithHiddenTest, pasted, sojourn, withThreadName } from "./command.ts";
import { filesWith, shipped } from "./solving.ts";

function unpacked(archive) {
  return Object.entries(unzipSync(readFileSync(archive)));
}

/** Runs a script with this Node. Whatever could reach the network fails instead. */
function shell(script, cwd, variables = {}) {
  const tools = ["npm", "curl", "apt-get"];
  const guards = folderWith(Object.fromEntries(tools.map((name) => [name, "#!/bin/sh\nexit 99\n"])));
  for (const name of tools) chmodSync(join(guards, name), 0o755);
  const PATH = [guards, dirname(process.execPath), process.env.PATH].join(delimiter);
  const { status, stderr } = spawnSync("bash", ["--norc", "-ec", script], {
    cwd,
    env: { PATH, ...variables },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
}

/** Zipping is slow, so one export serves all the tests. */
let exportedFiles = null;

function exported() {
  const path = labWithHiddenTest();
  const course = folderWith();
  if (exportedFiles !== null) writeNewFolder(course, exportedFiles);
  else {
    expect(sojourn(course, ["lab", "export", path, ".", "--seed", "40213"]).status).toBe(0);
    exportedFiles = readdirSync(course, { recursive: true })
      .filter((file) => statSync(join(course, file)).isFile())
      .map((file) => [file, readFileSync(join(course, file))]);
  }
  return { course, lab: findLab(root, path) };
}

/** A bundle has no compiled code, and compiles the whole kernel for each grade. One such grade shows that it can. */
function lendCache(grader) {
  symlinkSync(join(root, CACHE_FOLDER), join(grader, CACHE_FOLDER));
}

test("Gradescope's scripts grade a solved upload, an unsolved one, and one that is no lab folder", () => {
  const { course, lab } = exported();
  const home = folderWith();
  const files = unpacked(join(course, "autograder.zip"));
  writeNewFolder(join(home, "source"), files);
  // Another kind of host exports no parser, and setup.sh would fetch it.
  if (!files.some(([path]) => path.includes("node_modules")))
    symlinkSync(join(root, "node_modules"), join(home, "node_modules"));
  cpSync(join(home, "source/run_autograder"), join(home, "run_autograder"));
  shell("bash source/setup.sh; chmod +x run_autograder", home);

  const resultsOf = (folder, upload) => {
    rmSync(join(home, "submission"), { recursive: true, force: true });
    writeNewFolder(join(home, "submission", folder), Object.entries(upload));
    shell("./run_autograder", home);
    return JSON.parse(readFileSync(join(home, "results/results.json"), "utf8"));
  };
  expect(resultsOf("my lab", filesWith(lab, withThreadName(starterOf(shipped, lab))))).toMatchObject({
    score: 15,
    tests: [
      { score: 10, max_score: 10, status: "passed", visibility: "visible" },
      { score: 5, visibility: "after_published" },
    ],
  });
  lendCache(join(home, "source/sojourn"));
  const unsolved = resultsOf("", filesWith(lab, []));
  expect(unsolved).toMatchObject({
    score: 5,
    tests: [{ status: "failed", output: expect.stringContaining("ENOSYS") }, {}],
  });
  expect(unsolved.tests[0].output).toMatch(
    /: sojourn lab grade \. --test any-thread --lab names --seed 40213$/,
  );
  // The student's own folder understands that line, though the lab is not installed.
  expect(pasted(join(course, "classroom"), /sojourn .*$/.exec(unsolved.tests[0].output)[0]).stdout).toContain(
    unsolved.tests[0].output.match(/^Machine: .*/m)[0],
  );
  expect(resultsOf("", { "essay.txt": "" })).toMatchObject({
    score: 0,
    output: expect.stringMatching(/not a lab folder/),
  });
});

test("the GitHub workflow grades the repository, which has no hidden test and no seed", () => {
  const { course } = exported();
  const repository = join(course, "classroom");
  const workflow = readFileSync(join(repository, ".github/workflows/classroom.yml"), "utf8");
  const RUNNER_TEMP = folderWith();
  const files = unpacked(join(repository, ".github/grader.zip"));
  const labFiles = files.filter(([path]) => path.startsWith("sojourn/labs/names/"));
  expect(labFiles.length).toBeGreaterThan(2);
  expect(labFiles.map(([path, bytes]) => path + Buffer.from(bytes)).join() + workflow).not.toMatch(
    /secret|40213/i,
  );
  expect(findLab(root, join(course, "lab")).tests.map(({ name }) => name)).toEqual(["any-thread"]);

  writeNewFolder(RUNNER_TEMP, files);
  lendCache(join(RUNNER_TEMP, "sojourn"));
  mkdirSync(join(RUNNER_TEMP, "sojourn/node_modules"));
  symlinkSync(join(root, "node_modules/oxc-parser"), join(RUNNER_TEMP, "sojourn/node_modules/oxc-parser"));
  const [GITHUB_OUTPUT, GITHUB_STEP_SUMMARY] = ["output", "page"].map((name) => join(RUNNER_TEMP, name));
  shell(/run: \|\n((?: {10}.*\n)+)/.exec(workflow)[1], repository, {
    RUNNER_TEMP,
    GITHUB_OUTPUT,
    GITHUB_STEP_SUMMARY,
  });
  expect(readFileSync(GITHUB_OUTPUT, "utf8")).toBe("status=1\n");
  expect(readFileSync(GITHUB_STEP_SUMMARY, "utf8")).toMatch(
    /^## 0\/10 in names\n.*FAIL.* 0\/10 \| any-thread .*ENOSYS/s,
  );
  expect(workflow).not.toMatch(/classroom-resources/);

  expect(sojourn(repository, ["lab", "grade", "--classroom", GITHUB_OUTPUT]).status).toBe(1);
  expect(JSON.parse(readFileSync(GITHUB_OUTPUT, "utf8"))).toMatchObject({
    status: "fail",
    max_score: 10,
    tests: [{ name: "any-thread", status: "fail", score: 0, message: expect.stringContaining("ENOSYS") }],
  });
});

test.skipIf(spawnSync("python3", ["-V"]).status !== 0)("Classroom 50's script writes its result.json", () => {
  const { course } = exported();
  const identity = {
    CLASSROOM: "os",
    ASSIGNMENT: "one",
    SUBMISSION_TAG: "submit/1",
    COMMIT_URL: "c",
    RELEASE_URL: "r",
  };
  // This npm installs by linking to the project's own packages.
  const npm = folderWith({ npm: `#!/bin/sh\nln -s "${join(root, "node_modules")}" "$3/node_modules"\n` });
  chmodSync(join(npm, "npm"), 0o755);
  shell(`PATH="${npm}:$PATH" python3 ../classroom50/autograder.py`, join(course, "classroom"), identity);
  expect(JSON.parse(readFileSync(join(course, "classroom/result.json"), "utf8"))).toEqual({
    ...{ schema: "classroom50/result/v1", classroom: "os", assignment: "one", submission: "submit/1" },
    ...{ commit: "c", release: "r", review: "c", datetime: expect.stringMatching(/^\d{4}-.*Z$/) },
    score: 0,
    "max-score": 10,
    tests: [{ "test-name": "any-thread", passed: false, score: 0, "max-score": 10 }],
  });
});
