import type { Body, Parameter } from "./syntax.ts";

/** The parameters and locals that can be named at the place that the parser has reached. */
export class Locals {
  private readonly visible = new Map<string, Parameter>();
  private readonly shadowed = new Map<Parameter, Parameter>();

  find(name: string): Parameter | undefined {
    return this.visible.get(name);
  }

  declare(local: Parameter): void {
    const earlier = this.visible.get(local.name);
    if (earlier) this.shadowed.set(local, earlier);
    this.visible.set(local.name, local);
  }

  /** A definition of another kind has taken the name. */
  hide(name: string): void {
    this.visible.delete(name);
  }

  endBlock({ locals }: Body): void {
    for (const local of locals.toReversed()) {
      if (this.visible.get(local.name) !== local) continue;
      const earlier = this.shadowed.get(local);
      if (earlier) this.visible.set(local.name, earlier);
      else this.visible.delete(local.name);
    }
  }

  endWord(): void {
    this.visible.clear();
    this.shadowed.clear();
  }
}
