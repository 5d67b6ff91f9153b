# The whole service on one machine. Put the three secrets in a file named .env first: see docs/deployment.md.
x-service: &service
  build:
    context: .
    dockerfile: infra/Dockerfile
  restart: unless-stopped
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  mem_limit: 1g
  depends_on:
    rabbitmq:
      condition: service_healthy
    postgres:
      condition: service_healthy
  healthcheck:
    test: [CMD, orchestrator, health, --here]
    interval: 30s
    timeout: 20s
    start_period: 30s

x-settings: &settings
  ORCHESTRATOR_RABBITMQ: amqp://orchestrator:${RABBITMQ_PASSWORD:?Set RABBITMQ_PASSWORD in .env}@rabbitmq:5672/
  ORCHESTRATOR_DATABASE: postgres://orchestrator:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres:5432/orchestrator
  ORCHESTRATOR_OSRM: ${ORCHESTRATOR_OSRM:-}

services:
  rabbitmq:
    image: rabbitmq:4.2.5-management
    # The node is named after its host, and a new name would not find its data.
    hostname: rabbitmq
    user: rabbitmq
    mem_limit: 2g
    restart: unless-stopped
    environment:
      RABBITMQ_DEFAULT_USER: orchestrator
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?Set RABBITMQ_PASSWORD in .env}
    ports:
      - 127.0.0.1:5672:5672
      - 127.0.0.1:15672:15672
    volumes:
      - rabbitmq:/var/lib/rabbitmq
      - ./infra/rabbitmq.conf:/etc/rabbitmq/conf.d/20-orchestrator.conf:ro
    healthcheck:
      test: [CMD, rabbitmq-diagnostics, -q, check_port_connectivity]
      interval: 15s
      timeout: 15s
      start_period: 60s

  postgres:
    image: postgres:17.9
    user: postgres
    mem_limit: 2g
    restart: unless-stopped
    environment:
      POSTGRES_USER: orchestrator
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, orchestrator]
      interval: 5s
      timeout: 5s
      start_period: 30s

  saga:
    <<: *service
    command: [serve, --roles, saga]
    environment: *settings

  # Scale with `docker compose up -d --scale worker=4`. Each takes WORKER_CORES cores and WORKER_MEMORY.
  worker:
    <<: *service
    command: [serve, --roles, "bound,repair,close"]
    mem_limit: ${WORKER_MEMORY:-4g}
    environment:
      <<: *settings
      ORCHESTRATOR_CORES: ${WORKER_CORES:-2}
    volumes:
      - road-cache:/data

  web:
    <<: *service
    command: [serve, --roles, web]
    environment:
      <<: *settings
      ORCHESTRATOR_API_KEY: ${ORCHESTRATOR_API_KEY:?Set ORCHESTRATOR_API_KEY in .env}
    ports:
      - 127.0.0.1:5080:5080

  # Optional: real roads for cars, from maps/region.osm.pbf. Only the volume's owner, root, can prepare the map.
  osrm-map:
    profiles: [roads]
    image: &osrm ghcr.io/project-osrm/osrm-backend:v5.27.1
    network_mode: none
    mem_limit: ${OSRM_MEMORY:-4g}
    security_opt: ["no-new-privileges:true"]
    volumes:
      - ./maps:/maps:ro
      - ./infra/prepare-map.sh:/prepare-map.sh:ro
      - osrm:/data
    command: [bash, /prepare-map.sh, /maps/region.osm.pbf, /opt/car.lua, /data]

  osrm:
    profiles: [roads]
    image: *osrm
    user: nobody
    restart: unless-stopped
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    mem_limit: ${OSRM_MEMORY:-4g}
    depends_on:
      osrm-map:
        condition: service_completed_successfully
    volumes:
      - osrm:/data:ro
    command: [osrm-routed, --verbosity, WARNING, /data/region.osrm]

volumes:
  rabbitmq:
  postgres:
  osrm:
  road-cache:
