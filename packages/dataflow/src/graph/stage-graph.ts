import { Arena } from '@oseen/kernels';
import { differences } from './difference.js';
import type { Notice, Replacement, Stage, StageContext, StageEvent } from './stage.js';

interface Selection<Input> {
  readonly select: (input: Input) => unknown;
  value: unknown;
}

interface Node<Input> {
  readonly stage: Stage<unknown, Input>;
  /** In the order they were asked for, since each may decide whether the next is. */
  readonly dependencies: (Selection<Input> | Node<Input>)[];
  readonly followers: (Selection<Input> & { readonly apply: (selected: never) => void })[];
  readonly notices: Notice[];
  readonly arena: Arena;
  value?: unknown;
}

export interface Update<T> {
  readonly value: T;
  /** One for each stage in use, with those that it uses before it. */
  readonly events: readonly StageEvent[];
  /** Those of the stages that were computed. */
  readonly notices: readonly Notice[];
}

const UNSET = Symbol('unset');

/**
 * Keeps the values of stages from one input to the next. An update is all or nothing: the old values stay until all
 * new ones exist, so a change that fails leaves the graph as it was.
 */
export class StageGraph<Input> implements Disposable {
  /** Each node comes after those that it uses. */
  private nodes = new Map<Stage<unknown, Input>, Node<Input>>();
  private input?: Input;

  constructor(private readonly replacements: readonly Replacement<Input>[] = []) {}

  /** The notices of all stages in use. */
  get notices(): Notice[] {
    return [...this.nodes.values()].flatMap((node) => node.notices);
  }

  /** The present value of a stage, if it is in use. */
  peek<T>(stage: Stage<T, Input>): T | undefined {
    return this.nodes.get(this.standIn(stage))?.value as T | undefined;
  }

  /** Brings `target`, and all that it uses, up to date with `input`, and frees everything else. */
  update<T>(input: Input, target: Stage<T, Input>): Update<T> {
    using pass = new Pass(input, new Map(this.nodes), (stage, user) => this.standIn(stage, user));
    let root: Node<Input>;
    try {
      root = pass.evaluate(this.standIn(target));
    } catch (error) {
      release(pass.nodes, this.nodes);
      throw error;
    }
    const keys = this.input === undefined ? [] : differences(this.input, input).filter(Boolean);
    const cause = `${keys.join(', ') || 'an input'} changed`;
    const events = [...pass.nodes.values()].map((node): StageEvent => {
      const started = performance.now();
      const refreshed = refresh(node, input);
      const { reason = cause, seconds = 0 } = pass.computed.get(node) ?? {};
      const action = pass.computed.has(node) ? 'computed' : refreshed ? 'refreshed' : 'reused';
      const why = action === 'reused' ? 'nothing that it depends on changed' : reason;
      const uses = [...new Set(node.dependencies.flatMap((used) => ('stage' in used ? used.stage.name : [])))];
      return {
        stage: node.stage.name,
        action,
        reason: why,
        seconds: seconds + (performance.now() - started) / 1000,
        uses,
      };
    });
    release(this.nodes, pass.nodes);
    [this.nodes, this.input] = [new Map(pass.nodes), input];
    return { value: root.value as T, events, notices: [...pass.computed.keys()].flatMap((node) => node.notices) };
  }

  [Symbol.dispose](): void {
    release(this.nodes, new Map());
    this.nodes = new Map();
  }

  /** The last replacement of a stage. That one sees the replacement before it, and the first sees the stage itself. */
  private standIn(stage: Stage<unknown, Input>, user?: Stage<unknown, Input>): Stage<unknown, Input> {
    const chain = [
      stage,
      ...this.replacements.filter((replacement) => replacement.stage === stage).map(({ by }) => by),
    ];
    const place = chain.findIndex((link) => link === user);
    return chain[(place > 0 ? place : chain.length) - 1];
  }
}

type Nodes<Input> = Map<Stage<unknown, Input>, Node<Input>>;

function release<Input>(nodes: Nodes<Input>, kept: Nodes<Input>): void {
  for (const node of [...nodes.values()].reverse()) if (kept.get(node.stage) !== node) node.arena[Symbol.dispose]();
}

function refresh<Input>({ followers }: Node<Input>, input: Input): boolean {
  const changed = followers.filter((follower) => {
    const before = follower.value;
    follower.value = follower.select(input);
    return differences(before, follower.value).length > 0;
  });
  for (const { apply, value } of changed) apply(value as never);
  return changed.length > 0;
}

/** One walk through the graph, which visits each stage once. */
class Pass<Input> implements Disposable {
  readonly nodes: Nodes<Input> = new Map();
  readonly computed = new Map<Node<Input>, { reason?: string; seconds: number }>();
  private readonly open = new Set<Stage<unknown, Input>>();
  private secondsSoFar = 0;

  constructor(
    private readonly input: Input,
    private readonly before: Nodes<Input>,
    private readonly standIn: (stage: Stage<unknown, Input>, user: Stage<unknown, Input>) => Stage<unknown, Input>,
  ) {}

  evaluate(stage: Stage<unknown, Input>): Node<Input> {
    const visited = this.nodes.get(stage);
    if (visited) return visited;
    if (this.open.has(stage)) throw new Error(`The stage "${stage.name}" depends on itself.`);
    this.open.add(stage);
    const old = this.before.get(stage);
    const stale = old?.dependencies.find((dependency) =>
      'stage' in dependency
        ? this.evaluate(dependency.stage) !== dependency
        : differences(dependency.value, dependency.select(this.input)).length > 0,
    );
    const reason = !old ? 'first use' : stale && 'stage' in stale ? `it uses ${stale.stage.name}` : undefined;
    const node = old && !stale ? old : this.compute(stage, reason);
    this.open.delete(stage);
    this.nodes.set(stage, node);
    return node;
  }

  /** A value may keep its stage's context, which must not keep all other values of its day, and theirs in turn. */
  [Symbol.dispose](): void {
    for (const map of [this.before, this.nodes, this.computed]) map.clear();
  }

  private compute(stage: Stage<unknown, Input>, reason?: string): Node<Input> {
    using arena = new Arena();
    const record: Pick<Node<Input>, 'dependencies' | 'followers' | 'notices'> = {
      dependencies: [],
      followers: [],
      notices: [],
    };
    let computing = true;
    const dependencies = (): Node<Input>['dependencies'] => {
      if (!computing)
        throw new Error(`The stage "${stage.name}" called read or use after it was computed. Call them first.`);
      return record.dependencies;
    };
    const context: StageContext<Input> = {
      read: (select) => {
        const value = select(this.input);
        dependencies().push({ select, value });
        return value;
      },
      use: <T>(other: Stage<T, Input>) => {
        const list = dependencies();
        const used = this.evaluate(this.standIn(other, stage));
        list.push(used);
        return used.value as T;
      },
      own: (resource) => arena.own(resource),
      notify: (notice) => record.notices.push(notice),
      follow: (select, apply) => record.followers.push({ select, apply, value: UNSET }),
    };
    const [started, secondsBefore] = [performance.now(), this.secondsSoFar];
    const value = stage.compute(context);
    computing = false;
    const seconds = (performance.now() - started) / 1000 - (this.secondsSoFar - secondsBefore);
    this.secondsSoFar += seconds;
    const node = { ...record, stage, value, arena: arena.move() };
    this.computed.set(node, { reason, seconds });
    return node;
  }
}
