import { all, announceChange, type Control, create } from './dom.js';

const FILE = 'input[type=file][data-ef-rules]';
const PREVIEW_HEIGHT = 192;
const POLL_EVERY = 400;

/** On a canvas, since a strict Content Security Policy refuses an image from a blob. */
async function preview(file: File): Promise<Node[]> {
  try {
    const image = await createImageBitmap(file);
    const canvas = create('canvas', { role: 'img', 'aria-label': file.name }) as HTMLCanvasElement;
    canvas.height = PREVIEW_HEIGHT;
    canvas.width = Math.min((image.width / image.height) * PREVIEW_HEIGHT, 3 * PREVIEW_HEIGHT);
    canvas.getContext('2d')?.drawImage(image, 0, 0, (image.width / image.height) * PREVIEW_HEIGHT, PREVIEW_HEIGHT);
    image.close();
    return [canvas];
  } catch {
    return [];
  }
}

async function showPreviews(input: Control): Promise<void> {
  const previews = create('div', { class: 'ef-previews' });
  if (input.nextElementSibling?.matches('.ef-previews')) input.nextElementSibling.remove();
  input.after(previews);
  for (const file of input.files ?? []) if (file.type.startsWith('image/')) previews.append(...(await preview(file)));
}

/** Files may be dropped anywhere on a field, and not only on its control. */
function onDrag(event: DragEvent): void {
  for (const marked of all(document, '[data-ef-drop]')) marked.removeAttribute('data-ef-drop');
  const field = event.target instanceof Element ? event.target.closest(`:has(>${FILE}:enabled)`) : null;
  if (!field || field.matches('form') || event.type === 'dragleave' || !event.dataTransfer?.types.includes('Files'))
    return;
  event.preventDefault();
  if (event.type === 'dragover') field.setAttribute('data-ef-drop', '');
  if (event.type !== 'drop') return;
  const input = field.querySelector(FILE) as Control;
  const dropped = new DataTransfer();
  for (const file of [...event.dataTransfer.files].slice(0, input.multiple ? undefined : 1)) dropped.items.add(file);
  input.files = dropped.files;
  announceChange(input);
}

/** The browser sends the form itself, and the server is asked how much has arrived. Another machine will not know. */
async function showProgress(form: Element, url: URL): Promise<void> {
  const input = all<Control>(form, FILE).find(({ files }) => files?.length);
  if (!input || form.querySelector('.ef-upload-progress')) return;
  const bar = create('progress', {
    class: 'ef-upload-progress',
    'aria-label': input.files?.[0]?.name ?? '',
  }) as HTMLProgressElement;
  form.append(bar);
  for (let misses = 0; misses < 10 && bar.isConnected; ) {
    await new Promise((resolve) => setTimeout(resolve, POLL_EVERY));
    const { received, total } = await fetch(url)
      .then((response) => response.json())
      .catch(() => ({}));
    if (total) Object.assign(bar, { max: total, value: received });
    misses = total ? 0 : misses + 1;
  }
  bar.remove();
}

/** `assets` is the URL of the script. */
export function startUploads(assets: string): void {
  addEventListener('change', ({ target }) => (target as Element).matches?.(FILE) && showPreviews(target as Control));
  addEventListener('reset', ({ target }) => {
    for (const previews of all(target as Element, '.ef-previews')) previews.remove();
  });
  for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, onDrag);
  addEventListener('submit', ({ target }) => showProgress(target as Element, new URL('../progress', assets)));
}
