import { isAccepted } from '../../rules/upload.js';

/** Endings that name the same format as the one that file-type gives. */
const SAME_FORMAT: Record<string, string[]> = {
  jpg: ['jpeg', 'jfif'],
  tif: ['tiff'],
  cfb: ['doc', 'xls', 'ppt', 'msg'],
  mpg: ['mpeg'],
  heic: ['heif'],
  apng: ['png'],
};
const TEXTUAL = /^text\/|^application\/(.+\+)?(json|xml)$/;

/** Whether a file's content is of a type that `accept` lists. */
export async function hasAcceptedContent(file: File, accept: string): Promise<boolean> {
  const { fileTypeFromBlob, supportedExtensions } = await import('file-type');
  const found = await fileTypeFromBlob(file);
  if (found && found.ext !== 'xml')
    return [found.ext, ...(SAME_FORMAT[found.ext] ?? [])].some((ending) =>
      isAccepted({ name: `.${ending}`, type: found.mime }, accept),
    );
  // Text has no signature. It passes where it is asked for as text, or by an ending that has none either.
  const ending = /\.([^.]+)$/.exec(file.name.toLowerCase())?.[1] ?? '';
  const hasSignature =
    ending !== 'xml' && (supportedExtensions.has(ending) || Object.values(SAME_FORMAT).flat().includes(ending));
  if (hasSignature || !isAccepted({ name: file.name, type: TEXTUAL.test(file.type) ? file.type : '' }, accept))
    return false;
  const start = Buffer.from(await file.slice(0, 4096).arrayBuffer());
  return !start.includes(0) || /^(fffe|feff)/.test(start.toString('hex', 0, 2));
}
