import { submit } from 'express-editorfor/testing';
import { expect, test } from 'vitest';

const PAGE = `
<form id="search"><input name="q"></form>
<form id="edit">
  <input type="hidden" name="_csrf" value="t">
  <input name="name" value="a&amp;b"><input name="locked" value="x" readonly><input name="off" value="x" disabled>
  <input type="checkbox" name="ok" value="true"><input type="hidden" name="ok" value="false">
  <select name="size"><option value="s">Small</option><option value="m">Medium</option></select>
  <textarea name="notes">\na\nb</textarea>
  <input type="hidden" name="rows.index" value="n7"><input name="rows[n7].qty" value="1">
  <template><input name="blank"></template>
  <button name="go" value="draft">Keep</button>
</form>`;

test('gives what a browser would post for the form that has the fields', () => {
  expect(decodeURIComponent(submit(PAGE, {}, { form: 'edit' }))).toBe(
    '_csrf=t&name=a&b&locked=x&ok=false&size=s&notes=a\r\nb&rows.index=n7&rows[n7].qty=1',
  );
  const body = new URLSearchParams(submit(PAGE, { ok: true, size: 'Medium', 'rows[0].qty': 2 }, { button: 'Keep' }));
  expect([body.getAll('ok'), body.get('size'), body.get('rows[n7].qty'), body.get('go')]).toEqual([
    ['true', 'false'],
    'm',
    '2',
    'draft',
  ]);
});

test.each([
  [{ nmae: '' }, 'Did you mean "name"?'],
  [{ locked: '' }, 'is locked'],
  [{ size: 'xl' }, 'does not offer "xl"'],
])('refuses %j, which a browser could not do', (changes, message) => {
  expect(() => submit(PAGE, changes, { form: 1 })).toThrow(message);
});
