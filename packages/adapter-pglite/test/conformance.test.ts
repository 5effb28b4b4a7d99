import { adapterConformance } from '@relset/testing/conformance';
import { pgliteTarget } from '@relset/testing/pglite';

adapterConformance(pgliteTarget(), {
  cancelling: 'A statement runs on the main thread, and nothing can interrupt it.',
});
