import {
  type ActionResult,
  AutoComplete,
  Controller,
  Display,
  Get,
  Integer,
  Key,
  type TableQuery,
  table,
} from 'express-editorfor';
import type { Database } from '../database/open.js';
import { selectPage } from '../database/page.js';
import { nameMatch } from './cities.js';

export class City {
  @Key()
  id = 0;

  @Display({ name: 'Name' })
  label = '';

  @AutoComplete('countries')
  country = '';

  @Display({ name: 'Rank by population' })
  @Integer()
  place = 0;
}

@Controller('/cities')
export class CitiesController {
  constructor(private readonly database: Database) {}

  @Get()
  index(): ActionResult {
    const source = (query: TableQuery<City>) =>
      selectPage(this.database, 'SELECT *, rank + 1 AS place FROM cities', query, [
        'rank IN (SELECT rowid FROM city_search(?))',
        nameMatch(query.term),
      ]);
    return table(City, source, { filters: ['country'], sort: 'place', csv: true });
  }
}
