package org.virtloom.model.os;

import java.util.List;
import java.util.Set;
import org.virtloom.model.text.Text;

/**
 * What a guest system needs and can use.
 *
 * @param id osinfo's URI for it, or a word of our own
 * @param keywords more words to find it by
 * @param labels expressions that match the labels of its discs
 */
public record OsProfile(
        String id, String name, String keywords, Set<Trait> traits, Resources resources, List<String> labels) {
    /** The properties of an OS that decide the machine's hardware. */
    public enum Trait {
        VIRTIO,
        Q35,
        WINDOWS,
        NEEDS_UEFI,
        NEEDS_TPM
    }

    /** The recommended resources. */
    public record Resources(long memoryMib, int vcpus, long diskGib) {}

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    public boolean isFromOsinfo() {
        return id.contains("://");
    }

    /** For computers without osinfo-db, and for systems newer than it. The first is the default. */
    public static List<OsProfile> builtIn() {
        Set<Trait> modern = Set.of(Trait.VIRTIO, Trait.Q35);
        return List.of(
                new OsProfile(
                        "linux",
                        Text.of("media.os.linux").toString(),
                        "debian ubuntu fedora rhel centos rocky alma suse arch alpine mint nixos",
                        modern,
                        new Resources(4096, 2, 25),
                        List.of(
                                "(?i)debian|ubuntu|fedora|rhel|centos|rocky|alma|suse|arch_|alpine|linux|nixos|cloudimg")),
                new OsProfile(
                        "old-linux",
                        Text.of("media.os.oldLinux").toString(),
                        "legacy other dos",
                        Set.of(),
                        new Resources(1024, 1, 10),
                        List.of()),
                new OsProfile(
                        "windows-11",
                        "Windows 11",
                        "win11 microsoft",
                        Set.of(Trait.Q35, Trait.WINDOWS, Trait.NEEDS_UEFI, Trait.NEEDS_TPM),
                        new Resources(4096, 2, 64),
                        List.of("(?i)win(dows)?[ _-]?11", "^C\\w+_(X64|A64)FRE")),
                new OsProfile(
                        "windows-10",
                        "Windows 10",
                        "win10 microsoft server",
                        Set.of(Trait.Q35, Trait.WINDOWS),
                        new Resources(4096, 2, 40),
                        List.of("(?i)win(dows)?[ _-]?10", "_X(64|86)FRE", "^ESD[-_]ISO")),
                new OsProfile(
                        "bsd",
                        "BSD",
                        "freebsd openbsd netbsd",
                        modern,
                        new Resources(2048, 2, 20),
                        List.of("(?i)bsd|_RELEASE_AMD64")));
    }
}
