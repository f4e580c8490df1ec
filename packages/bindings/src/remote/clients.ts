export { Gate } from '../io/ranges-gate.js';
export { newSeriesOf } from '../io/ranges-heads.js';
export { stampOfUrl, withUrl } from './open.js';
export { listObjects } from './s3/list.js';
