# In this folder: docker compose up. The first start prints the token with which to log in.
name: kerato
services:
  kerato:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - data:/var/lib/kerato
    init: true
    restart: unless-stopped
    stop_grace_period: 20s
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
volumes:
  data:
