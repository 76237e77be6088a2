// Walks a module once, to build its scopes and record how each variable is used.
import type { Class, Node, Program, TemplateLiteral, TSEnumDeclaration } from "oxc-parser";
import { FunctionScope, redeclaredParameters, Scope, type Variable } from "./scopes.ts";
import {
  type AnyFunction,
  boundNames,
  childrenOf,
  declaredNames,
  exportName,
  hiddenVariable,
  initializedMembers,
  isConstructor,
  isErased,
  isPrivateMethod,
  isStatic,
  keyName,
  membersOf,
  withoutExport,
  withoutTypes,
} from "./syntax.ts";

const ALWAYS = -1;
const NEVER = Number.POSITIVE_INFINITY;

/** The three functions that a class has without spelling them out. */
export interface ClassScopes {
  readonly constructorScope: FunctionScope;
  readonly instance: FunctionScope;
  readonly static: FunctionScope;
}

export class Analysis {
  /** The scope that each block, loop, function, class or object literal opens. */
  readonly scopes = new Map<Node, Scope>();
  /** The scope of what a `for…of` or `for…in` walks. */
  readonly heads = new Map<Node, Scope>();
  readonly classes = new Map<Class, ClassScopes>();
  /** The tagged templates. Each gives its tag the same strings every time, so the module holds those. */
  readonly templates: TemplateLiteral[] = [];
  readonly moduleScope = new FunctionScope(undefined, ALWAYS);
  private readonly enums = new Map<Variable, Scope>();

  constructor(program: Program) {
    this.moduleScope.declare("this", "const", ALWAYS);
    this.declareVars(program, this.moduleScope);
    this.block(program.body, this.moduleScope, ALWAYS);
  }

  private open(node: Node, parent: Scope): Scope {
    const scope = new Scope(parent);
    this.scopes.set(node, scope);
    return scope;
  }

  /** Hoists every `var` below `node`, short of nested functions. */
  private declareVars(node: Node, scope: Scope): void {
    for (const child of childrenOf(node)) {
      if (child.type === "VariableDeclaration" && child.kind === "var") {
        for (const name of declaredNames(child)) scope.declare(name, "var", ALWAYS).reassigned = true;
      } else if (/Statement$|^SwitchCase$|^CatchClause$|^ExportNamed/.test(child.type)) {
        this.declareVars(child, scope);
      }
    }
  }

  /** `readyAt` overrides where declarations take effect, for a `switch`, which can jump over them. */
  private declareLexical(statement: Node, scope: Scope, start: number, readyAt?: number): void {
    const node = withoutExport(statement);
    if (node.type === "ImportDeclaration") {
      for (const { local } of node.specifiers) scope.declare(local.name, "import", ALWAYS);
    } else if (node.type === "VariableDeclaration") {
      const kind = node.kind === "let" ? "let" : "const";
      for (const { id, end } of node.kind === "var" ? [] : node.declarations) {
        for (const name of boundNames(id)) scope.declare(name, kind, readyAt ?? end);
      }
    } else if (node.type === "TSEnumDeclaration") {
      // It is undefined before its declaration, like a `var`, but from then on it never changes.
      scope.declare(node.id.name, "var", readyAt ?? node.start);
    } else {
      // Hoisted functions are made together at `start`, so none is ready when another captures it.
      const offset = node.type === "FunctionDeclaration" ? start + 0.5 : (readyAt ?? node.end);
      for (const name of declaredNames(statement)) scope.declare(name, "let", offset);
    }
  }

  private block(body: readonly Node[], scope: Scope, start: number, readyAt?: number): void {
    const statements = body.filter((statement) => !isErased(statement));
    for (const statement of statements) this.declareLexical(statement, scope, start, readyAt);
    for (const statement of statements) {
      const node = withoutExport(statement);
      if (node.type === "FunctionDeclaration") this.function(node, new FunctionScope(scope, start));
      else this.visit(node, scope);
      if (node !== statement) for (const name of declaredNames(statement)) this.export(name);
    }
  }

  private export(name: string): void {
    const variable = this.moduleScope.variables.get(name);
    if (variable !== undefined && variable.kind !== "import") variable.exported = true;
  }

