import type { LiveView } from '@oseen/view/draw';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { CaseEditor } from '../form/case-editor.js';
import { OpenButton } from '../open-button.js';
import { StagePanel } from '../stages/stage-panel.js';
import type { OpenCase } from '../state/open-case.js';
import { Messages, Trouble } from './messages.js';
import { PictureView } from './picture-view.js';
import { Plots } from './plots.js';
import { Readouts } from './readouts.js';
import { RunControls } from './run-controls.js';
import { SaveMenu } from './save-menu.js';
import { ViewControls } from './view-controls.js';

export function Workspace({ open }: { open: OpenCase }): JSX.Element {
  const view = useRef<LiveView>(null);
  return (
    <div class="workspace">
      <header class="top">
        <a class="home" href="#gallery" title="Back to the gallery">
          <img src="icon.svg" alt="" width={26} height={26} />
          Gallery
        </a>
        <h1>{open.title}</h1>
        <RunControls open={open} />
        <div class="actions">
          <OpenButton label="Open" />
          <SaveMenu open={open} view={view} />
        </div>
      </header>
      <CaseEditor open={open} />
      <main>
        <Trouble open={open} />
        <section class="card picture" aria-label="Picture">
          <div class="picture-bar">
            <ViewControls open={open} view={view} />
            <Readouts run={open.run} />
          </div>
          <PictureView open={open} view={view} />
        </section>
        <Plots run={open.run} />
        <StagePanel run={open.run} />
        <Messages run={open.run} />
      </main>
    </div>
  );
}
