import { readFileSync } from 'node:fs';
import { figure, type Result } from './case.ts';

const TICKS_PER_SECOND = 100;

/** User and system time of these processes, all threads included. Linux only. */
export function cpuSeconds(...pids: number[]) {
  const ticks = pids.flatMap((pid) =>
    readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' ').slice(11, 13),
  );
  return ticks.reduce((sum, count) => sum + Number(count), 0) / TICKS_PER_SECOND;
}

/** The most memory that the process has had resident. */
export function peakMib(pid: number) {
  return Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) / 1024;
}

/** The CPU time that a virtual machine's host has withheld from it, over all cores. */
function stolenSeconds() {
  return Number(readFileSync('/proc/stat', 'utf8').split(/\s+/, 9)[8]) / TICKS_PER_SECOND;
}

/** Gives the report's line for what has been withheld since this call. */
export function watchHost(): () => Result {
  const before = stolenSeconds();
  return () => ({ measure: '  CPU time withheld by the host', value: `${figure(stolenSeconds() - before)} s` });
}
