# shellcheck shell=bash disable=SC2034
# Installing what Patricia needs. Each need is PROGRAM=PACKAGE, or /PATH=PACKAGE, with Debian's package name.

SINGING_PROGRAMS=(scsynth=supercollider-server jackd=jackd2)
TEST_PROGRAMS=(supernova=supercollider-supernova chromium=chromium fluidsynth=fluidsynth)
TEST_PROGRAMS+=(/usr/share/sounds/sf2/TimGM6mb.sf2=timgm6mb-soundfont mscore3=musescore3 npm=npm)
TEST_PROGRAMS+=(sclang=supercollider-language git=git)
# Playwright's driver links to it. Its folder is named after the processor, hence the pattern.
TEST_PROGRAMS+=('/usr/lib/*/libatomic.so.1=libatomic1')
PIPEWIRE_PROGRAMS=(pw-jack=pipewire-jack)
TEST_PROGRAMS+=("${PIPEWIRE_PROGRAMS[@]}" pipewire=pipewire wireplumber=wireplumber dbus-daemon=dbus)
SOUNDFONTS=(fluidsynth=fluidsynth /usr/share/sounds/sf2/FluidR3_GM.sf2=fluid-soundfont-gm)
SOUNDFONTS+=(/usr/share/sounds/sf2/MuseScore_General_Full.sf2=musescore-general-soundfont-lossless)
MBROLA_PROGRAMS=(mbrola=mbrola)
for voice in br1 br2 br3 br4; do MBROLA_PROGRAMS+=("/usr/share/mbrola/$voice/$voice=mbrola-$voice"); done

BIOME_VERSION=2.6.11
BIOME=.venv/biome-$BIOME_VERSION/node_modules/.bin/biome

have() {
  { [[ $1 == /* ]] && compgen -G "$1" >/dev/null; } || command -v "$1" >/dev/null ||
    [[ -e /Applications/SuperCollider.app/Contents/Resources/$1 ]]
}

fail() {
  echo "$*" >&2
  exit 1
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

apt_get() {
  as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y --no-install-recommends "$@"
}

missing_packages() {
  local need
  for need in "$@"; do
    have "${need%%=*}" || printf '%s ' "${need#*=}"
  done
}

# Arguments: the packages as one word, then any options for apt-get.
install_packages() {
  local packages
  read -ra packages <<<"$1"
  ((${#packages[@]})) || return 0
  have apt-get || fail "Install these first, by whatever names your system has for them: ${packages[*]}"
  echo "Installing system packages with apt-get: ${packages[*]}"
  apt_get "${@:2}" update || echo "Some package lists could not be updated. Trying with those at hand." >&2
  apt_get "${@:2}" install "${packages[@]}" >/dev/null
}

install_programs() {
  install_packages "$(missing_packages "$@")"
}

# Debian keeps these in sections that are off by default. They are switched on for this one call,
# so the machine's own list of sources stays as it was.
install_non_free() {
  local packages mirror release scratch status=0
  packages=$(missing_packages "$@")
  [[ -n $packages ]] || return 0
  if ! grep -qsx 'ID=debian' /etc/os-release; then
    install_packages "$packages"
    return
  fi
  release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' "Codename: $release" | sed -n 1p)
  scratch=$(mktemp -d)
  chmod 755 "$scratch"
  mkdir -p "$scratch/lists/partial" "$scratch/parts"
  echo "deb ${mirror:-http://deb.debian.org/debian} $release main contrib non-free" >"$scratch/sources.list"
  install_packages "$packages" -o "Dir::Etc::SourceList=$scratch/sources.list" \
    -o "Dir::Etc::SourceParts=$scratch/parts" -o "Dir::State::Lists=$scratch/lists" || status=$?
  as_root rm -rf "$scratch"
  return $status
}

# Only where PipeWire is there already, since the package would bring all of it to a desktop that has none.
install_for_pipewire() {
  if have pipewire && have apt-get; then
    install_programs "${PIPEWIRE_PROGRAMS[@]}" || echo "Without pipewire-jack, live play cannot use PipeWire." >&2
  fi
}

install_for_tests() {
  install_programs "${SINGING_PROGRAMS[@]}" "${TEST_PROGRAMS[@]}"
  install_non_free "${MBROLA_PROGRAMS[@]}" || echo "MBROLA could not be installed, so its tests will fail." >&2
}

# It lints and formats the web pages' HTML, CSS and JavaScript.
install_biome() {
  [[ -x $BIOME ]] || npm install --silent --no-audit --prefix ".venv/biome-$BIOME_VERSION" "@biomejs/biome@$BIOME_VERSION"
}

# 3.11 and 3.12 come first, since python-rtmidi has wheels for them.
find_python() {
  local python
  for python in python3.12 python3.11 python3; do
    if "$python" -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      echo "$python"
      return
    fi
  done
  return 1
}

# Argument: what pip is to install. It runs again only when that, or pyproject.toml, has changed.
make_venv() {
  local python stamp
  stamp=".venv/installed-$(cat pyproject.toml <(echo "$1 $PWD") | cksum | cut -d' ' -f1)"
  [[ -e $stamp ]] && .venv/bin/python -c '' 2>/dev/null && return
  if ! .venv/bin/python -m pip --version >/dev/null 2>&1; then
    find_python >/dev/null || install_packages "python3 python3-venv ca-certificates"
    find_python >/dev/null || install_packages "python3.11 python3.11-venv" || true
    python=$(find_python) || fail "Patricia needs Python 3.11 or later, with its venv module."
    "$python" -m venv --clear .venv
  fi
  if have apt-get && .venv/bin/python -c 'import sys; sys.exit(sys.version_info < (3, 13))'; then
    # python-rtmidi compiles here, and leaves out ALSA or JACK in silence where their headers are missing.
    install_programs g++=g++ pkg-config=pkg-config python3-config=python3-dev \
      /usr/include/alsa/asoundlib.h=libasound2-dev /usr/include/jack/jack.h=libjack-jackd2-dev
  fi
  echo "Installing Python packages in .venv"
  .venv/bin/python -m pip install --quiet --disable-pip-version-check --editable "$1"
  .venv/bin/python -m compileall -q patricia
  touch "$stamp"
}
