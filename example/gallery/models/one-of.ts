import { Choices, Display, Field, Integer, OneOf, Range, Required } from 'express-editorfor';

abstract class Device {
  @Required() name = '';
}

class Server extends Device {
  @Integer() @Range({ min: 1, max: 256 }) cores = 8;
}

class Disk extends Device {
  @Display({ name: 'Size in TB' }) size = 2;
  @Choices(['SSD', 'HDD']) medium = 'SSD';
}

export class Rack {
  @Field([() => Device])
  @OneOf({ server: () => Server, disk: () => Disk })
  devices: Device[] = [Object.assign(new Server(), { name: 'web-1' }), Object.assign(new Disk(), { name: 'backup' })];
}
