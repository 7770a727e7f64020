package org.virtloom.model.host;

import org.virtloom.model.text.NaturalOrder;

/** Basic facts about a host. A value that it does not report is 0 or empty. */
public record HostInfo(String hostName, String libvirtVersion, int cpus, long memoryBytes) {
    /** libvirt packs a version as major * 1,000,000 + minor * 1,000 + release. */
    public static String version(long packed) {
        return packed / 1_000_000 + "." + packed / 1_000 % 1_000 + "." + packed % 1_000;
    }

    /** A version check, for the few features that cannot be probed. False if the version is not known. */
    public boolean isOlderThan(int major, int minor) {
        return libvirtVersion.matches("\\d+\\.\\d+\\.\\d+")
                && NaturalOrder.compare(libvirtVersion, major + "." + minor + ".0") < 0;
    }
}
