import { readdirSync } from 'node:fs';
import { constants, getPriority, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** At this much lower a priority, four threads together weigh about as much with Linux's scheduler as one. */
const HELPER_NICENESS = 7;

/**
 * Node gives V8 four helper threads on any machine. On two cores they crowd out the event loop for the length of a
 * full garbage collection. Their number is fixed before our code runs, but on Linux each thread has its own priority.
 */
function demoteHelperThreads(): void {
  const priority = Math.min(getPriority() + HELPER_NICENESS, constants.priority.PRIORITY_LOW);
  try {
    for (const thread of readdirSync('/proc/self/task').map(Number)) {
      if (thread !== process.pid) setPriority(thread, priority);
    }
  } catch {
    // Another system, or a sandbox that forbids it. Only the slowest answers are any slower.
  }
}

/** Keeps garbage collection out of the tail latency. `npm run bench -- fleet` shows the effect of a change here. */
export function tuneNode(): void {
  // After one burst V8 takes a request's objects for long-lived, and from then on makes them in the old generation.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // Left to grow fourfold, the heap of 10,000 units nears 1 GiB.
  setFlagsFromString('--heap-growing-percent=100');
  demoteHelperThreads();
}
