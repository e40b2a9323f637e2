/** What is measured. Leave the unit out for a pure number. */
export interface Quantity {
  readonly label: string;
  readonly unit?: string;
}

/** One labelled value at the head of a report. */
export interface ReportFigure extends Quantity {
  readonly value: number | string;
}

/** Values that are not finite leave a gap. */
export interface PlotSeries extends Quantity {
  readonly values: ArrayLike<number>;
}

/** Series with the same unit share a vertical axis. */
export interface Plot {
  readonly title: string;
  readonly x: PlotSeries;
  readonly series: readonly PlotSeries[];
  /** Of the vertical axes. Values that are not positive then leave a gap. */
  readonly logY?: boolean;
  /** The same for the horizontal axis, whose values must then be positive. */
  readonly logX?: boolean;
}

/** Triangles to paint, in a plane or in space. */
export interface SceneSurface {
  readonly dimension: 2 | 3;
  /** `dimension` coordinates per point. */
  readonly points: ArrayLike<number>;
  /** Three points each. */
  readonly triangles: ArrayLike<number>;
  /** For a 2D cut through a 3D body, the axes (0 to 2) that run across and up the picture. Default: x and y. */
  readonly axes?: readonly [number, number];
}

/** Values on a surface, and how to show them. */
export interface SceneField extends Quantity {
  /** One per point. A triangle that touches a value that is not finite is grey. */
  readonly values: ArrayLike<number>;
  /** Asks for a diverging scale, centred on zero. */
  readonly signed?: boolean;
  /** The ends of the colour bar, where they are not to follow the values. */
  readonly range?: readonly [number, number];
  /** Drawn over the colours of a 2D scene: 2 components per point, or 3 of which the scene's `axes` pick two. */
  readonly vectors?: ArrayLike<number>;
  /** Default: streamlines. Streaks are short ones from fixed places, which do not flicker as a flow changes. */
  readonly vectorStyle?: 'streamlines' | 'streaks' | 'arrows';
}

/** Straight segments to draw over a surface. */
export interface Lines {
  /** In the coordinates of a surface's points. */
  readonly points: ArrayLike<number>;
  /** Two points each. */
  readonly segments: ArrayLike<number>;
}

/** A labelled point in a picture. */
export interface Marker {
  readonly label: string;
  /** In the coordinates of the scene's points. */
  readonly position: readonly number[];
  readonly highlighted?: boolean;
}

/** A surface that is shown once for each field, side by side. */
export interface Scene extends SceneSurface {
  readonly title: string;
  readonly fields: readonly SceneField[];
  readonly markers?: readonly Marker[];
}

/** Rows of numbers or text under labelled columns. */
export interface Table {
  readonly title: string;
  readonly columns: readonly Quantity[];
  readonly rows: readonly (readonly (string | number)[])[];
}

/** How the run of a report ended. */
export interface ReportStatus {
  readonly state: 'finished' | 'stopped' | 'failed';
  readonly message?: string;
}

/** The content of a report. All text is shown as it is, never read as markup. */
export interface Report {
  readonly title: string;
  readonly subtitle?: string;
  readonly status: ReportStatus;
  readonly figures?: readonly ReportFigure[];
  readonly warnings?: readonly string[];
  readonly scenes?: readonly Scene[];
  readonly plots?: readonly Plot[];
  readonly tables?: readonly Table[];
  readonly caseText?: string;
}
