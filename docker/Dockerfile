# Every step is in scripts/, which ./run uses too. Build from the project's root.
FROM debian:12-slim AS server
WORKDIR /patricia
COPY scripts/setup.sh scripts/serve.sh scripts/
RUN bash -ec 'source scripts/setup.sh; install_programs "${SINGING_PROGRAMS[@]}"'
RUN useradd --create-home singer
USER singer
EXPOSE 57110/udp
# A published port reaches the container by its own interface. compose.yaml publishes it on loopback alone.
CMD ["scripts/serve.sh", "57110", "0.0.0.0"]

FROM debian:12-slim AS tests
WORKDIR /patricia
COPY scripts/setup.sh scripts/
RUN bash -ec 'source scripts/setup.sh; install_for_tests'
COPY . .
RUN bash -ec 'source scripts/setup.sh; make_venv ".[dev]"; install_biome'
CMD ["./run", "test"]
