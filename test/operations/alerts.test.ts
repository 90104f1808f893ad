import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { parse, stringify } from 'yaml';
import { PROMTOOL } from '../support/optional-tools.ts';
import { runToEnd } from '../support/processes.ts';
import { removeFolder, temporaryFolder } from '../support/system.ts';

const RULES = resolve('deploy/monitoring/alerts.yml');
const MINUTES = 30;

const UP = 'up{job="ares-bridge"}';
const REFUSED = 'ares_bridge_http_request_seconds_count{route="/relay/v1/exchange",status="429"}';
const QUICK_EXCHANGES = 'ares_bridge_http_request_seconds_bucket{route="/relay/v1/exchange",le="0.25"}';
const WAITING = 'ares_bridge_queue_jobs{queue="0",state="waiting"}';
const FAILED_PUSHES = 'ares_bridge_pushes_total{outcome="failed"}';
const HOST = 'ares_bridge_world_hosting{instance="a"}';
const STANDBY = 'ares_bridge_world_hosting{instance="b"}';
const QUICK_TICKS = 'ares_bridge_world_tick_seconds_bucket{le="0.1"}';

/** In promtool's notation: a start, and what each minute adds. */
const HEALTHY = {
  [UP]: '1+0',
  ares_bridge_redis_up: '1+0',
  'ares_bridge_http_request_seconds_count{route="/relay/v1/exchange",status="200"}': '0+1000',
  [REFUSED]: '0+10',
  [QUICK_EXCHANGES]: '0+999',
  'ares_bridge_http_request_seconds_bucket{route="/relay/v1/exchange",le="1"}': '0+1000',
  'ares_bridge_http_request_seconds_bucket{route="/relay/v1/exchange",le="+Inf"}': '0+1000',
  [WAITING]: '20+0',
  'ares_bridge_pushes_total{outcome="delivered"}': '0+100',
  [FAILED_PUSHES]: '0+10',
  [HOST]: '1+0',
  [STANDBY]: '0+0',
  [QUICK_TICKS]: '0+999',
  'ares_bridge_world_tick_seconds_bucket{le="1"}': '0+1000',
  'ares_bridge_world_tick_seconds_bucket{le="+Inf"}': '0+1000',
};

const CASES = [
  ['all is well', {}, []],
  ['a scrape fails', { [UP]: '0+0' }, ['AresBridgeDown']],
  ['nothing is scraped', { [UP]: undefined }, ['AresBridgeDown']],
  ['Redis is away', { ares_bridge_redis_up: '0+0' }, ['AresBridgeRedisUnreachable']],
  ['relays are refused', { [REFUSED]: '0+100' }, ['AresBridgeRelaysTurnedAway']],
  ['exchanges are slow', { [QUICK_EXCHANGES]: '0+900' }, ['AresBridgeSlowExchanges']],
  ['jobs pile up', { [WAITING]: '600+0' }, ['AresBridgeQueueBacklog']],
  ['pushes fail', { [FAILED_PUSHES]: '0+200' }, ['AresBridgePushesFailing']],
  ['every worker stands by', { [HOST]: '0+0' }, ['AresBridgeWorldHasNoHost']],
  ['no worker is left', { [HOST]: undefined, [STANDBY]: undefined }, ['AresBridgeWorldHasNoHost']],
  ['ticks are slow', { [QUICK_TICKS]: '0+900' }, ['AresBridgeSlowTicks']],
] as const;

it('every alert has a case', () => {
  const alerts = parse(readFileSync(RULES, 'utf8')).groups.flatMap(({ rules }) => rules.map(({ alert }) => alert));
  expect(new Set(CASES.flatMap(([, , firing]) => firing))).toEqual(new Set(alerts));
});

it.skipIf(!PROMTOOL).each(CASES)('the right alerts fire when %s', async (_, changes, firing) => {
  const folder = temporaryFolder();
  onTestFinished(() => removeFolder(folder));
  const test = {
    interval: '1m',
    input_series: Object.entries({ ...HEALTHY, ...changes }).flatMap(([series, values]) =>
      values ? [{ series, values: `${values}x${MINUTES}` }] : [],
    ),
    promql_expr_test: [
      {
        expr: 'count by (alertname) (ALERTS{alertstate="firing"})',
        eval_time: `${MINUTES}m`,
        exp_samples: firing.map((name) => ({ labels: `{alertname="${name}"}`, value: 1 })),
      },
    ],
  };
  const file = join(folder, 'case.yml');
  writeFileSync(file, stringify({ rule_files: [RULES], tests: [test] }));
  const { code, stdout, stderr } = await runToEnd(PROMTOOL!, ['test', 'rules', file]);
  expect(code, stdout + stderr).toBe(0);
});
