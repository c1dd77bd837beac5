// What is done once for all answers: the base and the task are built and checked.
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Absence } from '../../protocol/messages.js';
import { messageOf, orElse, RunError } from '../base/errors.js';
import { type CheckRequest, Workspace } from '../isabelle/run/index.js';
import type { Limit } from '../isabelle/builds/index.js';
import { baseRequest, checkNoneSkipped, keptBase, parentFor } from './base.js';
import { Builder, type Order } from './builder.js';
import { splitRecording, TASK_STREAM, type TaskEvidence } from './evidence.js';
import { examineTask, type Rules, type TaskOutline } from './examination.js';
import { Fault, placeText } from './fault.js';
import { formOf } from './files.js';
import type { Grading, Workshop } from './grader.js';
import { Budget, checkWatching } from './limits.js';
import { Sandbox } from './sandbox.js';
import { Sources } from './sources.js';
import { symbolsOf } from './text.js';

/** The task is trusted, and its limits are only there to end a runaway. */
const TASK_LIMIT: Limit = { seconds: 3600, megabytes: 16_384 };
/** It is built in the place of a task that is a recording. */
const TRIAL = 'theory Trial imports Pure begin lemma "PROP A ==> PROP A" sorry end';

export interface Assignment {
  readonly task: string;
  readonly answers: readonly string[];
  readonly rules: Rules;
  readonly limit: Limit;
  /** The time to prove again what one oracle asserted, if it is not the base's. */
  readonly reproveSeconds?: number;
  readonly sandbox: boolean;
  /** Whether ML may be started without Java. */
  readonly directStart: boolean;
  /** The session to build on, in place of the one that the task implies. */
  readonly logic?: string;
  readonly scratch: string;
  readonly interrupt: AbortSignal;
  /** Finds Isabelle and its sessions. Its plan does not matter. */
  readonly request: () => Promise<CheckRequest>;
  /** Checks the sessions of a request, and throws if they do not build. */
  readonly check: (request: CheckRequest) => Promise<readonly Absence[]>;
  readonly onNote: (note: string) => void;
  readonly onLog: (log: string) => void;
}

/** An answer that cannot be read is no source. Its turn will tell why. */
function isSource(answer: string): boolean {
  return orElse(() => formOf(answer) !== 'recording', false);
}

async function openSandbox(): Promise<Sandbox> {
  try {
    return await Sandbox.open();
  } catch (error) {
    throw new RunError(
      `an answer's ML code would run with your rights, because there is no sandbox: ${messageOf(error)}. Grade recordings, or give --no-sandbox if you trust the answers.`,
    );
  }
}

interface Prepared {
  readonly task: TaskEvidence;
  readonly outline: TaskOutline;
  readonly sources?: Sources;
  readonly builder?: Builder;
}

function workshopOf({ outline, sources, builder }: Prepared): Workshop | undefined {
  if (!builder) return undefined;
  const { catalogue, isabelle } = builder.base.request;
  const symbols = symbolsOf(isabelle);
  const question = { sources, theories: outline.theories };
  return { builder, read: path => new Sources(path, catalogue, symbols, question) };
}

/** A recording names a part of a session as `HOL-to-Main`. */
function recordedParent({ catalogue }: CheckRequest, libraries: readonly string[]): string {
  const names = libraries.map(name =>
    catalogue.sessions.has(name) ? name : name.replace(/-to-[^-]*$/, ''),
  );
  return names.findLast(name => catalogue.sessions.has(name)) ?? 'Pure';
}

export class Preparation {
  private sandbox?: Sandbox;
  /** Keeps the base from being pruned by another run. */
  private pin?: Workspace;
  /** Why the direct start has failed its trial. */
  private slowness?: string;

  constructor(private readonly assignment: Assignment) {}

  async prepare(): Promise<Grading> {
    const { task, answers, rules, sandbox } = this.assignment;
    await checkWatching();
    const hasSources = answers.some(isSource);
    if (hasSources && sandbox) this.sandbox = await openSandbox();
    if (this.sandbox?.weakness) this.assignment.onNote(`Warning: ${this.sandbox.weakness}`);
    const form = await this.blamingTask(() => formOf(task));
    const prepared = await (form === 'recording'
      ? this.fromRecording(hasSources)
      : this.fromSources());
    if (this.slowness !== undefined && hasSources)
      this.assignment.onNote(
        `Every answer takes a whole isabelle build, as ML alone did not do: ${this.slowness}`,
      );
    const assumed = prepared.outline.assumptions.map(name => `axiom:${name}`);
    return {
      ...this.assignment,
      rules: { ...rules, allow: [...rules.allow, ...assumed] },
      task: prepared.task,
      taskSources: prepared.sources,
      workshop: workshopOf(prepared),
    };
  }

