# Shared by the launchers of the checkout and of the Linux packages.

# start_java JAVA APP SHARING ARGUMENT...
start_java() {
  local drawing=()
  if [[ $OSTYPE == linux* ]]; then
    # In the C locale Java would garble names such as "größe" in arguments and paths.
    case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac
    # Without a GPU, JavaFX and GTK would each load Mesa's software renderer, 45 MB of it, only to turn it down.
    if [ ! -e /dev/dri ] && [ ! -e /dev/nvidiactl ] && [ ! -e /dev/dxg ]; then
      export GDK_GL=${GDK_GL:-disable}
      # In software, stretching a cached background is slower than filling it anew.
      drawing=(-Dprism.order=sw -Dprism.disableRegionCaching=true)
    fi
    # Each thread's own arena would keep what it once freed.
    export MALLOC_ARENA_MAX=${MALLOC_ARENA_MAX:-2}
  fi
  exec "$1" "@$root/packaging/jvm.options" "-XX:CompilerDirectivesFile=$root/packaging/jvm.directives" "${drawing[@]}" \
    "$3" -jar "$2/virtloom.jar" "${@:4}"
}
