// The programs in /bin.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, runShell } from "../support/machine.ts";

const files = {
  "poem.txt": "One fish\ntwo fish\nred é\nlast",
  "lab/deep/note.txt": "a fish\n",
  "lab/.secret": "fish\n",
  "where.ts": `import { getPriority, getcpu } from "sojourn"; console.log(getPriority(), getcpu());`,
  "slow.ts": `import { sleep } from "sojourn"; for (;;) { console.log("tick"); sleep(1000); }`,
  "half.ts": `import { sleep, work } from "sojourn"; for (;;) { work(5); sleep(5); }`,
  "inherit.ts": `import { argv, Mutex, sleep, spawn, work } from "sojourn";
    const [extra = ""] = argv;
    const bus = new Mutex({ name: "bus" + extra, protocol: "inherit" });
    spawn(() => { bus.lock(); work(1e9); }, { name: "low" + extra, priority: 10, cpu: 1 });
    sleep(1);
    spawn(() => bus.lock(), { name: "high" + extra, priority: 50 });`,
};

function outputOf(lines, options = {}) {
  const { stdout, stderr } = runShell(lines, { files, ...options });
  expect(stderr).toBe("");
  return stdout;
}

function expectToFit(text) {
  expect(text.split("\n").filter((line) => line.length > 80)).toEqual([]);
}

test.each([
  ["echo -n a; echo -x --help; echo", "a-x --help\n\n"],
  [
    "echo mid | cat lab/.secret - poem.txt | head -3; cat -n lab/.secret",
    "fish\nmid\nOne fish\n     1\tfish\n",
  ],
  ["grep -in ^o poem.txt; grep -vc fish <poem.txt; grep 't$' poem.txt", "1:One fish\n2\nlast\n"],
  [
    "grep -r fish lab; grep -rl 'a fish$'; grep none poem.txt; echo $?",
    "lab/deep/note.txt:a fish\nlab/deep/note.txt\n1\n",
  ],
  ["wc <poem.txt; wc -m poem.txt", "      3       7      29\n28 poem.txt\n"],
  ["wc -l poem.txt lab/.secret", "      3 poem.txt\n      1 lab/.secret\n      4 total\n"],
  ["tail --lines=2 poem.txt; tail -n0 poem.txt; head -n 0 poem.txt", "red é\nlast\n"],
  ["yes a longer line | head -n 1000 | grep 'a longer line' | wc -l", "1000\n"],
  ["ls lab; ls -a lab; ls poem.txt lab/deep", "deep\n.secret\ndeep\npoem.txt\n\nlab/deep:\nnote.txt\n"],
  ["ls -la lab", "file             5 .secret\ndirectory        - deep\n"],
  ["cd /tmp; mkdir -p a/b c; >a/b/f; ls; rm -r a; rm c; rm -f gone; ls; clear", "a\nc\n"],
  [
    "nice 40 taskset 2 ./where.ts; taskset -c 3 nice -n 7 ./where.ts; taskset 1 ./where.ts",
    "40 2\n7 3\n31 1\n",
  ],
  ["nice 9 sh -c 'taskset 0 ./where.ts'", "9 0\n"],
])("%s", (lines, output) => {
  expect(outputOf(lines)).toBe(output);
});

