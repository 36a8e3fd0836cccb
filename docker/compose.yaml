# Three nodes and PostgreSQL. Every secret comes from the environment: see docs/cluster.md.
version: "3.8"

x-node: &node
  image: area-actors
  # No registry has the image: the first node builds it for all three.
  pull_policy: never
  # A node that the others have evicted exits, and must start again to rejoin.
  restart: unless-stopped
  stop_grace_period: 40s
  depends_on:
    postgres:
      condition: service_healthy
  secrets:
    - node.pfx
  environment:
    AREAACTORS_DB: postgres://areaactors@postgres:5432/areaactors
    AREAACTORS_API_KEY: ${AREAACTORS_API_KEY:?set it to a long random key}
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it to a long random password}
    ShuttleStore__Cluster__CertificateFile: /run/secrets/node.pfx
    ShuttleStore__Cluster__CertificatePassword: ${AREAACTORS_CERTIFICATE_PASSWORD:?set it to the password of the certificate}

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: areaactors
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to a long random password}
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "areaactors"]
      interval: 2s
      retries: 30
    volumes:
      - journal:/var/lib/postgresql/data

  node1:
    <<: *node
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command: serve --cluster node1:4053 --seeds node1:4053,node2:4053,node3:4053
    ports: ["127.0.0.1:5081:5080"]

  node2:
    <<: *node
    command: serve --cluster node2:4053 --seeds node1:4053,node2:4053,node3:4053
    ports: ["127.0.0.1:5082:5080"]

  node3:
    <<: *node
    command: serve --cluster node3:4053 --seeds node1:4053,node2:4053,node3:4053
    ports: ["127.0.0.1:5083:5080"]

secrets:
  node.pfx:
    file: ${AREAACTORS_CERTIFICATE:?set it to the path of a PKCS12 file}

volumes:
  journal:
