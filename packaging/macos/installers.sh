# The dmg. Part of packaging/build.

prepare() { command -v hdiutil >/dev/null || { say "A dmg needs hdiutil." && return 1; }; }

make_installers() {
  local size
  size=$(wc -c <"$icon.png")
  # An icon file can hold a PNG as it is; ic08 is the entry of 256 by 256.
  {
    printf icns && bytes $((size + 16)) 24 16 8 0
    printf ic08 && bytes $((size + 8)) 24 16 8 0
    cat "$icon.png"
  } >"$work/virtloom.icns"
  package_with_launcher --type dmg --name Virtloom --icon "$work/virtloom.icns" \
    --mac-package-identifier org.virtloom.Virtloom --mac-app-category developer-tools
}