test.each([
  ["cat missing", 1, "cat: /host/missing: no such file or directory"],
  ["grep fish lab poem.txt", 1, "grep: /host/lab: it is a directory"],
  ["rm -r lab", 1, "rm: /host/lab: read-only file system (only /tmp can be written)"],
  ["/bin/kill 99", 1, "kill: there is no process 99"],
  ["nice -p 5 99", 1, "nice: there is no process 99"],
  ["help nothing", 1, "help: there is no command nothing; plain help lists them all"],
  ["grep '('", 2, "grep: Invalid regular expression: /(/: Unterminated group"],
  ["ls -z", 2, "ls: there is no option -z"],
  ["ls --all=yes", 2, "ls: --all takes no value"],
  ["head -n", 2, "head: -n needs a value, as in -n COUNT"],
  ["nice 64 ps", 2, 'nice: the priority must be a whole number from 0 to 63, not "64"'],
  ["taskset 4 ps", 2, 'taskset: the core must be a whole number from 0 to 3, not "4"'],
  ["sleep ms", 2, 'sleep: "ms" is not a duration such as 2, 0.5 or 250ms'],
])("%s fails with a cause and no backtrace", (line, status, message) => {
  const hint = status === 2 ? `Try: ${message.split(":")[0]} --help\n` : "";
  expect(runShell(line, { files })).toMatchObject({ status, stderr: `${message}\n${hint}` });
});

test("help lists every command, and each explains itself within 80 columns", () => {
  const overview = outputOf("help");
  const names = [...overview.matchAll(/^ {2}(\S+)/gm)].map((match) => match[1]);
  const programs = readdirSync(join(root, "userland/bin")).map((name) => name.replace(".ts", ""));
  expect(names).toEqual(expect.arrayContaining(programs));
  const pages = outputOf(`help ${names.join(" ")}`);
  for (const name of names) expect(pages).toContain(`Usage: ${name}`);
  expectToFit(overview + pages);
});

test("filters pass a line on before their input ends", () => {
  const { stdout, timeMs } = runShell("./slow.ts | cat | grep tick | head -n 1 & sleep 100ms", { files });
  expect(stdout).toBe("tick\n");
  expect(timeMs).toBeLessThan(200);
});

test("time measures what sleep waits, and passes the status on", () => {
  const { stderr, status } = runShell("time sleep 0.25; time sleep 40ms; time false");
  expect(stderr).toMatch(/^real 25\d\.\d+ ms\nreal 4\d\.\d+ ms\nreal \d\.\d+ ms\n$/);
  expect(status).toBe(1);
});

test("ps and locks show an inherited priority, and who waits for whom", () => {
  const output = outputOf("./inherit.ts & sleep 9ms; ps; locks");
  expect(output).toMatch(/sh +main +blocked +- +63 +63 child "ps"/);
  expect(output).toMatch(/inherit\.ts low +running +@1 +10 +50\n/);
  expect(output).toMatch(/high +blocked +- +50 +50 mutex "bus" held by low\n/);
  expect(output).toMatch(/mutex "bus" inherit +low\(50\) high\(50\)\n/);
});

test("tables fit 80 columns with long names and 64 cores", () => {
  const output = outputOf(`./inherit.ts ${"_long".repeat(8)} & sleep 20ms; ps; locks; top; interrupts`, {
    cores: 64,
  });
  expectToFit(output);
  expect(output).toMatch(/held by\s+low_long/);
  expect(output).toMatch(/^ +timer +inter-processor +alarm +uart\n(core\d+( +\d+){4}\n){64}/m);
});

test("nice and taskset change a running process", () => {
  const output = outputOf("sleep 9 & nice -p 5 $!; taskset 2 -p $!; ps $!; taskset -p any $!; ps sleep");
  expect(output).toMatch(/sleep +main +blocked +@2 +5 +5 .*sleep +main +blocked +- +5 +5/s);
});

test("top measures cores and threads between pictures", () => {
  const pictures = outputOf("taskset 3 ./half.ts & top -n 2").split(/^up /m);
  expect(pictures).toHaveLength(3);
  expect(pictures[2]).toMatch(/core 2 \[ +\] +[01]% +core 3 \[#{10} +\] +(49|50|51)%/);
  expect(pictures[2]).toMatch(/WAITS FOR\n.*half\.ts .* 31 +(49|50|51)\b/);
});

test("dmesg shows the boot messages", () => {
  expect(outputOf("dmesg")).toMatch(/^\[ +[\d.]+ ms\] Sojourn is booting/);
});
