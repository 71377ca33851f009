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
# It is ready once its socket is open. jack_wait would tell too, but Debian 13 does not install that with jackd.
until grep -qs "/jack_${JACK_DEFAULT_SERVER}_" /proc/net/unix; do
  if ! kill -0 "$jackd" 2>/dev/null || ((SECONDS > 10)); then
    echo "JACK did not start. In a container, give it more shared memory: --shm-size 512m." >&2
    exit 1
  fi
  sleep 0.1
done
scsynth -u "$port" -B "$address" -R 0 -D 0 -i 2 -o 2 &
scsynth=$!
wait "$scsynth"
