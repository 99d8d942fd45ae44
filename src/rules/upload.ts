/** Whether a file fits an `accept` list such as `image/*,.pdf`, by its name and its declared type. */
export function isAccepted(file: { name: string; type: string }, accept: string): boolean {
  const type = file.type.toLowerCase().split(';')[0] as string;
  return accept
    .toLowerCase()
    .split(',')
    .map((each) => each.trim())
    .some((wanted) => {
      if (wanted.startsWith('.')) return file.name.toLowerCase().endsWith(wanted);
      return wanted.endsWith('/*') ? wanted === '*/*' || type.startsWith(wanted.slice(0, -1)) : type === wanted;
    });
}
