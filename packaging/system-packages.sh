# Shared by the project's scripts: finds and installs what the system lacks. Messages go to stderr.

say() { printf 'virtloom: %s\n' "$*" >&2; }

has_library() {
  PATH="$PATH:/sbin:/usr/sbin" ldconfig -p 2>/dev/null | grep -F "$1" >/dev/null
}

package_manager() {
  local manager
  for manager in apt-get dnf zypper pacman; do
    if command -v "$manager" >/dev/null; then
      echo "$manager"
      return
    fi
  done
}

# install_packages WHY PACKAGE...: installs as root, or through sudo once the user agrees.
install_packages() {
  local why=$1 manager answer
  local -a install elevate=()
  shift
  manager=$(package_manager)
  say "$why"
  case $manager in
    apt-get) install=(apt-get install -y -q --no-install-recommends) ;;
    dnf | zypper) install=("$manager" install -y) ;;
    pacman) install=(pacman -S --needed --noconfirm) ;;
    *) say "Install it with your system's package manager." && return 1 ;;
  esac
  if [ "$(id -u)" != 0 ]; then
    answer=n
    if [ -t 0 ] && command -v sudo >/dev/null; then
      read -r -p "Install $* with sudo? [y/N] " answer
    fi
    case $answer in
      [yY]*) elevate=(sudo) ;;
      *) say "To install it, run as root: ${install[*]} $*" && return 1 ;;
    esac
  fi
  if [ "$manager" = apt-get ]; then
    "${elevate[@]}" apt-get update -q >&2 </dev/null || true
  fi
  "${elevate[@]}" env DEBIAN_FRONTEND=noninteractive "${install[@]}" "$@" >&2 </dev/null
}

# What JavaFX and the charts load at run time on Linux.
ensure_desktop_libraries() {
  # Without ldconfig's list there is no telling; JavaFX will then name what it misses.
  has_library libc.so || return 0
  local gtk xtst font missing=() names=()
  case $(package_manager) in
    apt-get) gtk=libgtk-3-0 xtst=libxtst6 font=fonts-dejavu-core ;;
    zypper) gtk=libgtk-3-0 xtst=libXtst6 font=dejavu-fonts ;;
    pacman) gtk=gtk3 xtst=libxtst font=ttf-dejavu ;;
    *) gtk=gtk3 xtst=libXtst font=dejavu-sans-fonts ;;
  esac
  has_library libgtk-3.so.0 || { missing+=("$gtk" "$font") && names+=("GTK 3 (libgtk-3.so.0)"); }
  has_library libXtst.so.6 || { missing+=("$xtst") && names+=("XTest (libXtst.so.6)"); }
  [ ${#missing[@]} = 0 ] || install_packages "The window needs a system library that is missing: ${names[*]}." "${missing[@]}"
}

require_build_tools() {
  local javac="${JAVA_HOME:+$JAVA_HOME/bin/}javac" version
  version=$("$javac" -version 2>&1 | sed -n 's/^javac \([0-9]*\).*/\1/p') || true
  if [ "${version:-0}" -lt 17 ]; then
    say "Building needs a JDK, version 17 or newer. Install one, or point JAVA_HOME at it."
    return 1
  fi
  command -v mvn >/dev/null || { say "Building needs Maven (mvn). Install it and try again." && return 1; }
}
