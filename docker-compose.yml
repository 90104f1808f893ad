# docker compose up -d                      the console on http://127.0.0.1:8080
# docker compose up -d --scale worker=3     more workers
# docker compose --profile tls up -d        with Caddy in front; see docs/operations.md
name: ares-bridge

x-bridge: &bridge
  build:
    context: .
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  read_only: true
  stop_grace_period: 40s
  depends_on:
    redis:
      condition: service_healthy
  environment:
    ARES_BRIDGE_REDIS_URL: redis://redis:6379
    ARES_BRIDGE_PUBLIC_URL: ${ARES_BRIDGE_PUBLIC_URL:-}
    ARES_BRIDGE_ADMIN_TOKEN: ${ARES_BRIDGE_ADMIN_TOKEN:-}
    ARES_BRIDGE_GOD_PASSWORD: ${ARES_BRIDGE_GOD_PASSWORD:-}
    ARES_BRIDGE_TELNET_HOST: 0.0.0.0
    # The HTTP port is published on loopback alone, so whatever else reaches it came through one proxy.
    ARES_BRIDGE_TRUST_PROXY: "1"

services:
  redis:
    image: redis:7.2-alpine
    command:
      [
        redis-server,
        --appendonly,
        "yes",
        --appendfsync,
        always,
        --maxmemory-policy,
        noeviction,
        --save,
        "",
        --auto-aof-rewrite-min-size,
        512mb,
        --rdb-key-save-delay,
        "200",
      ]
    restart: unless-stopped
    volumes: [redis:/data]
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 2s
      retries: 60

  gateway:
    <<: *bridge
    command: [serve, --role, gateway]
    ports: ["127.0.0.1:8080:8080", "127.0.0.1:7348:7348"]
    volumes: [gateway:/data]

  worker:
    <<: *bridge
    command: [serve, --role, worker]

  caddy:
    image: caddy:2-alpine
    profiles: [tls]
    restart: unless-stopped
    depends_on: [gateway]
    environment:
      ARES_BRIDGE_PUBLIC_URL: ${ARES_BRIDGE_PUBLIC_URL:-}
      ARES_BRIDGE_UPSTREAM: gateway:8080
    ports: ["80:80", "443:443"]
    volumes: [./deploy/Caddyfile:/etc/caddy/Caddyfile:ro, caddy:/data]

volumes:
  redis:
  gateway:
  caddy:
