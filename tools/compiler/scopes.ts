// Variables, and where each must live.
//
// A closure copies what it captures. That is enough for a variable that is set once, before the closure
// is made. Any other shared variable lives in a box, and the box is what gets copied.
//
// `this`, `arguments`, `new.target` and what `super` needs are variables too, under names that no
// identifier can have, so arrows capture them like any other.

export interface Variable {
  readonly name: string;
  readonly kind: "var" | "let" | "const" | "import";
  readonly owner: FunctionScope;
  /** The source offset from which it certainly has a value. */
  readonly readyAt: number;
  used: boolean;
  captured: boolean;
  reassigned: boolean;
  /** Assigned in the middle of an expression, so a value read from it earlier must be copied. */
  volatile: boolean;
  /** May be used before it has a value. */
  early: boolean;
  exported: boolean;
}

export function isBoxed(variable: Variable): boolean {
  return isLinked(variable) || variable.early || (variable.captured && variable.reassigned);
}

/** True if the linker, not the module's own code, makes the variable's box. */
export function isLinked(variable: Variable): boolean {
  return variable.exported || variable.kind === "import";
}

/** The `var`s of a function's body that have a parameter's name, and so start with its value. */
export function redeclaredParameters(body: Scope): string[] {
  return [...body.variables.values()]
    .filter(({ name, kind }) => kind === "var" && body.parent?.variables.get(name)?.kind === "let")
    .map(({ name }) => name);
}

export class Scope {
  readonly variables = new Map<string, Variable>();

  constructor(readonly parent: Scope | undefined) {}

  /** The function that this scope is part of. */
  get owner(): FunctionScope {
    return this instanceof FunctionScope ? this : (this.parent as Scope).owner;
  }

  /** The nearest function that has a `this` of its own. It is the one that `super` belongs to. */
  get method(): FunctionScope {
    return (this.find("this") as Variable).owner;
  }

  declare(name: string, kind: Variable["kind"], readyAt: number): Variable {
    const variable = this.variables.get(name) ?? {
      name,
      kind,
      owner: this.owner,
      readyAt,
      used: false,
      captured: false,
      reassigned: false,
      volatile: false,
      early: false,
      exported: false,
    };
    // A declaration with an import's name writes to the import, which must then be linked even if nothing reads it.
    if (variable.kind === "import" && kind !== "import") variable.used = true;
    this.variables.set(name, variable);
    return variable;
  }

  find(name: string): Variable | undefined {
    return this.variables.get(name) ?? this.parent?.find(name);
  }

  /** Records a use of `name` at `offset`, as `viewpoint` sees it. Every function on the way captures it. */
  use(name: string, offset: number, viewpoint: Scope = this): Variable | undefined {
    const variable = viewpoint.find(name);
    if (variable === undefined) return undefined;
    let earliest = offset;
    for (let scope = this.owner; scope !== variable.owner && scope.parent; scope = scope.parent.owner) {
      scope.captures.add(variable);
      variable.captured = true;
      earliest = scope.createdAt;
    }
    variable.used = true;
    if (earliest < variable.readyAt) variable.early = true;
    return variable;
  }
}

/** The outermost scope of a function, which holds its parameters. */
export class FunctionScope extends Scope {
  readonly captures = new Set<Variable>();

  constructor(
    parent: Scope | undefined,
    /** The source offset at which its closure is made. A hoisted function's is its block's. */
    readonly createdAt: number,
    /** For a method: the variable holding the object above which `super.x` looks. */
    readonly home?: string,
  ) {
    super(parent);
  }
}
