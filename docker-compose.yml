# A laboratory's installation. Its settings go into a file named .env beside this one: see docs/deployment.md.
name: forcelab

x-forcelab: &forcelab
  build: .
  restart: unless-stopped
  init: true
  environment:
    DATABASE_URL: postgres://forcelab:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres:5432/forcelab
    REDIS_URL: redis://redis:6379/0
    FORCELAB_HOSTS: ${FORCELAB_HOSTS:-}
    FORCELAB_HTTPS: ${FORCELAB_HTTPS:-false}
    FORCELAB_JOB_PATIENCE: ${FORCELAB_JOB_PATIENCE:-60}
    FORCELAB_LANGUAGE: ${FORCELAB_LANGUAGE:-en}
    FORCELAB_SEAL_PASSWORD: ${FORCELAB_SEAL_PASSWORD:-}
    FORCELAB_TIME_ZONE: ${FORCELAB_TIME_ZONE:-UTC}
  volumes:
    - data:/data

services:
  web:
    <<: *forcelab
    command: python manage.py serve --host 0.0.0.0 --port 8000
    ports:
      - ${FORCELAB_LISTEN:-127.0.0.1:8000}:8000
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      start_period: 2m

  # These two wait for web, which migrates the database. The second keeps budgets ahead of long renders.
  worker:
    <<: *forcelab
    command: celery -A labsite.celery worker --concurrency 2
    depends_on:
      web: { condition: service_healthy }
  budgets:
    <<: *forcelab
    command: celery -A labsite.celery worker --concurrency 1 --queues celery --hostname budgets@%h
    depends_on:
      web: { condition: service_healthy }
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: forcelab
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, forcelab]
      interval: 5s

  redis:
    image: redis:7
    restart: unless-stopped
    command: redis-server --appendonly yes
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
  redis:
