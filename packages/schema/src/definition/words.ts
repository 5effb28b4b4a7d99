/** SQL of the pieces that are there, with blanks between them. */
export function words(...pieces: (string | false | undefined)[]): string {
  return pieces.filter(Boolean).join(' ');
}
