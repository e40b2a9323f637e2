import type { CaseInput } from '@oseen/dataflow';
import { differences } from '@oseen/dataflow/internal';
import { debounceTime, distinctUntilChanged, interval, map, mergeMap, startWith, type Observable } from 'rxjs';
import type { CaseSource } from '../case-source.js';
import { messageOf } from '../errors.js';
import { say } from '../terminal/terminal.js';

const POLL_MILLISECONDS = 100;

/**
 * The case, and then each saved edit of it or of a file that it names. Polling sees every kind of save, on every kind
 * of file system, and the pause lets an editor finish writing.
 */
export function edits(source: CaseSource, first: CaseInput): Observable<CaseInput> {
  const seen = new Map<string, string>();
  const namedFileChanged = (): boolean =>
    [...source.fingerprints.keys()].filter((path) => {
      const [before, now] = [seen.get(path), source.stamp(path)];
      seen.set(path, now);
      return before !== undefined && before !== now;
    }).length > 0;
  let previous = first;
  return interval(POLL_MILLISECONDS).pipe(
    map(() => source.stampOfAll()),
    distinctUntilChanged(),
    debounceTime(POLL_MILLISECONDS / 2),
    mergeMap(() => {
      try {
        const input = source.load();
        const changed = namedFileChanged() || differences(previous, input).length > 0;
        previous = input;
        return changed ? [input] : [];
      } catch (error) {
        say(`The edit was not taken. ${messageOf(source.explain(error))}`);
        return [];
      }
    }),
    startWith(first),
  );
}
