import { Bench } from 'tinybench';

const ROUNDS = 25;
const BATCH = 64;

/** One piece of work. `at` counts up, to vary the values. */
export type Work = (at: number) => unknown;

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] as number;
}

/** The median of a contestant's rounds. Each counts against the same round of the first, so that drift cancels out. */
export function beside(first: number[], rounds: number[]): number {
  return median(first) * median(rounds.map((value, at) => value / (first[at] as number)));
}

async function timeRound(contestants: Record<string, Work>, batch: number, warmup: boolean): Promise<number[]> {
  const bench = new Bench({ time: 40, warmup, warmupTime: 300, iterations: 4, warmupIterations: 4, throws: true });
  for (const [name, work] of Object.entries(contestants)) {
    let count = 0;
    bench.add(name, async () => {
      for (let done = 0; done < batch; done++) {
        const result = work(count++);
        if (result instanceof Promise) await result;
      }
    });
  }
  return (await bench.run()).map(({ result }) =>
    result.state === 'completed' ? (result.latency.mean * 1000) / batch : Number.NaN,
  );
}

/**
 * Microseconds a call, from rounds in which the contestants of each case take turns. The cases take turns too, so that
 * none is timed only while the machine is slow.
 */
export async function timeCases<Name extends string>(
  cases: Record<Name, Work>[],
  batch = BATCH,
): Promise<Record<Name, number>[]> {
  const rounds = cases.map((): number[][] => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [at, contestants] of cases.entries()) rounds[at]?.push(await timeRound(contestants, batch, round === 0));
  return cases.map((contestants, at) => {
    const timesOf = (place: number): number[] => (rounds[at] ?? []).map((times) => times[place] as number);
    const entries = Object.keys(contestants).map((name, place) => [name, beside(timesOf(0), timesOf(place))]);
    return Object.fromEntries(entries);
  });
}

export async function time<Name extends string>(
  contestants: Record<Name, Work>,
  batch = BATCH,
): Promise<Record<Name, number>> {
  return (await timeCases([contestants], batch))[0] as Record<Name, number>;
}

/** Megabytes in use after a full collection, typed arrays included. */
export function megabytes(): number {
  if (!globalThis.gc) throw new Error('Run node with --expose-gc, as npm run bench does.');
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

export function printFigures(title: string, figures: Record<string, number>, unit: string): void {
  console.log(`\n${title}`);
  for (const [name, value] of Object.entries(figures))
    console.log(`  ${name.padEnd(34)}${value.toFixed(1).padStart(10)} ${unit}`);
}

export function printVerdict(what: string, value: number, bound: 'at most' | 'at least', target: number): void {
  const isMet = bound === 'at most' ? value <= target : value >= target;
  console.log(`  ${isMet ? 'met   ' : 'MISSED'} ${what}: ${value.toFixed(2)} (${bound} ${target})`);
}

/** A ratio that has no target. */
export function printRatio(what: string, value: number): void {
  console.log(`         ${what}: ${value.toFixed(2)}`);
}
