// A set-up file of vitest. Test files share a process, so none may leave a stub or a fake clock to the next.
import { afterAll, vi } from 'vitest';

afterAll(() => {
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
});
