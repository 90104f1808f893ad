import { randomUUID } from 'node:crypto';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { Scheduler } from '../../server/runtime/units/scheduler.ts';
import { Connections } from '../../server/store/connections.ts';
import { type Wake, WakeQueues } from '../../server/store/wake-queues.ts';
import { TestRedis } from '../support/redis.ts';
import { eventually } from '../support/system.ts';

const avatar = randomUUID();
let redis: TestRedis;
let connections: Connections;
let queues: WakeQueues;
let drain: AbortController;
let scheduler: Scheduler;

beforeEach(async () => {
  redis = await TestRedis.start();
  connections = await Connections.connect(redis.url, console);
  queues = new WakeQueues(connections, 1);
  drain = new AbortController();
  scheduler = new Scheduler({ queues, connections, draining: drain.signal });
});
afterEach(async () => {
  await queues.close();
  connections.close();
  await redis.stop();
});

const depth = async () => (await queues.depths())[0];

it('queues one job, ready to run, for the last of the times that a wake-up was moved to', async () => {
  const now = Date.now();
  for (const inMs of [200, 300, 400]) scheduler.schedule(avatar, now + inMs);
  // No worker runs yet, so nothing would promote a delayed job.
  await eventually(async () => (await depth()).waiting > 0);
  expect(Date.now()).toBeGreaterThanOrEqual(now + 400);
  expect(await depth()).toMatchObject({ waiting: 1, delayed: 0 });

  const wakes: Wake[] = [];
  queues.work(async (wake) => void wakes.push(wake));
  await eventually(() => wakes.length > 0);
  expect(wakes).toEqual([{ avatar, dueAt: now + 400 }]);
});

it('leaves to Redis what it holds when it drains, and what comes later, but not a wake-up that moved far off', async () => {
  const dueAt = Date.now() + 1400;
  const postponed = randomUUID();
  scheduler.schedule(postponed, dueAt);
  scheduler.schedule(postponed, dueAt + 60_000);
  scheduler.schedule(avatar, dueAt);
  drain.abort();
  scheduler.schedule(randomUUID(), dueAt);
  await eventually(async () => (await depth()).delayed >= 2);
  expect(await depth()).toMatchObject({ waiting: 0, delayed: 2 });
});
