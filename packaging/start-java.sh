# Shared by the launchers of the checkout and of the Linux packages.

# start_java JAVA APP SHARING ARGUMENT...
start_java() {
  if [[ $OSTYPE == linux* ]]; then
    # In the C locale Java would garble names such as "größe" in arguments and paths.
    case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac
  fi
  exec "$1" "@$root/packaging/jvm.options" "$3" -jar "$2/virtloom.jar" "${@:4}"
}
