import { AutoComplete, Display, Email, Field, Length, MustBeTrue, Remote, Required, Wizard } from 'express-editorfor';

@Wizard()
@Display({ name: 'Sign up' })
export class Application {
  @Display({ group: 'Contact' })
  @Required()
  @Length({ max: 80 })
  name = '';

  @Display({ name: 'E-mail', group: 'Contact' })
  @Required()
  @Email()
  @Remote('emailIsFree', { message: 'Another customer has this address. Enter a different one' })
  email = '';

  @Display({ group: 'Delivery address', width: 'half' })
  @Required()
  @AutoComplete('countries')
  country = '';

  @Display({ group: 'Delivery address', width: 'half' })
  @Field(Number)
  @AutoComplete('cities', { dependsOn: 'country' })
  city: number | null = null;

  @Display({ name: 'Wants the newsletter', group: 'Account' })
  newsletter = false;

  @Display({ name: 'I accept the terms', group: 'Account' })
  @MustBeTrue()
  acceptsTerms = false;
}
