import { type ActionResult, Controller, Get, view } from 'express-editorfor';
import { PAGES } from './gallery/pages.js';

@Controller('/')
export class HomeController {
  @Get()
  index(): ActionResult {
    return view('index', undefined, { title: 'Order desk', pages: PAGES });
  }
}
