# The class-data archive, which holds the classes of a start already parsed and verified. APP is the folder of
# virtloom.jar.

# record_classes JAVA APP LIST: opens the window on a virtual screen, and lists the classes that it loads.
record_classes() (
  java=$1 app=$2 list=$3 scratch=$(mktemp -d)
  trap 'kill $(jobs -p) 2>/dev/null; wait; rm -rf "$scratch"' EXIT
  # A busy machine can take minutes. The end of the program that was started last stops the wait at once.
  waits_for() {
    for _ in $(seq 3000); do
      if grep -q "$1" "$2" 2>/dev/null; then return; fi
      kill -0 $! 2>/dev/null || return 1
      sleep 0.1
    done
    return 1
  }
  Xvfb -displayfd 3 -nolisten tcp -screen 0 1280x800x24 3>"$scratch/display" >/dev/null 2>&1 &
  waits_for '[0-9]' "$scratch/display" || exit
  # With --connect, the builder's own default host is left alone.
  mkdir "$scratch/virtloom"
  echo '{"version": 1, "connections": [{"target": "demo:///borealis"}]}' >"$scratch/virtloom/settings.json"
  env -u WAYLAND_DISPLAY DISPLAY=":$(cat "$scratch/display")" XDG_CONFIG_HOME="$scratch" XDG_STATE_HOME="$scratch" \
    GSETTINGS_BACKEND=memory "$java" "@$root/packaging/jvm.options" -XX:DumpLoadedClassList="$scratch/list" \
    -jar "$app/virtloom.jar" --debug --connect demo:///aurora >"$scratch/out" 2>&1 &
  waits_for 'inventory shown' "$scratch/out" || exit
  sleep 3
  # Java 24 and later list the lambdas and constants to link only when they end, and those are most of their gain.
  kill $! && wait $! || true
  # The last line may be half written. The simulated host speaks to no daemon, so those classes are added by name.
  # Those that read keys are left out: an AOT cache would link them at every start, and so open Bouncy Castle's signed jar.
  {
    sed '$d' "$scratch/list"
    "${JAVA_HOME:+$JAVA_HOME/bin/}jar" tf "$app"/lib/virtloom-connection-*.jar | grep -E '/(rpc|wire|calls|transport|login)/.*class' |
      grep -vE '/(ClientKey|Pem)[$.]' | sed 's/\.class$//' | grep -vxFf <(cut -d' ' -f1 "$scratch/list")
  } >"$list"
)

# dump_classes JAVA APP LIST ARCHIVE. Java 24 and later also link the classes ahead of time, which makes it an AOT cache.
dump_classes() {
  "$1" "@$root/packaging/jvm.options" -Xms128m -Xshare:dump -XX:SharedClassListFile="$3" -XX:SharedArchiveFile="$4.$$" \
    -XX:+IgnoreUnrecognizedVMOptions -XX:+AOTClassLinking \
    -cp "$2/virtloom.jar" >/dev/null 2>&1 && mv -f "$4.$$" "$4"
}
