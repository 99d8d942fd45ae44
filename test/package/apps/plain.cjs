const express = require('express');
const editorFor = require('express-editorfor');

const { AutoComplete, createForms, defineModel, Field, Length, listLookup, Required } = editorFor;

class Account {
  name = '';
  country = '';
  visits = 0;

  get shout() {
    return this.name.toUpperCase();
  }
}

defineModel(Account, {
  name: [Required(), Length({ max: 50 })],
  shout: Field(),
  country: AutoComplete('countries'),
  visits: Field(),
});

const forms = createForms({ secret: 'test', lookups: { countries: listLookup([{ value: 'ES', label: 'Spain' }]) } });

async function account(request, response) {
  const form = request.method === 'POST' ? await forms.bind(Account, request) : undefined;
  if (form?.isValid) response.json(form.model);
  else await forms.render(response, 'Pages/Form', form ?? new Account());
}

const server = express()
  .use('/admin', forms.router())
  .all('/admin/account', (request, response, next) => account(request, response).catch(next))
  .listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));
