// What the page and the solver's worker tell each other.
import type { CaseInput, Notice, CaseProblem, StageEvent } from '@oseen/dataflow';
import type { Tag } from '@oseen/geometry';
import type { ReportFigure, Lines, Marker, Plot, SceneField, SceneSurface } from '@oseen/view';
import type { LivePicture } from '@oseen/view/draw';

/** By the path under which a case names them. */
export type Files = ReadonlyMap<string, Uint8Array>;

export interface Cut {
  readonly axis: number;
  /** From 0 to 1 across the body. */
  readonly share: number;
  /** 1 takes away the side of larger coordinates, and -1 the other. */
  readonly side: number;
}

/** What to draw. */
export interface ViewChoice {
  /** A field of the steps or an array of the wall. Where the case has no such one, another is taken. */
  readonly field?: string;
  readonly flow: 'none' | 'streaks' | 'streamlines';
  readonly cut?: Cut;
}

export type ResultKind = 'series' | 'fields' | 'wall' | 'report';

export type Request =
  | { readonly type: 'files'; readonly files: Files }
  | { readonly type: 'case'; readonly input: CaseInput; readonly revision: number; readonly restart: boolean }
  | { readonly type: 'pause' | 'resume' | 'step' }
  | { readonly type: 'view'; readonly view: ViewChoice }
  /** The page can take another frame. */
  | { readonly type: 'drawn' }
  | { readonly type: 'result'; readonly kind: ResultKind; readonly title: string }
  /** Asks for a first case for the mesh or surface in a file or a folder. */
  | { readonly type: 'guess'; readonly path: string; readonly files: Files };

/** The part of a picture that changes only with the mesh or the view. */
export interface Shape extends Pick<LivePicture, 'surface' | 'extent' | 'edges'> {
  readonly surface: SceneSurface;
  /** All boundaries of the mesh. */
  readonly boundaries: readonly (Tag & Pick<Marker, 'position'>)[];
  /** For each triangle, the place of its boundary in that list, or -1. */
  readonly owners?: Int32Array;
}

export interface Picture {
  /** Absent if it is that of the frame before. */
  readonly shape?: Shape;
  readonly field?: SceneField;
  readonly lines?: Lines;
  /** The name of the field that is shown, and of all that can be. */
  readonly fieldName?: string;
  readonly fieldNames: readonly string[];
}

export interface Progress {
  /** Of the case that the step was computed for. */
  readonly revision: number;
  readonly index: number;
  /** Absent for steady flow. */
  readonly time?: ReportFigure & { readonly value: number };
  readonly figures: readonly ReportFigure[];
  readonly hasWall: boolean;
  /** Where the mesh adapts. */
  readonly size?: { readonly cells: number; readonly unknowns: number };
}

export interface Frame {
  readonly picture: Picture;
  /** Absent before the first step. */
  readonly progress?: Progress;
  /** Absent if the last ones are recent enough. */
  readonly plots?: readonly Plot[];
}

/** Problems that belong to no key have an empty path. */
export type Reply =
  | ({ readonly type: 'frame' } & Frame)
  | {
      readonly type: 'started';
      readonly revision: number;
      readonly index: number;
      readonly cells: number;
      readonly unknowns: number;
      readonly threads: number;
    }
  | { readonly type: 'stages'; readonly events: readonly StageEvent[] }
  | { readonly type: 'notices'; readonly notices: readonly Notice[] }
  | { readonly type: 'finished' }
  | {
      readonly type: 'rejected';
      readonly revision: number;
      readonly problems: readonly CaseProblem[];
      readonly running: boolean;
    }
  | { readonly type: 'failed'; readonly problems: readonly CaseProblem[] }
  | { readonly type: 'result'; readonly kind: ResultKind; readonly content: string | Uint8Array }
  | { readonly type: 'guessed'; readonly text: string }
  /** A request could not be met. */
  | { readonly type: 'refused'; readonly message: string };
