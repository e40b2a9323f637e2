import { drawLive, type LiveView } from '@oseen/view/draw';
import { computed, effect } from '@preact/signals';
import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { OpenCase } from '../state/open-case.js';

export interface ViewProps {
  readonly open: OpenCase;
  readonly view: RefObject<LiveView | null>;
}

export function PictureView({ open, view }: ViewProps): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!host.current) return undefined;
    const { run, selected, showMesh } = open;
    const live = (view.current = drawLive(host.current, {
      onPick({ marker, triangle = -1 }) {
        const { boundaries = [], owners = [] } = run.shape.value ?? {};
        selected.value = marker ?? boundaries[owners[triangle]]?.name;
      },
    }));
    const markers = computed(() =>
      run.shape.value?.boundaries.map(({ name, position }) => ({
        label: name,
        position,
        highlighted: name === selected.value,
      })),
    );
    const stop = effect(() => {
      const [shape, picture] = [run.shape.value, run.picture.value];
      if (!shape || !picture) return;
      const { surface, extent, edges } = shape;
      live.show({
        surface,
        extent,
        edges: showMesh.value ? edges : undefined,
        markers: markers.value,
        field: picture.field,
        lines: picture.lines,
      });
    });
    return () => {
      stop();
      live.dispose();
    };
  }, []);
  return <div ref={host} class="picture-host" />;
}
