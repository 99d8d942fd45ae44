import { Choices, Display, DisplayIf, Pattern, Required, RequiredIf, ShowIf, UIHint } from 'express-editorfor';

export class Invoice {
  @Choices(['person', 'company'], { labels: { person: 'A person', company: 'A company' } })
  @UIHint('RadioList')
  billTo = 'person';

  @DisplayIf({ billTo: 'company' }, 'Company name', 'Full name')
  @Required()
  name = '';

  @Display({ name: 'VAT number' })
  @ShowIf({ billTo: 'company' })
  @Required()
  @Pattern(/^[a-z]{2}[\w.-]+$/i, { message: 'Start with the country code, like DE123456789' })
  vatNumber = '';

  @Display({ name: 'Call me back' })
  wantsCall = false;

  @RequiredIf('wantsCall')
  phone = '';
}