  private async blamingTask<T>(step: () => T | Promise<T>): Promise<T> {
    const { task, interrupt } = this.assignment;
    try {
      return await step();
    } catch (error) {
      interrupt.throwIfAborted();
      const place = (error instanceof Fault && error.place) || { file: task };
      throw new RunError(`the task cannot be used: ${placeText(place)}: ${messageOf(error)}`);
    }
  }

  private async fromRecording(hasSources: boolean): Promise<Prepared> {
    const { task: file, scratch, rules, logic } = this.assignment;
    const task = await this.blamingTask(() => splitRecording(resolve(file), scratch));
    const outline = await this.blamingTask(() => examineTask(task, rules));
    if (!hasSources) return { task, outline };
    const request = await this.assignment.request();
    const builder = await this.builderOn(
      request,
      logic ?? recordedParent(request, outline.libraries),
    );
    const trial = join(scratch, 'Trial.thy');
    writeFileSync(trial, TRIAL);
    // The holes are the task's.
    const plain = { ...rules, holes: [] };
    await this.buildDirectly(builder, new Sources(trial, request.catalogue, new Map()), plain);
    return { task, outline, builder };
  }

  private async fromSources(): Promise<Prepared> {
    const { task: path, rules, logic } = this.assignment;
    const request = await this.assignment.request();
    const { catalogue, isabelle } = request;
    const sources = await this.blamingTask(() => new Sources(path, catalogue, symbolsOf(isabelle)));
    const parent = logic ?? (await this.blamingTask(() => parentFor(catalogue, sources)));
    const builder = await this.builderOn(request, parent, sources);
    const direct = await this.buildDirectly(builder, sources, rules);
    const task = this.evidenceOn(builder);
    const byJava = async (): Promise<TaskOutline> => {
      await this.withOrder(sources, order => builder.build(order));
      return examineTask(task, rules);
    };
    const outline = direct ?? (await this.blamingTask(byJava));
    return { task, outline, sources, builder };
  }

  private get taskFile(): string {
    return join(this.assignment.scratch, 'task.gz');
  }

  private evidenceOn({ base }: Builder): TaskEvidence {
    return { segments: [...base.kept.map(({ stream }) => stream), this.taskFile] };
  }

  private withOrder<T>(sources: Sources, use: (order: Order) => Promise<T>): Promise<T> {
    const { limit, interrupt } = this.assignment;
    const seconds = Math.max(limit.seconds, TASK_LIMIT.seconds);
    const megabytes = Math.max(limit.megabytes, TASK_LIMIT.megabytes);
    const budget = new Budget({ seconds, megabytes }, interrupt);
    const order = { sources, stream: TASK_STREAM, file: this.taskFile, budget };
    return use(order).finally(() => budget.close());
  }

  /** Whatever goes wrong here may be the fault of the direct start, so no answer gets it then. */
  private async buildDirectly(
    builder: Builder,
    sources: Sources,
    rules: Rules,
  ): Promise<TaskOutline | undefined> {
    const { directStart, interrupt } = this.assignment;
    if (!directStart) return undefined;
    const examine = (): Promise<TaskOutline> => examineTask(this.evidenceOn(builder), rules);
    try {
      return await this.withOrder(sources, order => builder.tryDirectStart(order, examine));
    } catch (error) {
      interrupt.throwIfAborted();
      [this.slowness] = messageOf(error).split('\n');
      return undefined;
    }
  }

  private async builderOn(request: CheckRequest, parent: string, task?: Sources): Promise<Builder> {
    const { assignment, sandbox } = this;
    const wanted = baseRequest(request, parent, task);
    const absent = await assignment.check(wanted);
    if (task) await this.blamingTask(() => checkNoneSkipped(request.catalogue, task, absent));
    const base = keptBase(wanted, assignment.reproveSeconds);
    this.pin = Workspace.inCache(request.isabelle, base.builds.cache);
    for (const kept of base.kept) this.pin.use(kept);
    const taskFiles = [...(task?.files.values() ?? [])].map(({ origin }) => origin);
    const hidden = [
      assignment.task,
      ...taskFiles,
      ...assignment.answers,
      assignment.scratch,
      request.cache,
    ];
    return new Builder(base, sandbox && { sandbox, hidden }, assignment.onLog);
  }

  close(): void {
    this.pin?.remove();
  }
}
