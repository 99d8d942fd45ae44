import { AutoComplete, Display, Email, Length, MergeEdits, Required } from 'express-editorfor';

@MergeEdits()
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
