declare module 'autocannon';
declare module 'forms';
declare module 'multer';
