import { FORM_HEADERS, load, startServer } from './load.js';
import { printFigures, printVerdict } from './measure.js';

const STEP = 50_000;
const LANGUAGES = ['en', 'de', 'fr', 'es', 'ar', 'ja', 'hi', 'pt'];
const ZONES = Intl.supportedValuesOf('timeZone');

/** Every key and term is new. So is every hundredth locale and zone name, which is slow to learn and then evicts another. */
function requestFor(at: number): object {
  const isNovel = at % 100 === 1;
  const locale = LANGUAGES[at % 7] + (isNovel ? `-x-${at.toString(36)}` : '');
  const query = `locale=${locale}&zone=${isNovel ? `No/${at}` : ZONES[at % ZONES.length]}`;
  if (at % 3 === 0) return { method: 'GET', path: `/_forms/lookups/places?term=place+${at % 9000}&parents[k${at}]=1` };
  if (at % 3 === 1) return { method: 'GET', path: `/?${query}&k${at}=1` };
  return {
    method: 'POST',
    path: `/?${query}`,
    headers: FORM_HEADERS,
    body: `k${at}[x${at}].y=1&price=${at}&day=${at % 40}+May+2024&place.label=Place+${at % 6000}`,
  };
}

export async function benchHeap(): Promise<void> {
  const server = await startServer('varied');
  const sizes: Record<string, number> = {};
  let count = 0;
  const setupRequest = (request: object): object => ({
    ...request,
    body: undefined,
    headers: {},
    ...requestFor(count++),
  });
  for (let sent = STEP; sent <= 4 * STEP; sent += STEP) {
    await load(server, [200, 303, 422], { amount: STEP, requests: [{ setupRequest }] });
    sizes[`after ${sent.toLocaleString('en')}`] = (await (await fetch(`${server.url}/heap`)).json()) as number;
  }
  server.stop();
  const [first = 0, , , last = 0] = Object.values(sizes);
  printFigures("The server's heap under varied keys, locales and terms", sizes, 'MB');
  printVerdict('MB of growth after the first 50,000', last - first, 'at most', 2);
}
