// Writes a sequential program for each seed, with one statement on a line and no name used twice.

class Writer {
  lines = [];
  /** For each `let` and `const`: the line and column from which it has a value. */
  readyAt = new Map();
  names = 0;

  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  }

  below(limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit);
  }

  pick(choices) {
    const open = choices.filter(Boolean);
    return open[this.below(open.length)];
  }

  /** Writes a line. If it declares `name`, that has a value after the first `ready` characters. */
  line(text, name, ready = text.length) {
    this.lines.push(text);
    if (name) this.readyAt.set(name, [this.lines.length, ready]);
  }

  value(scope, depth = 2) {
    const inner = () => this.value(scope, depth - 1);
    return this.pick([
      () => String(this.below(9)),
      scope.numbers.length > 0 && (() => this.pick(scope.numbers)),
      scope.numbers.length > 0 && (() => this.pick(scope.numbers)),
      scope.lists.length > 0 && (() => `${this.pick(scope.lists)}.length`),
      depth > 0 && (() => `(${inner()} ${this.pick(["+", "-", "^"])} ${inner()})`),
      depth > 0 && scope.functions.length > 0 && (() => `${this.pick(scope.functions)}(${inner()})`),
    ])();
  }

  test(scope) {
    return `(${this.value(scope)} + ${this.pick(scope.numbers)}) % ${2 + this.below(2)} === 0`;
  }

  /** Adds what it declares to `scope`. */
  declaration(scope, depth) {
    const name = `v${this.names++}`;
    const declare = (text, ...kinds) => {
      this.line(text, name);
      for (const kind of kinds) scope[kind] = [...scope[kind], name];
    };
    const callable = (opening, closing, use = name) => {
      const parameter = `p${this.names++}`;
      this.line(opening(parameter));
      const numbers = [...scope.numbers, parameter];
      const inside = { ...scope, numbers, jumps: [], returns: true };
      this.statements(inside, depth - 1, (end) => this.line(`return ${this.value(end)};`));
      this.line(closing);
      scope.functions = [...scope.functions, use];
    };
    this.pick([
      () => declare(`let ${name} = ${this.value(scope)};`, "numbers", "writable"),
      () => declare(`let ${name} = ${this.value(scope)};`, "numbers", "writable"),
      () => declare(`const ${name} = ${this.value(scope)};`, "numbers"),
      () => declare(`const ${name} = "never read";`),
      () => declare(`const ${name} = [${this.value(scope)}, 2];`, "lists"),
      () => declare(`const { a: ${name} } = { a: ${this.value(scope)} };`, "numbers"),
      () => declare(`const ${name} = (n${name}) => n${name} + ${this.value(scope, 0)};`, "functions"),
      depth > 0 && (() => callable((parameter) => `function ${name}(${parameter}) {`, "}")),
      depth > 0 && (() => callable((parameter) => `const ${name} = (${parameter}) => {`, "};")),
      depth > 0 &&
        (() => callable((parameter) => `const ${name} = { run(${parameter}) {`, "} };", `${name}.run`)),
    ])();
  }

  statement(scope, depth) {
    const name = `v${this.names++}`;
    const block = (opening, inside = scope, ...declared) => {
      this.line(opening, ...declared);
      this.statements(inside, depth - 1);
    };
    const loop = { ...scope, jumps: ["break;", "continue;"] };
    const counting = { ...loop, numbers: [...scope.numbers, name] };
    const exits = [
      ...scope.jumps,
      scope.returns && `return ${this.value(scope)};`,
      scope.throws && "throw 7;",
    ];
    const simple = [
      () => this.line(`${this.pick(scope.writable)} ${this.pick(["=", "+="])} ${this.value(scope)};`),
      () => this.line(`${this.pick(scope.writable)}++;`),
      scope.lists.length > 0 && (() => this.line(`${this.pick(scope.lists)}[1] = ${this.value(scope)};`)),
      scope.lists.length > 0 &&
        scope.functions.length > 0 &&
        (() =>
          this.line(`${this.pick(scope.lists)}.map((n${name}) => ${this.pick(scope.functions)}(n${name}));`)),
      exits.some(Boolean) && (() => this.lines.push(`if (${this.test(scope)})`, this.pick(exits))),
    ];
    const compound = [
      () => {
        block(`if (${this.test(scope)}) {`);
        if (this.below(2)) block(`} else if (${this.test(scope)}) {`);
        if (this.below(2)) block("} else {");
      },
      () =>
        block(
          `for (let ${name} = 0; ${name} < 2; ${name}++) {`,
          counting,
          name,
          `for (let ${name} = 0`.length,
        ),
      () => block(`for (const ${name} of [${this.value(scope)}, 3]) {`, counting, name),
      () => {
        this.line(`let ${name} = 0;`, name);
        block(`while (${name}++ < 2) {`, counting);
      },
      () => {
        this.line(`let ${name} = 0;`, name);
        block("do {", counting);
        return `} while (++${name} < 2);`;
      },
      () => {
        this.line(`switch (${this.value(scope)} + ${this.pick(scope.numbers)} & 1) {`);
        block("case 0: {", { ...scope, jumps: ["break;"] });
        block("} default: {");
        return "} }";
      },
      () => {
        block("try {", { ...scope, throws: true });
        block(`} catch (${name}) {`, { ...scope, numbers: [...scope.numbers, name] });
        // After a `return` in here, Node does not stop in the caller.
        if (this.below(2)) block("} finally {", { ...scope, returns: false });
      },
    ];
    if (depth <= 0 || this.below(3) === 0) this.pick(simple)();
    else this.line(this.pick(compound)() ?? "}");
  }

  statements(outer, depth, last = () => {}) {
    const scope = { ...outer };
    for (let count = 1 + this.below(2); count > 0; count--) {
      // A function may be called where nothing catches.
      const { throws } = scope;
      scope.throws = false;
      this.declaration(scope, depth);
      scope.throws = throws;
      this.statement(scope, depth);
    }
    last(scope);
  }
}

export function sequentialProgram(seed) {
  const writer = new Writer(seed);
  writer.line("let total = 1;", "total");
  const scope = { numbers: ["total"], writable: ["total"], lists: [], functions: [], jumps: [] };
  writer.statements(scope, 3, (end) => writer.statements(end, 2));
  return { source: writer.lines.join("\n"), readyAt: writer.readyAt };
}
