/** Hears of whatever was repaired, guessed or left out. */
export type NoticeListener = (message: string) => void;

/** The option of every function that may repair or guess something. */
export interface NoticeOptions {
  /** Without a listener, notices are dropped. */
  readonly onNotice?: NoticeListener;
}
