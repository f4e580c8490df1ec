export { seriesOf, withLearnedHead } from '../io/ranges-heads.js';
export { AccessError, RefusalError } from './errors.js';
export { stampOfUrl, withUrl } from './open.js';
export { listObjects } from './s3/list.js';
