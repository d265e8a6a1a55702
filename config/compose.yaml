# From the root of the checkout: docker compose -f config/compose.yaml up
services:
  tazza:
    build: ..
    image: tazza
    command: --appendonly yes --maxmemory 256mb --metrics-port 9121
    # Protected mode is off in the image. Set a password before publishing these on other addresses.
    ports:
      - 127.0.0.1:6379:6379
      - 127.0.0.1:9121:9121
    volumes:
      - data:/data
    mem_limit: 768m
    # Time for the last snapshot, before Docker kills the server.
    stop_grace_period: 2m
    restart: unless-stopped

volumes:
  data:
