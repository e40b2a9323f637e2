import { signal } from '@preact/signals';
import { messageOf } from '../../problems.js';

/** What went wrong with the user's last action, until it is dismissed. */
export const alertText = signal<string>();

export function raise(error: unknown): void {
  alertText.value = messageOf(error);
}
