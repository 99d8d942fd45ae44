declare module 'autocannon';
declare module 'forms';
