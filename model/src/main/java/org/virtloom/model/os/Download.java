package org.virtloom.model.os;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.WebAddress;

/**
 * An image on the web.
 *
 * @param system the id of its {@link OsProfile}, or empty
 * @param architecture empty when it is not known
 * @param checksum SHA-256 or SHA-512 in hexadecimal; empty to look for one beside the file
 */
public record Download(String name, String system, String architecture, WebAddress url, Kind kind, String checksum) {
    /** What the file holds. */
    public enum Kind {
        DISC,
        CLOUD_IMAGE,
        DISK
    }

    private static final int ID_BYTES = 4;

    /** The drivers and tools for Windows guests, which the Fedora project publishes. */
    public static Download windowsDrivers() {
        return ours(
                "virtio-win",
                "",
                "https://fedorapeople.org/groups/virt/virtio-win/direct-downloads/stable-virtio/virtio-win.iso");
    }

    /** The downloads for computers without osinfo-db. These addresses always point to the latest update. */
    static List<Download> builtIn() {
        return List.of(
                ours(
                        "Debian 13",
                        "linux",
                        "https://cloud.debian.org/images/cloud/trixie/latest/debian-13-generic-amd64.qcow2"),
                ours(
                        "Ubuntu Desktop 24.04",
                        "linux",
                        "https://releases.ubuntu.com/noble/ubuntu-24.04-latest-desktop-amd64.iso"),
                ours(
                        "Ubuntu Server 24.04",
                        "linux",
                        "https://releases.ubuntu.com/noble/ubuntu-24.04-latest-live-server-amd64.iso"),
                ours(
                        "Ubuntu Server 24.04",
                        "linux",
                        "https://cloud-images.ubuntu.com/noble/current/noble-server-cloudimg-amd64.img"),
                ours(
                        "AlmaLinux 9",
                        "linux",
                        "https://repo.almalinux.org/almalinux/9/isos/x86_64/AlmaLinux-9-latest-x86_64-boot.iso"),
                ours(
                        "AlmaLinux 9",
                        "linux",
                        "https://repo.almalinux.org/almalinux/9/cloud/x86_64/images/AlmaLinux-9-GenericCloud-latest.x86_64.qcow2"),
                ours(
                        "openSUSE Tumbleweed",
                        "linux",
                        "https://download.opensuse.org/tumbleweed/iso/openSUSE-Tumbleweed-NET-x86_64-Current.iso"),
                ours("Arch Linux", "linux", "https://geo.mirror.pkgbuild.com/iso/latest/archlinux-x86_64.iso"));
    }

    /** Parses a bare checksum, or a line of {@code sha256sum} output. Blank text gives an empty result. */
    public static String parseChecksum(String text) throws InputException {
        if (text.isBlank()) {
            return "";
        }
        return Checksums.in(text).orElseThrow(() -> new InputException(Text.of("download.badChecksum")));
    }

    /** What a file most likely holds, by its name. */
    public static Kind kindOf(String fileName) {
        if (fileName.matches("(?i).*\\.iso(\\.\\w+)?")) {
            return Kind.DISC;
        }
        return fileName.matches("(?i).*((?<!no)cloud|debian-\\d+-generic).*") ? Kind.CLOUD_IMAGE : Kind.DISK;
    }

    public String fileName() {
        return url.fileName();
    }

    /** The name of its volume. It includes a hash of the address, since many files on the web have the same name. */
    public String volumeName() {
        String stem = fileName()
                .replaceFirst("(?i)(\\.(iso|img|raw|qcow2|vmdk|vdi|vhd|xz|gz|zst))+$", "")
                .replaceAll("[^\\w.+-]+", "-")
                .replaceFirst("^[.-]+", "");
        return (stem.isEmpty() ? "download" : stem.substring(0, Math.min(stem.length(), 100))) + "-" + id()
                + (kind == Kind.DISC ? ".iso" : ".img");
    }

    private String id() {
        try {
            byte[] digest =
                    MessageDigest.getInstance("SHA-256").digest((url + checksum).getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(digest, 0, ID_BYTES);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Download ours(String name, String system, String url) {
        return new Download(name, system, "x86_64", new WebAddress(url), kindOf(HostPaths.fileName(url)), "");
    }
}
