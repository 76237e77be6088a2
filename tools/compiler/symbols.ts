// What a debugger needs to know of compiled code. It is worked out on request, by lowering the text again.
import type { Language, Position } from "../runtime/artifact.ts";
import { lower } from "./compile.ts";
import { type Layout, layOut } from "./emit.ts";
import { emitStepping } from "./emit-stepping.ts";
import type { Routine } from "./ir.ts";
import type { Unit } from "./lower/builder.ts";
import { beginsStatement, breakable, type Point, pointsOf } from "./points.ts";
import { isBoxed, type Scope, type Variable } from "./scopes.ts";

export interface VariableSymbol {
  readonly name: string;
  /** The same for one variable in every routine of the file. */
  readonly identity: object;
  readonly isGlobal: boolean;
  /** Declared by this routine, and not by one around it. */
  readonly isLocal: boolean;
  /** Where this routine has it, if it has. */
  readonly register?: number;
  readonly capture?: number;
  readonly unused?: number;
  readonly isBoxed: boolean;
  /** False while a register has yet to be given the variable's value. */
  readonly isSet: boolean;
}

/** Where a frame stands. */
export interface Place extends Position {
  /** The point that it is at, or that it comes to before it does anything else. */
  readonly point: Point | undefined;
  /** Innermost first. */
  variables(): readonly VariableSymbol[];
}

function isWithin(inner: Scope | undefined, outer: Scope): boolean {
  return inner !== undefined && (inner === outer || isWithin(inner.parent, outer));
}

export class RoutineSymbols {
  readonly layout: Layout;
  readonly points: readonly Point[];
  /** The points that a breakpoint can be at, each with its line. */
  readonly breakable = new Map<Point, number>();
  readonly firstLine: number;
  readonly lastLine: number;
  private readonly places: Place[] = [];

  constructor(
    private readonly routine: Routine,
    private readonly unit: Unit,
  ) {
    this.layout = layOut(routine);
    this.points = pointsOf(this.layout);
    this.firstLine = unit.source.position(routine.offset).line;
    this.lastLine = unit.source.position(routine.end).line;
    const byLine = new Map<number, Point[]>();
    for (const point of this.points) {
      if (point.kind === "return" && routine.kind === "module") continue;
      const line = this.lineOf(point);
      if (!byLine.get(line)?.push(point)) byLine.set(line, [point]);
    }
    for (const [line, points] of byLine)
      for (const point of breakable(points)) this.breakable.set(point, line);
  }

  get name(): string {
    return this.routine.name;
  }

  /** Where a breakpoint on the function stops. */
  get entry(): Point | undefined {
    return this.points.find(beginsStatement) ?? this.points.find(({ kind }) => kind === "return");
  }

  lineOf({ instruction }: Point): number {
    return this.unit.source.position(instruction.offset).line;
  }

  /** The text of the stepping flavour, with the observed flavour's marks in it. */
  steppingCode(): string {
    const lines = new Map(this.breakable);
    const { entry } = this;
    if (entry !== undefined) lines.set(entry, this.lineOf(entry));
    return emitStepping(this.routine, this.layout, this.points, lines);
  }

  /** Undefined for a real site. */
  pointAt(site: number): Point | undefined {
    const index = site - this.layout.segments.length;
    return index < 0 ? undefined : this.points[index];
  }

  placeAt(site: number, waiting: boolean): Place {
    this.places[2 * site + Number(waiting)] ??= this.findPlace(site, waiting);
    return this.places[2 * site + Number(waiting)];
  }

  private findPlace(site: number, waiting: boolean): Place {
    const point = this.pointAt(site);
    if (point !== undefined) return this.place(point.segment, point.index, point.instruction.offset, point);
    const { instructions, offset } = this.layout.segments[site];
    if (waiting) return this.place(site, instructions.length - 1, offset);
    // A thread that waits for its turn has yet to do the site's prefix, which may be whole statements.
    const first = this.points.find(({ segment }) => segment === site);
    const hasStatements = first !== undefined && first.kind !== "step";
    return this.place(
      site,
      0,
      hasStatements ? instructions[0].offset : offset,
      first?.index === 0 ? first : undefined,
    );
  }

  /** The place before instruction `index` of a site. */
  private place(site: number, index: number, offset: number, point?: Point): Place {
    let variables: VariableSymbol[] | undefined;
    return {
      ...this.unit.source.position(offset),
      point,
      variables: () => {
        variables ??= this.variablesBefore(site, Math.max(index, 0));
        return variables;
      },
    };
  }

  private variablesBefore(site: number, index: number): VariableSymbol[] {
    const { segments } = this.layout;
    const { instructions } = segments[site];
    const earlier = segments.slice(0, site).flatMap((segment) => segment.instructions);
    const before = earlier.concat(instructions.slice(0, index));
    const innermost = (instructions[index] ?? before.at(-1))?.scope;
    const symbols: VariableSymbol[] = [];
    for (let scope: Scope | undefined = innermost; scope !== undefined; scope = scope.parent) {
      const written = new Set<unknown>();
      for (const { scope: own, target } of before) if (isWithin(own, scope)) written.add(target);
      for (const variable of scope.variables.values())
        symbols.push(this.describe(variable, written, innermost));
    }
    return symbols;
  }

  private describe(variable: Variable, written: ReadonlySet<unknown>, scope: Scope): VariableSymbol {
    const { locations, unused, parameters } = this.routine;
    const location = locations.get(variable);
    return {
      name: variable.name,
      identity: variable,
      isGlobal: this.unit.analysis.moduleScope.variables.get(variable.name) === variable,
      isLocal: variable.owner === scope.owner && variable.kind !== "import",
      register: typeof location === "number" ? location : undefined,
      capture: typeof location === "object" ? location.capture : undefined,
      unused: unused.get(variable),
      isBoxed: isBoxed(variable),
      isSet: typeof location !== "number" || location <= parameters || written.has(location),
    };
  }
}

/** A file's routines, in the order of its compiled module. Each is described when it is first asked for. */
export class FileSymbols {
  private readonly unit: Unit;
  private readonly described: RoutineSymbols[] = [];

  constructor(text: string, language: Language) {
    this.unit = lower(text, language, true).unit;
  }

  routine(index: number): RoutineSymbols {
    this.described[index] ??= new RoutineSymbols(this.unit.routines[index], this.unit);
    return this.described[index];
  }

  get routines(): RoutineSymbols[] {
    return this.unit.routines.map((_, index) => this.routine(index));
  }
}
