import { testSamples } from "../support/node.ts";

testSamples("ts", {
  enums: `
    enum Plain { A, B = 5, C, "with-dash", Negative = -2, Next }
    const enum Flags { None, Read = 1 << 0, Write = 1 << 1, Both = Read | Flags.Write }
    enum Text { Yes = "yes", Same = Yes, Mixed = 1 }
    enum Computed { Length = "abc".length, Twice = Length * 2 }
    console.log(JSON.stringify([Plain, Text, Computed]), Flags.Both, Plain[Plain.C]);
    function local() { enum Plain { Z = 9 } return () => Plain[9]; }
    console.log(local()(), early());
    function early() { return Plain[0]; }`,
  "merged enums": `
    enum E { A = 1, B }
    const before = () => E[3];
    enum E { C = B + A, D }
    console.log(JSON.stringify(E), before());`,
  "a const enum can be used above its declaration": `
    function first() { return Late.B; }
    console.log(first());
    const enum Late { A = 1, B = A + 1 }`,
  "syntax that only the type checker reads": `
    interface Point { x: number } type Pair<T> = [T, T];
    declare const elsewhere: number; declare function absent(): void; declare class Ghost {} declare enum Unseen { A }
    namespace Types { export type Id = string; export interface Named { name: Id } }
    function pick(x: string): string; function pick(x: number): number;
    function pick<T>(this: void, x: T, y?: T): T { return x; }
    function check(x: unknown): asserts x is Point {}
    let point = { x: 1 } satisfies Point as Point | undefined, late!: number;
    point!.x++; (point as Point).x += <number>2; (late as unknown) = 4; [late!] = [late + 1];
    const generic = <const T,>(x: T): x is T => true, fixed = pick<number>, named = (() => {}) as () => void;
    const object = { x: 2, f<T>(this: Point) { return this.x; } };
    try { throw 1; } catch (error: unknown) { console.log(error); }
    console.log(point?.x!, late, generic(1), fixed(3), pick.length, named.name, object.f!(), (object.f as any)(), object?.f!<1>(), typeof elsewhere);`,
  "a round-robin scheduler": `
    enum State { Ready, Done }
    interface Job { readonly name: string; left: number; state: State; finished?: number }
    class Queue<T> implements Iterable<T> {
      private items: T[] = [];
      get size(): number { return this.items.length; }
      add(...items: T[]): this { this.items.push(...items); return this; }
      *[Symbol.iterator](): Iterator<T> { while (this.size > 0) yield this.items.shift()!; }
    }
    const jobs = Object.entries({ a: 5, b: 2, c: 7 }).map(([name, left]): Job => ({ name, left, state: State.Ready }));
    const queue = new Queue<Job>().add(...jobs);
    let clock = 0;
    for (const job of queue) {
      const slice = Math.min(job.left, 3);
      clock += slice;
      if ((job.left -= slice) > 0) queue.add(job);
      else Object.assign(job, { state: State.Done, finished: clock });
    }
    for (const { name, state, finished = -1 } of jobs.sort((p, q) => p.finished! - q.finished!))
      console.log(\`\${name.padEnd(3)}\${State[state]} \${(finished / clock).toFixed(2)}\`);`,
  "page replacement and the banker's algorithm": `
    function faults(pages: readonly number[], frames: number): number {
      const cache = new Set<number>();
      return pages.reduce((count, page) => {
        const hit = cache.delete(page);
        if (cache.add(page).size > frames) cache.delete(cache.values().next().value!);
        return hit ? count : count + 1;
      }, 0);
    }
    console.log([3, 4].map((frames) => faults([1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5], frames)));
    const held = [[0, 1], [2, 0], [1, 1]], need = [[4, 2], [1, 1], [3, 0]], order: number[] = [];
    let free = [1, 1];
    search: while (order.length < held.length) {
      for (const [id, wants] of need.entries()) {
        if (order.includes(id) || wants.some((n, kind) => n > free[kind])) continue;
        free = free.map((n, kind) => n + held[id][kind]);
        order.push(id);
        continue search;
      }
      break;
    }
    console.log({ order, free });`,
  "a calculator": `
    type Tree = { kind: "number"; value: number } | { kind: "apply"; operator: string; sides: [Tree, Tree] };
    class ParseError extends Error { constructor(readonly token = "the end") { super("unexpected " + token); } }
    function parse(text: string): Tree {
      const tokens = text.match(/\\d+|\\S/g) ?? [];
      const level = (operators: string, inner: () => Tree) => (): Tree => {
        let left = inner();
        while (tokens.length && operators.includes(tokens[0])) left = { kind: "apply", operator: tokens.shift()!, sides: [left, inner()] };
        return left;
      };
      const sum = level("+-", level("*", atom));
      return sum();
      function atom(): Tree {
        const token = tokens.shift();
        if (token === "(") try { return sum(); } finally { tokens.shift(); }
        if (Number.isNaN(Number(token))) throw new ParseError(token);
        return { kind: "number", value: +token! };
      }
    }
    function value(tree: Tree): number {
      if (tree.kind === "number") return tree.value;
      const [a, b] = tree.sides.map(value);
      return { "+": a + b, "-": a - b, "*": a * b }[tree.operator]!;
    }
    for (const text of ["2 * (3 + 4) - 5", "1 +", "*"]) attempt(() => value(parse(text)));`,
});
