#!/usr/bin/env bash
# A headless scsynth on a dummy JACK server of its own, until it is stopped. Arguments: PORT, and the ADDRESS to bind.
set -euo pipefail
port=${1:-57110} address=${2:-127.0.0.1}
export JACK_DEFAULT_SERVER=patricia-$port JACK_NO_START_SERVER=1 JACK_NO_AUDIO_RESERVATION=1

# The client goes first, or it would wait for a server that has gone.
stop() {
  local job
  for job in ${scsynth:-} ${jackd:-}; do
    if kill "$job" 2>/dev/null; then wait "$job" || true; fi
  done
}
trap stop EXIT
trap 'exit 0' INT TERM

jackd -n "$JACK_DEFAULT_SERVER" -R -d dummy -r 48000 -p 256 &
jackd=$!
jack_wait --wait --timeout 10 >/dev/null 2>&1 || {
  echo "JACK did not start. In a container, give it more shared memory: --shm-size 512m." >&2
  exit 1
}
scsynth -u "$port" -B "$address" -R 0 -D 0 -i 2 -o 2 &
scsynth=$!
wait "$scsynth"
