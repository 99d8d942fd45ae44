import isCreditCard from 'validator/lib/isCreditCard.js';
import isURL from 'validator/lib/isURL.js';
import { type Feature, provide } from '../features.js';

provide({ isURL, isCreditCard } as unknown as Feature);
