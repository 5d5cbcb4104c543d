# Three nodes and PostgreSQL. See docs/cluster.md.
#
#   cluster-config/make-secrets
#   docker compose up --build --wait
#   docker compose run --rm --user "$(id -u)" client model /programs/embedding.aml -o embedding.amlm \
#       --cluster node1:2552 \
#       --tls-cert /run/secrets/client.crt --tls-key /run/secrets/client.key --tls-ca /run/secrets/ca.crt

# A cluster and its clients must run the same version, so all share the image that node1 builds.
x-amldl: &amldl
  image: amldl:local
  pull_policy: never

# A node's file is mounted in /run, so that the secrets/ beside it is /run/secrets.
x-node: &node
  <<: *amldl
  command: [node, --config, /run/node.conf]
  environment:
    PGPASSFILE: /run/secrets/pgpass
    # The tool collects garbage in the foreground, which suits short runs.
    DOTNET_gcConcurrent: "1"
  depends_on:
    postgres:
      condition: service_healthy
  # A node that cannot serve, or that the cluster has put out, ends with code 4 and rejoins when started again.
  restart: unless-stopped
  stop_grace_period: 60s
  healthcheck:
    test: [CMD, curl, --silent, --fail-with-body, "http://127.0.0.1:9552/readyz"]
    interval: 5s
    timeout: 10s
    start_period: 60s

services:
  postgres:
    image: postgres:15
    environment:
      POSTGRES_DB: amldl
      POSTGRES_USER: amldl
      POSTGRES_PASSWORD_FILE: /run/secrets/postgres-password
    secrets: [postgres-password]
    volumes: ["store:/var/lib/postgresql/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, amldl]
      interval: 5s

  node1:
    <<: *node
    build:
      context: .
      dockerfile: cluster-config/Dockerfile
    volumes: ["./cluster-config/node1.conf:/run/node.conf:ro"]
    secrets: [ca.crt, node1.crt, node1.key, pgpass]

  node2:
    <<: *node
    volumes: ["./cluster-config/node2.conf:/run/node.conf:ro"]
    secrets: [ca.crt, node2.crt, node2.key, pgpass]

  node3:
    <<: *node
    volumes: ["./cluster-config/node3.conf:/run/node.conf:ro"]
    secrets: [ca.crt, node3.crt, node3.key, pgpass]

  client:
    <<: *amldl
    profiles: [client]
    working_dir: /data
    volumes: ["./cluster-config/data:/data", "./programs:/programs:ro"]
    depends_on:
      node1: { condition: service_healthy }
      node2: { condition: service_healthy }
      node3: { condition: service_healthy }
    secrets: [ca.crt, client.crt, client.key]

volumes:
  store:

secrets:
  ca.crt: { file: cluster-config/secrets/ca.crt }
  node1.crt: { file: cluster-config/secrets/node1.crt }
  node1.key: { file: cluster-config/secrets/node1.key }
  node2.crt: { file: cluster-config/secrets/node2.crt }
  node2.key: { file: cluster-config/secrets/node2.key }
  node3.crt: { file: cluster-config/secrets/node3.crt }
  node3.key: { file: cluster-config/secrets/node3.key }
  client.crt: { file: cluster-config/secrets/client.crt }
  client.key: { file: cluster-config/secrets/client.key }
  pgpass: { file: cluster-config/secrets/pgpass }
  postgres-password: { file: cluster-config/secrets/postgres-password }
