import { hub } from '../features.js';
import { startUploads } from '../uploads.js';

startUploads(hub().url);
