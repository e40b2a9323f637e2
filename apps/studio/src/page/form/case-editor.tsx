import { describeProblem } from '@oseen/dataflow';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { OpenCase } from '../state/open-case.js';
import { CaseForm } from './case-form.js';
import { ProblemList } from './problem-list.js';

function CaseText({ open }: { open: OpenCase }): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const commit = (): void => {
    if (draft !== undefined && draft !== open.text.value) open.setText(draft);
    setDraft(undefined);
  };
  return (
    <div class="case-text">
      <textarea
        aria-label="The case as YAML"
        value={draft ?? open.text.value}
        spellcheck={false}
        autocapitalize="off"
        onInput={({ currentTarget }) => setDraft(currentTarget.value)}
        onBlur={commit}
        onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && commit()}
      />
      <ProblemList problems={open.problems.value.map((problem) => ({ path: [], message: describeProblem(problem) }))} />
      <p class="note">Ctrl+Enter applies an edit, and so does leaving the text.</p>
    </div>
  );
}

const MODES = ['Controls', 'YAML'] as const;

/** The case, as controls or as text. */
export function CaseEditor({ open }: { open: OpenCase }): JSX.Element {
  const [mode, setMode] = useState<(typeof MODES)[number]>('Controls');
  return (
    <aside class="editor" aria-label="The case">
      <div class="switch">
        {MODES.map((name) => (
          <button key={name} type="button" aria-pressed={mode === name} onClick={() => setMode(name)}>
            {name}
          </button>
        ))}
      </div>
      {mode === 'Controls' ? <CaseForm open={open} /> : <CaseText open={open} />}
    </aside>
  );
}
