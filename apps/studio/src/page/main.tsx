import { signal } from '@preact/signals';
import { render, type JSX } from 'preact';
import { Gallery } from './gallery.js';
import { Icon } from './icon.js';
import { alertText } from './state/alert.js';
import { reading, takeFiles } from './state/dropping.js';
import { followAddress, screen } from './state/navigation.js';
import { Workspace } from './workspace/workspace.js';

/** How many nested elements the dragged files are over. */
const dragDepth = signal(0);

function Overlays(): JSX.Element {
  return (
    <>
      {dragDepth.value > 0 && <div class="drop-veil">Drop a mesh, a surface, a waveform or a case</div>}
      {reading.value && (
        <div class="toast" role="status">
          <p>Reading {reading.value}…</p>
        </div>
      )}
      {alertText.value && (
        <div class="toast error" role="alert">
          <p>{alertText.value}</p>
          <button type="button" class="quiet" aria-label="Dismiss" onClick={() => (alertText.value = undefined)}>
            <Icon name="close" />
          </button>
        </div>
      )}
    </>
  );
}

function Screen(): JSX.Element | undefined {
  const shown = screen.value;
  return shown === 'gallery' ? <Gallery /> : shown && <Workspace key={shown} open={shown} />;
}

function onFileDrag(type: 'dragenter' | 'dragleave' | 'dragover' | 'drop', handle: (data: DataTransfer) => void): void {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    handle(event.dataTransfer);
  });
}

onFileDrag('dragenter', () => dragDepth.value++);
onFileDrag('dragleave', () => dragDepth.value--);
onFileDrag('dragover', () => {});
onFileDrag('drop', ({ items }) => {
  dragDepth.value = 0;
  const files = Array.from(items).filter(({ kind }) => kind === 'file');
  void takeFiles(files.flatMap((item) => item.webkitGetAsEntry() ?? item.getAsFile() ?? []));
});
addEventListener('keydown', ({ key }) => key === 'Escape' && (alertText.value = undefined));
addEventListener('hashchange', () => void followAddress());

render(
  <>
    <Screen />
    <Overlays />
  </>,
  document.body,
);
void followAddress();
