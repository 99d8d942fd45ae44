import { AutoComplete, Display, Field, Length } from 'express-editorfor';

export class Profile {
  @AutoComplete('countries')
  country = 'CH';

  @Display({ description: 'Only cities of that country. Changing the country clears it.' })
  @Field(Number)
  @AutoComplete('cities', { dependsOn: 'country', minLength: 2 })
  city: number | null = null;

  @Field([String])
  @AutoComplete('countries')
  @Length({ max: 5 })
  countriesVisited = ['ES', 'PL'];

  @Display({ description: 'Pick a suggestion, or type your own and press Enter.' })
  @Field([String])
  @AutoComplete('skills', { freeText: true })
  skills: string[] = [];

  @Display({ description: 'Suggested by a route of the application, with its own parameter.' })
  @AutoComplete({ url: '/gallery/time-zones', param: 'q' })
  timeZone = '';
}
