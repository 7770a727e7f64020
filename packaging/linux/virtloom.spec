# jpackage fills in the words in capitals, and packaging/build those between at signs.
Name: virtloom
Version: APPLICATION_VERSION
Release: 1
Summary: A desktop manager for libvirt virtual machines
License: Apache-2.0
AutoReqProv: no
Requires: /bin/bash @LINKED@ libfontconfig.so.1@BITS@
Recommends: /usr/bin/ssh dejavu-sans-fonts

%define __jar_repack %{nil}
%define __os_install_post %{nil}
%define _build_id_links none
%define _binary_payload w2T.xzdio

%description
Virtloom creates, watches, edits, backs up and migrates virtual machines on
local and distant libvirt hosts, and shows their consoles. It brings its own
Java runtime, and needs no libvirt on the desktop.

%install
mkdir -p "%{buildroot}/opt"
cp -a "%{_sourcedir}/opt/virtloom" "%{buildroot}/opt"
rm -rf "%{buildroot}/opt/virtloom/share" "%{buildroot}"/opt/virtloom/lib/*.desktop
cp -a "$VIRTLOOM_EXTRAS" "%{buildroot}/usr"

%files
/opt/virtloom
%ghost /opt/virtloom/lib/app/classes.jsa
%ghost /opt/virtloom/lib/app/classes.for
/usr/bin/virtloom
/usr/share/applications/*
/usr/share/bash-completion/completions/virtloom
/usr/share/fish/vendor_completions.d/virtloom.fish
/usr/share/zsh/site-functions/_virtloom
/usr/share/doc/virtloom
/usr/share/icons/hicolor/*/apps/*
/usr/share/man/man1/*
/usr/share/metainfo/*

%post
/opt/virtloom/bin/virtloom --version >/dev/null || true
