x-jack: &jack
  init: true
  shm_size: 512m  # JACK keeps its ports there, and Docker's 64 MB is too little
  ulimits:
    rtprio: 95
    memlock: -1

services:
  scsynth:
    <<: *jack
    build: {context: .., dockerfile: docker/Dockerfile, target: server}
    # scsynth obeys anyone who can reach it.
    ports: ["127.0.0.1:57110:57110/udp"]

  tests:
    <<: *jack
    build: {context: .., dockerfile: docker/Dockerfile, target: tests}
    profiles: [tests]
