import { AutoComplete, Display, Email, Length, Required } from 'express-editorfor';

export class Contact {
  @Display({ name: 'Full name', description: 'As you would like to be addressed' })
  @Required()
  @Length({ max: 50 })
  name = '';

  @Required()
  @Email()
  email = '';

  @AutoComplete('countries')
  country = '';

  @Display({ name: 'Send me the newsletter' })
  newsletter = false;
}
