export { identityMap } from './plugin.js';
export { withIdentityMap } from './scope.js';
