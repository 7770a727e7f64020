package org.virtloom.model.host;

import org.virtloom.model.text.NaturalOrder;

/** What a host says of itself. A figure that it does not give is 0, and such text is empty. */
public record HostInfo(String hostName, String libvirtVersion, int cpus, long memoryBytes) {
    /** libvirt packs a version as major * 1,000,000 + minor * 1,000 + release. */
    public static String version(long packed) {
        return packed / 1_000_000 + "." + packed / 1_000 % 1_000 + "." + packed % 1_000;
    }

    /** For the few things that a daemon cannot be asked about. False where the version is not known. */
    public boolean isOlderThan(int major, int minor) {
        return libvirtVersion.matches("\\d+\\.\\d+\\.\\d+")
                && NaturalOrder.compare(libvirtVersion, major + "." + minor + ".0") < 0;
    }
}
