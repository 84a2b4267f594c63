#!/bin/sh
# Starts the JVM. Read by bin/sxg, and by ./sxg in a checkout.

fail() {
  printf 'sxg: %s\n' "$1" >&2
  exit 2
}

# Sets $java.
find_java() {
  if [ -n "${JAVA_HOME:-}" ]; then
    java=$JAVA_HOME/bin/java
    [ -x "$java" ] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java; point it at Java 17 or later, or unset it"
  else
    java=$(command -v java) || fail "java was not found; install Java 17 or later (apt install default-jdk-headless, or brew install openjdk), or set JAVA_HOME"
  fi
}

# Java takes the encoding of arguments and file names from the locale, and falls back to ASCII
# when that locale is not installed. So the user's is kept only where C.UTF-8 is missing.
use_utf8() {
  if [ ! -d /usr/lib/locale/C.utf8 ] && [ ! -d /usr/lib/locale/C.UTF-8 ]; then
    case ${LC_ALL:-${LC_CTYPE:-${LANG:-}}} in *[Uu][Tt][Ff]-8 | *[Uu][Tt][Ff]8) return ;; esac
  fi
  { export LC_ALL=C.UTF-8; } 2>/dev/null
}

# Records the classes that real commands load, then archives them as $2 for the jar $1.
# A failure leaves $2 empty, so that the next runs don't spend the time again.
make_archive() (
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
  umask 077
  cache=${2%/*}
  mkdir -p "$cache" && work=$(mktemp -d "$cache/training.XXXXXX") || exit
  trap 'rm -rf "$work"' EXIT
  trap 'exit 1' HUP INT TERM
  true >"$work/empty" && mv -f "$work/empty" "$2" || exit
  find "$cache" -name '*.jsa' -atime +30 -exec sh -c 'rm -f "$1" "$1.quick"' sh {} \;
  "$java" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData \
    -XX:DumpLoadedClassList="$work/classes" -cp "$1" dev.sxg.cli.Training "$work" &&
    "$java" -Xshare:dump -XX:-UsePerfData -XX:SharedClassListFile="$work/classes" \
      -XX:SharedArchiveFile="$work/archive" -cp "$1" &&
    { [ ! -e "$work/quick" ] || mv -f "$work/quick" "$2.quick"; } &&
    mv -f "$work/archive" "$2"
)

# Sets $archive to the class-data archive for this JVM and the jar $1, made in the folder $2 if
# need be. The JVM ignores one that is missing or does not fit.
find_archive() {
  # shellcheck disable=SC2012 # The listing is hashed, not parsed.
  key=$(TZ=UTC ls -dinL "$java" "$1" | cksum)
  archive=$2/${key%% *}.jsa
  if [ ! -e "$archive" ] || { [ ! -s "$archive" ] && [ -n "$(find "$archive" -mmin +60)" ]; }; then
    make_archive "$1" "$archive" || true
  fi
}

# launch JAR CACHE_FOLDER ARGUMENT...
launch() {
  jar=$1
  archive=
  # A bundled runtime may have its archive beside the jar.
  for made in "${jar%/*}/classes.aot" "${jar%/*}/classes.jsa"; do
    [ ! -s "$made" ] || archive=$made
  done
  [ -n "$archive" ] || [ -z "$2" ] || find_archive "$jar" "$2" </dev/null >/dev/null 2>&1
  shift 2

  tuning='-XX:+UseSerialGC -Xmn8m'
  case ${1:-} in serve | gateway | cache) tuning= ;; esac
  given="${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-} ${JAVA_OPTS:-} ${SXG_JAVA_OPTS:-}"
  # The JVM refuses to start with two collectors.
  case $given in *-XX:+Use*GC*) tuning= ;; esac
  quick=
  case ${1:-} in sign | verify | extract | renew | cosign | withdraw | refresh)
    # Training leaves options for these where Conscrypt loads, and they count on it.
    case $given in *sxg.ecdsa*) ;; *) [ ! -s "$archive.quick" ] || read -r quick <"$archive.quick" ;; esac
    ;;
  esac
  [ ! -t 2 ] || tuning="$tuning -Dsxg.stderr.terminal=true"

  # Unlike -jar, -cp leaves the jar unopened until something outside the archive is needed.
  if [ -n "$quick" ]; then set -- -cp "$jar" dev.sxg.cli.Main "$@"; else set -- -jar "$jar" "$@"; fi
  set -f
  # shellcheck disable=SC2086 # Each of these is a list of options.
  set -- $tuning $quick ${JAVA_OPTS:-} ${SXG_JAVA_OPTS:-} "$@"
  case $archive in
    *.aot)
      # Compiling all that was hot in training would cost a short run more than it saves.
      set -- -XX:AOTCache="$archive" -XX:+UnlockDiagnosticVMOptions -XX:-AOTReplayTraining \
        --enable-native-access=ALL-UNNAMED "$@"
      ;;
    *) [ ! -s "$archive" ] || set -- -XX:SharedArchiveFile="$archive" "$@" ;;
  esac
  # The JVM logs its warnings to stdout, where they would spoil an exchange or a line of JSON.
  exec "$java" -Xlog:disable -XX:+DisplayVMOutputToStderr -XX:-UsePerfData "$@"
}
