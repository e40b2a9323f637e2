import { closest, distance } from 'fastest-levenshtein';

/** Points from a wrong word to the nearest right one, if one is near, and lists them all. */
export function suggest(word: string, choices: readonly string[], label = 'The choices are'): string {
  if (choices.length === 0) return '';
  const [wrong, lower] = [word.toLowerCase(), choices.map((choice) => choice.toLowerCase())];
  const related = lower.find((choice) => wrong.length > 2 && (choice.includes(wrong) || wrong.includes(choice)));
  const nearest = closest(wrong, lower);
  const guess = distance(wrong, nearest) <= Math.max(1, wrong.length / 2) ? nearest : related;
  return `${guess ? `Did you mean "${choices[lower.indexOf(guess)]}"? ` : ''}${label} ${choices.join(', ')}.`;
}