  private function(node: AnyFunction, scope: FunctionScope): void {
    this.scopes.set(node, scope);
    if (node.type !== "ArrowFunctionExpression") {
      for (const name of ["this", "arguments", "new.target"]) scope.declare(name, "const", ALWAYS);
    }
    for (const parameter of node.params) {
      for (const name of boundNames(parameter)) scope.declare(name, "let", parameter.end);
      if (parameter.type === "TSParameterProperty") scope.use(boundNames(parameter)[0], parameter.end);
    }
    // A function's own name, unless a parameter has taken it.
    if (node.type === "FunctionExpression" && node.id) scope.declare(node.id.name, "const", ALWAYS);
    for (const parameter of node.params) this.pattern(parameter, scope, "declare");
    if (node.body?.type === "BlockStatement") {
      // The body's variables are its own, so a default value never sees them.
      const body = this.open(node.body, scope);
      this.declareVars(node.body, body);
      this.block(node.body.body, body, node.body.start);
      for (const name of redeclaredParameters(body)) scope.use(name, node.body.start);
    } else if (node.body) this.visit(node.body, scope);
  }

  private class(node: Class, outer: Scope): void {
    const scope = this.open(node, outer);
    if (node.id) scope.declare(node.id.name, "const", NEVER);
    for (const name of ["%class", "%prototype", "%fields"]) scope.declare(name, "const", NEVER);
    if (node.superClass) this.visit(node.superClass, scope);
    const members = membersOf(node);
    for (const member of members) {
      if (member.type === "StaticBlock") continue;
      const kind = isPrivateMethod(member) && member.kind === "method" ? "const" : "let";
      if (member.key.type === "PrivateIdentifier") scope.declare(keyName(member.key), kind, node.start);
      if (member.computed || isPrivateMethod(member)) scope.declare(hiddenVariable(member), "const", NEVER);
    }

    const constructorScope = new FunctionScope(scope, node.start, "%prototype");
    constructorScope.declare("this", "const", node.superClass ? NEVER : ALWAYS).early = !!node.superClass;
    constructorScope.declare("new.target", "const", ALWAYS);
    for (const name of ["this", "new.target", "%class", "%fields"]) constructorScope.use(name, node.start);
    for (const member of members) {
      if (member.type === "StaticBlock") continue;
      if (member.computed) this.visit(member.key, scope);
      if (isConstructor(member)) this.function(member.value, constructorScope);
      else if (member.type === "MethodDefinition") {
        this.function(
          member.value,
          new FunctionScope(scope, node.start, isStatic(member) ? "%class" : "%prototype"),
        );
      }
    }
    this.classes.set(node, {
      constructorScope,
      instance: this.initializer(node, scope, "instance"),
      static: this.initializer(node, scope, "static"),
    });
  }

  private initializer(node: Class, parent: Scope, side: "static" | "instance"): FunctionScope {
    const scope = new FunctionScope(parent, node.start, side === "static" ? "%class" : "%prototype");
    for (const name of ["this", "new.target"]) scope.declare(name, "const", ALWAYS);
    for (const member of initializedMembers(node, side)) {
      if (member.type === "StaticBlock") {
        const block = this.open(member, scope);
        this.declareVars(member, block);
        this.block(member.body, block, member.start);
        continue;
      }
      if (member.computed || isPrivateMethod(member)) scope.use(hiddenVariable(member), member.start);
      if (member.type === "PropertyDefinition" && member.value) this.visit(member.value, scope);
    }
    return scope;
  }

  private enum(node: TSEnumDeclaration, outer: Scope): void {
    const scope = this.open(node, outer);
    const variable = outer.use(node.id.name, node.start) as Variable;
    // Declarations of one name make one enum, so each sees the members of those before it.
    for (const name of this.enums.get(variable)?.variables.keys() ?? []) scope.declare(name, "const", ALWAYS);
    this.enums.set(variable, scope);
    for (const { id, end } of node.body.members) scope.declare(keyName(id), "const", end);
    for (const { initializer } of node.body.members) if (initializer) this.visit(initializer, scope);
  }

  /** Visits a pattern that declares names, or assigns them in a statement of its own or inside an expression. */
  private pattern(target: Node | null, scope: Scope, mode: "declare" | "statement" | "nested"): void {
    const node = target && withoutTypes(target);
    const inner = mode === "statement" ? "nested" : mode;
    switch (node?.type) {
      case undefined:
        return;
      case "Identifier": {
        const variable = mode === "declare" ? undefined : scope.use(node.name, node.start);
        if (variable === undefined || variable.kind === "const" || variable.kind === "import") return;
        variable.reassigned = true;
        if (mode === "nested") variable.volatile = true;
        return;
      }
      case "Property":
        if (node.computed) this.visit(node.key, scope);
        this.pattern(node.value, scope, inner);
        return;
      case "AssignmentPattern":
        this.pattern(node.left, scope, inner);
        this.visit(node.right, scope);
        return;
      case "MemberExpression":
        this.visit(node, scope);
        return;
      default:
        if (node) for (const child of childrenOf(node)) this.pattern(child, scope, inner);
    }
  }

