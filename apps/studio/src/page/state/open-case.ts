import { parseCase, type Case, type CaseInput, type CaseProblem } from '@oseen/dataflow';
import { batch, computed, signal, type Signal } from '@preact/signals';
import type { Files, ViewChoice } from '../../messages.js';
import { messageOf, problemsOf } from '../../problems.js';
import { raise } from './alert.js';
import { contentOf, edited, type Edit } from './case-text.js';
import { keepCase, keepFiles, type CaseSource } from './library.js';
import { LiveRun } from './live-run.js';

interface Reading {
  /** Absent if the text is no YAML. */
  readonly content?: unknown;
  /** Absent if there are problems. */
  readonly checked?: Case;
  readonly problems: readonly CaseProblem[];
}

function read(text: string, name: string): Reading {
  let content: unknown;
  try {
    content = contentOf(text, `${name}.yaml`);
    return { content, checked: parseCase(content), problems: [] };
  } catch (error) {
    return { content, problems: problemsOf(error, content) };
  }
}

/** The case on the screen. Its YAML text is the one truth: the controls edit it, and the run follows it. */
export class OpenCase {
  readonly name: string;
  readonly title: string;
  readonly run = new LiveRun();
  readonly text: Signal<string>;
  readonly files: Signal<Files>;
  readonly view: Signal<ViewChoice>;
  readonly showMesh = signal(false);
  /** The name of a boundary. */
  readonly selected = signal<string>();
  readonly reading = computed(() => read(this.text.value, this.name));
  readonly problems = computed(() =>
    this.reading.value.checked ? this.run.problems.value : this.reading.value.problems,
  );
  private keptFiles?: Files;

  /** `id` is the case's place in the library. One that has none gets it at its first change. */
  constructor(
    { name, title = name, text, files, view = { flow: 'streaks' } }: CaseSource,
    private id?: string,
  ) {
    [this.name, this.title, this.text, this.files, this.view] = [
      name,
      title,
      signal(text),
      signal(files),
      signal(view),
    ];
    if (id) this.keptFiles = files;
    this.run.give(files);
    this.run.look(view);
    this.solve();
  }

  setText(text: string): void {
    batch(() => {
      this.text.value = text;
      this.solve();
    });
    this.keep();
  }

  edit(...edits: Edit[]): void {
    try {
      this.setText(edited(this.text.value, edits));
    } catch (error) {
      raise(error);
    }
  }

  /** They take effect with the next change of the text. */
  addFiles(files: Files): void {
    this.files.value = new Map([...this.files.value, ...files]);
    this.run.give(files);
  }

  look(change: Partial<ViewChoice>): void {
    this.run.look((this.view.value = { ...this.view.value, ...change }));
    if (this.id) this.keep();
  }

  restart(): void {
    this.solve(true);
    this.run.control('resume');
  }

  /** Puts the case in the library, and its address in the address bar. */
  keep(): void {
    const warn = (error: unknown): void =>
      raise(`This browser cannot keep the case for a reload (${messageOf(error)}). Save it as a file.`);
    const { name, title, text, view, files } = this;
    try {
      const id = this.id ?? `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 6)}`;
      keepCase(id, { name, title, text: text.value, view: view.value });
      if (!this.id) history.replaceState(null, '', `#case/${id}`);
      if (files.value !== this.keptFiles) keepFiles(id, files.value).catch(warn);
      [this.id, this.keptFiles] = [id, files.value];
    } catch (error) {
      warn(error);
    }
  }

  private solve(restart = false): void {
    const { content, checked } = this.reading.value;
    if (checked) this.run.solve(content as CaseInput, restart);
  }
}
