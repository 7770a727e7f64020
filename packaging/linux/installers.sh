# The deb, the rpm and the portable archive. Part of packaging/build.

image=$work/virtloom
extras=$work/extras
resources=$work/resources
id=org.virtloom.Virtloom

prepare() {
  local kind missing=() xvfb=xorg-x11-server-Xvfb rpmbuild=rpm-build
  if [ "$(package_manager)" = apt-get ]; then xvfb=xvfb rpmbuild=rpm; fi
  needs() { command -v "$1" >/dev/null || missing+=("$2"); }
  needs Xvfb "$xvfb"
  needs objdump binutils
  for kind; do
    case $kind in
      deb) needs fakeroot fakeroot && needs dpkg-shlibdeps dpkg-dev ;;
      rpm) needs rpmbuild "$rpmbuild" ;;
    esac
  done
  ensure_desktop_libraries
  [ ${#missing[@]} = 0 ] || install_packages "The installers need tools that are missing." "${missing[@]}"
}

make_installers() {
  local kind
  umask 022
  make_image
  make_extras
  for kind; do
    say "Making the $kind."
    "make_${kind/./_}"
  done
}

make_image() {
  # Beside their jar, JavaFX loads its libraries without first unpacking them into the user's home.
  (cd "$input/lib" && for jar in javafx-graphics-*-linux*.jar; do "${jdk}jar" tf "$jar" | grep '\.so$' | xargs "${jdk}jar" xf "$jar"; done)
  # JPEG and the splash screen are never used, and would tie the packages to more of the system.
  rm -f "$runtime"/lib/lib{javajpeg,splashscreen}.so
  find "$runtime" -name '*.so' -exec strip --strip-unneeded {} +
  record_classes "$runtime/bin/java" "$input" "$input/classes.list" ||
    { say "The application did not start on its own runtime." && return 1; }
  package --type app-image --name virtloom --icon "$icon.png" --input "$input" --main-jar virtloom.jar \
    --runtime-image "$runtime" --dest "$work"
  # jpackage's launcher asks dpkg and rpm about itself at every start, and cannot make the archive of classes.
  rm -f "$image/lib/libapplauncher.so"
  sed "s/@BUILD@/$version-$(date +%s)/" packaging/linux/virtloom >"$image/bin/virtloom"
  install -Dm644 -t "$image/lib/packaging" packaging/jvm.{options,directives} packaging/class-archive.sh packaging/start-java.sh
  chmod -R u+w,go+rX,go-w "$image"
}

# What belongs under /usr.
make_extras() {
  local share=$extras/share manual=$work/manual
  "$runtime/bin/java" -cp "$input/virtloom.jar" org.virtloom.ui.cli.manual.ManualFiles "$manual"
  install -Dm644 -t "$share/applications" "packaging/linux/$id.desktop"
  install -Dm644 -t "$share/metainfo" "packaging/linux/$id.metainfo.xml"
  install -Dm644 "$icon.png" "$share/icons/hicolor/256x256/apps/$id.png"
  install -Dm644 "$icon.svg" "$share/icons/hicolor/scalable/apps/$id.svg"
  install -Dm644 "$manual/virtloom.bash" "$share/bash-completion/completions/virtloom"
  install -Dm644 -t "$share/zsh/site-functions" "$manual/_virtloom"
  install -Dm644 -t "$share/fish/vendor_completions.d" "$manual/virtloom.fish"
  install -Dm644 LICENSE "$share/doc/virtloom/copyright"
  install -Dm644 -t "$share/doc/virtloom" packaging/THIRD-PARTY-NOTICES.md
  install -Dm644 -t "$share/doc/virtloom/licenses" packaging/licenses/*
  mkdir -p "$share/man/man1" "$extras/bin" "$resources"
  gzip -9n <"$manual/virtloom.1" >"$share/man/man1/virtloom.1.gz"
  ln -s ../../opt/virtloom/bin/virtloom "$extras/bin/virtloom"
}

make_tar_gz() {
  tar -C "$work" --owner=0 --group=0 --transform 's,^extras,virtloom,' \
    -czf "$target/virtloom-$version-linux-$(uname -m).tar.gz" virtloom extras/share
}

# jpackage packs only the folder under /opt, so its deb is opened to take the rest.
make_deb() {
  local tree=$work/deb/debian/virtloom linked
  DPKG_DEB_COMPRESSOR_TYPE=none package --type deb --name virtloom --app-image "$image" --dest "$work/deb"
  mkdir -p "$work/deb/debian"
  dpkg-deb --raw-extract "$work"/deb/*.deb "$tree"
  rm -rf "${tree:?}"/opt/virtloom/share "$tree"/opt/virtloom/lib/*.desktop "$tree"/DEBIAN/*
  cp -a "$extras" "$tree/usr"
  # Debian's zsh looks in a folder of its own.
  mv "$tree/usr/share/zsh/site-functions" "$tree/usr/share/zsh/vendor-completions"
  touch "$work/deb/debian/control"
  linked=$(cd "$work/deb" && find debian/virtloom -name '*.so' -exec dpkg-shlibdeps -O --warnings=0 --ignore-missing-info \
    -ldebian/virtloom/opt/virtloom/lib/runtime/lib{,/server} {} +)
  sed "s/@VERSION@/$version/; s/@ARCHITECTURE@/$(dpkg --print-architecture)/; s/@SIZE@/$(du -sk "$tree" | cut -f1)/
    s/@LINKED@/${linked#shlibs:Depends=}/" packaging/linux/control >"$tree/DEBIAN/control"
  install -m755 -t "$tree/DEBIAN" packaging/linux/postinst packaging/linux/prerm
  (cd "$tree" && find opt usr -type f -exec md5sum {} + >DEBIAN/md5sums)
  dpkg-deb --root-owner-group -Zxz --build "$tree" "$target" >/dev/null
}

make_rpm() {
  local linked bits=
  [ "$(getconf LONG_BIT)" != 64 ] || bits='()(64bit)'
  linked=$(find "$image" -name '*.so' -exec objdump -p {} + | awk '$1 == "NEEDED" { print $2 }' | sort -u |
    grep -vxFf <(find "$image" -name '*.so' -printf '%f\n') | sed "s/\$/$bits/" | paste -sd' ')
  sed "s/@LINKED@/$linked/; s/@BITS@/$bits/" packaging/linux/virtloom.spec >"$resources/virtloom.spec"
  VIRTLOOM_EXTRAS=$root/$extras package --type rpm --name virtloom --app-image "$image" --resource-dir "$resources" \
    --dest "$target"
}
