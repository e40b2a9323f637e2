import { heapUsage, threadCount } from '@oseen/kernels';
import { afterAll, expect } from 'vitest';

// The quick suite's files share a process, so each must leave the heap and the team as the next one expects them.
afterAll(() => expect({ bytes: heapUsage().used, threads: threadCount() }).toEqual({ bytes: 0, threads: 1 }));