  /** Visits an expression. `mode` says whether anything is evaluated around it. */
  private effect(node: Node, scope: Scope, mode: "statement" | "nested"): void {
    if (node.type === "UpdateExpression") this.pattern(node.argument, scope, mode);
    else if (node.type === "AssignmentExpression") {
      this.pattern(node.left, scope, mode);
      this.visit(node.right, scope);
    } else this.visit(node, scope);
  }

  private visit(node: Node, scope: Scope): void {
    switch (node.type) {
      case "Identifier":
        scope.use(node.name, node.start);
        break;
      case "ThisExpression":
        scope.use("this", node.start);
        break;
      case "MetaProperty":
        scope.use("new.target", node.start);
        break;
      case "Super":
        for (const name of ["this", scope.method.home ?? ""]) scope.use(name, node.start, scope.method);
        break;
      case "CallExpression":
        if (node.callee.type === "Super") {
          // Parameter properties are assigned as `super()` returns, even if an arrow calls it.
          const parameters = scope.method === scope.owner ? [] : scope.method.variables.keys();
          for (const name of ["%class", "%fields", ...parameters]) scope.use(name, node.start, scope.method);
        }
        for (const child of childrenOf(node)) this.visit(child, scope);
        break;
      case "MemberExpression":
        this.visit(node.object, scope);
        if (node.computed) this.visit(node.property, scope);
        break;
      case "ObjectExpression": {
        const inner = this.open(node, scope);
        const home = inner.declare(hiddenVariable(node), "const", NEVER).name;
        for (const property of node.properties) {
          if (property.type === "Property" && property.computed) this.visit(property.key, inner);
          if (property.type !== "Property") this.visit(property.argument, inner);
          else if (property.kind === "init" && !property.method) this.visit(property.value, inner);
          else this.function(property.value as AnyFunction, new FunctionScope(inner, property.start, home));
        }
        break;
      }
      case "TaggedTemplateExpression":
        this.templates.push(node.quasi);
        scope.use(this.moduleScope.declare(hiddenVariable(node.quasi), "const", ALWAYS).name, node.start);
        for (const child of childrenOf(node)) this.visit(child, scope);
        break;
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        this.function(node, new FunctionScope(scope, node.start));
        break;
      case "ClassDeclaration":
      case "ClassExpression":
        this.class(node, scope);
        break;
      case "TSEnumDeclaration":
        this.enum(node, scope);
        break;
      case "AssignmentExpression":
      case "UpdateExpression":
        this.effect(node, scope, "nested");
        break;
      case "ExpressionStatement":
        this.effect(node.expression, scope, "statement");
        break;
      case "VariableDeclaration":
        for (const { id, init } of node.declarations) {
          this.pattern(id, scope, node.kind === "var" ? "statement" : "declare");
          if (init) this.visit(init, scope);
        }
        break;
      case "BlockStatement":
        this.block(node.body, this.open(node, scope), node.start);
        break;
      case "ForStatement": {
        const inner = this.open(node, scope);
        if (node.init) this.block([node.init], inner, node.start);
        if (node.test) this.visit(node.test, inner);
        if (node.update) this.effect(node.update, inner, "statement");
        this.visit(node.body, inner);
        break;
      }
      case "ForInStatement":
      case "ForOfStatement": {
        const inner = this.open(node, scope);
        // The loop's variables already hide outer ones in `for (const node of node.children)`.
        const head = new Scope(scope);
        this.heads.set(node, head);
        this.declareLexical(node.left, head, node.start, NEVER);
        this.visit(node.right, head);
        if (node.left.type === "VariableDeclaration") this.block([node.left], inner, node.start);
        else this.pattern(node.left, inner, "statement");
        this.visit(node.body, inner);
        break;
      }
      case "SwitchStatement": {
        const inner = this.open(node, scope);
        this.visit(node.discriminant, scope);
        const statements = node.cases.flatMap(({ consequent }) => consequent);
        this.block(statements, inner, node.start, NEVER);
        for (const { test } of node.cases) if (test) this.visit(test, inner);
        break;
      }
      case "CatchClause": {
        const inner = this.open(node, scope);
        for (const name of boundNames(node.param)) inner.declare(name, "let", node.body.start);
        this.pattern(node.param, inner, "declare");
        this.visit(node.body, inner);
        break;
      }
      case "LabeledStatement":
        this.visit(node.body, scope);
        break;
      case "ExportNamedDeclaration":
        if (node.source === null) for (const { local } of node.specifiers) this.export(exportName(local));
        break;
      case "BreakStatement":
      case "ContinueStatement":
      case "ImportDeclaration":
      case "ExportAllDeclaration":
        break;
      default:
        for (const child of childrenOf(node)) this.visit(child, scope);
    }
  }
}
