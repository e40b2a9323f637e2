import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { EXAMPLES } from './examples.js';
import { RemoveButton } from './form/key-rows.js';
import { OpenButton } from './open-button.js';
import { raise } from './state/alert.js';
import { forgetCase, keptCases } from './state/library.js';
import { servedName } from './state/navigation.js';

const when = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

function OwnCases(): JSX.Element | null {
  const [kept, setKept] = useState(keptCases);
  const forget = (id: string): void => {
    forgetCase(id).catch(raise);
    setKept(keptCases());
  };
  if (kept.length === 0 && !servedName.value) return null;
  return (
    <section>
      <h2>Your cases</h2>
      <ul class="own-cases">
        {servedName.value && (
          <li>
            <a href="#served">{servedName.value}</a>
            <span class="note">from the command line</span>
          </li>
        )}
        {kept.map(({ id, name, title = name, changed }) => (
          <li key={id}>
            <a href={`#case/${id}`}>{title}</a>
            <span class="note">changed {when(changed)}</span>
            <RemoveButton label={title} onClick={() => forget(id)} />
          </li>
        ))}
      </ul>
    </section>
  );
}

export const Gallery = (): JSX.Element => (
  <main class="gallery">
    <header>
      <img src="icon.svg" alt="" width={44} height={44} />
      <div>
        <h1>Oseen Studio</h1>
        <p>Watch a flow, and steer it while it runs. No data leaves your machine.</p>
      </div>
    </header>
    <ul class="examples">
      {EXAMPLES.map(({ name, title, summary }) => (
        <li key={name}>
          <a href={`#example/${name}`}>
            <img src={`examples/${name}.webp`} alt="" />
            <h2>{title}</h2>
            <p>{summary}</p>
          </a>
        </li>
      ))}
      <li class="own">
        <h2>Your own flow</h2>
        <p>Drop a mesh, a surface or a case anywhere on this page.</p>
        <OpenButton label="Open files" />
      </li>
    </ul>
    <OwnCases />
    <footer class="note">
      Research software, and no medical device. The examples are coarse, so that they move.{' '}
      <a href="licences.txt">Licences</a>
    </footer>
  </main>
);
