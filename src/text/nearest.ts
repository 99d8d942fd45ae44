function distance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (const [row, letter] of a.split('').entries()) {
    const costs = [row + 1];
    for (let at = 0; at < b.length; at++) {
      const replace = (above[at] as number) + (letter === b[at] ? 0 : 1);
      costs.push(Math.min(replace, (above[at + 1] as number) + 1, (costs[at] as number) + 1));
    }
    above = costs;
  }
  return above[b.length] as number;
}

/** A sentence, with a space before it, that names the candidate nearest to a wrong name. */
export function didYouMean(wrong: string, candidates: Iterable<string>): string {
  const ranked = [...candidates].map((name) => ({ name, cost: distance(wrong.toLowerCase(), name.toLowerCase()) }));
  const nearest = ranked.sort((a, b) => a.cost - b.cost)[0];
  return nearest ? ` Did you mean "${nearest.name}"?` : '';
}
