# The msi. Part of packaging/build, which runs in Git's bash here.

prepare() {
  command -v wix >/dev/null || command -v light >/dev/null || [ -n "${WIX:-}" ] ||
    { say "An msi needs the WiX Toolset. Install it and try again." && return 1; }
}

make_installers() {
  # An icon file can hold a PNG as it is: one entry of 256 by 256 in 32 bits, whose data begin at byte 22.
  {
    printf '\0\0\1\0\1\0\0\0\0\0\1\0\40\0'
    bytes "$(wc -c <"$icon.png")" 0 8 16 24
    bytes 22 0 8 16 24
    cat "$icon.png"
  } >"$work/virtloom.ico"
  # The upgrade code must never change, or a new version installs beside the old.
  package_with_launcher --type msi --name Virtloom --icon "$work/virtloom.ico" \
    --win-menu --win-menu-group Virtloom --win-dir-chooser --win-upgrade-uuid 6f0f5c1e-7b0d-4f0b-9a52-3d1c8e4b7a16 \
    --add-launcher virtloom-cli=packaging/windows/cli.properties \
    --add-launcher virtloom-askpass=packaging/windows/askpass.properties
}
