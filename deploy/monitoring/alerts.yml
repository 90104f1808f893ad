groups:
  - name: ares-bridge
    rules:
      - alert: AresBridgeDown
        expr: up{job="ares-bridge"} == 0 or absent(up{job="ares-bridge"})
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: A process does not answer its scrape. Check that it runs, and that Prometheus has the admin token.

      - alert: AresBridgeRedisUnreachable
        expr: ares_bridge_redis_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot reach Redis. Relays keep their events and retry."

      - alert: AresBridgeRelaysTurnedAway
        expr: >-
          sum(rate(ares_bridge_http_request_seconds_count{route=~"/relay/.*", status="429"}[5m]))
          / sum(rate(ares_bridge_http_request_seconds_count{route=~"/relay/.*"}[5m])) > 0.05
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Over 5% of relay requests are told to try again. Redis may be full; run ares-bridge doctor.

      - alert: AresBridgeSlowExchanges
        expr: >-
          histogram_quantile(0.99,
          sum by (le) (rate(ares_bridge_http_request_seconds_bucket{route="/relay/v1/exchange"}[5m]))) > 0.25
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: One relay request in a hundred takes over 250 ms. Look at Redis's disk, then add gateways.

      - alert: AresBridgeQueueBacklog
        expr: sum(max by (queue) (ares_bridge_queue_jobs{state="waiting"})) > 500
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Scripts, timers and pushes are waiting. Add workers.

      - alert: AresBridgePushesFailing
        expr: >-
          sum(rate(ares_bridge_pushes_total{outcome="failed"}[10m])) > 0.1
          and sum(rate(ares_bridge_pushes_total{outcome="failed"}[10m])) / sum(rate(ares_bridge_pushes_total[10m])) > 0.5
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Most pushes fail, so relays fall back to polling. Check that workers may connect out to port 12043.

      - alert: AresBridgeWorldHasNoHost
        # Only workers report this, so with none left there is no series to compare.
        expr: absent(ares_bridge_world_hosting == 1)
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No worker that Prometheus scrapes hosts the MARE. Players stay connected, and their input waits.

      - alert: AresBridgeSlowTicks
        expr: histogram_quantile(0.99, sum by (le) (rate(ares_bridge_world_tick_seconds_bucket[5m]))) > 0.1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: One MARE tick in a hundred takes over 100 ms. Look for runaway softcode with @ps.
