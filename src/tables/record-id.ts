// A record's id is its key as text. The parts of a key of several fields are joined by commas.

export const joinId = (parts: readonly string[]): string =>
  parts.length === 1
    ? (parts[0] as string)
    : parts.map((part) => part.replaceAll('%', '%25').replaceAll(',', '%2C')).join();

/** Undefined where the id has another number of parts. */
export function splitId(id: string, count: number): string[] | undefined {
  const parts = count === 1 ? [id] : id.split(',').map((part) => part.replaceAll('%2C', ',').replaceAll('%25', '%'));
  return parts.length === count ? parts : undefined;
}
