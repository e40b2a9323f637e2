import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Icon } from './icon.js';
import { takeFiles } from './state/dropping.js';

/** Does what dropping files does. */
export function OpenButton({ label }: { label: string }): JSX.Element {
  const chooser = useRef<HTMLInputElement>(null);
  const take = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    void takeFiles(Array.from(currentTarget.files ?? []));
    // Otherwise the same file could not be chosen again.
    currentTarget.value = '';
  };
  return (
    <>
      <button
        type="button"
        title="Open a mesh, a surface, a waveform or a case"
        onClick={() => chooser.current?.click()}
      >
        <Icon name="open" />
        {label}
      </button>
      <input ref={chooser} type="file" multiple hidden onChange={take} />
    </>
  );
}
