package org.virtloom.model.migration;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.xml.XmlElement;

/** A disk or a loaded drive, with what decides how it gets to another host. */
public record MovingDisk(BackingChain chain, String device, String type, String cache) {

    public static List<MovingDisk> allOf(XmlElement domain) {
        return domain.child("devices").stream()
                .flatMap(devices -> devices.children("disk").stream())
                .filter(disk -> !DomainOutline.diskSource(disk).isEmpty())
                .map(disk -> new MovingDisk(
                        BackingChain.of(disk),
                        disk.attribute("device").orElse("disk"),
                        disk.attribute("type").orElse("file"),
                        disk.childAttribute("driver", "cache").orElse("default")))
                .toList();
    }

    public String target() {
        return chain.target();
    }

    public String source() {
        return chain.active().source();
    }

    public boolean isMedium() {
        return device.equals("cdrom") || device.equals("floppy");
    }

    public boolean isNetworked() {
        return type.equals("network");
    }

    /** QEMU cannot write a copy of a read-only disk, and a copy of a shared disk would no longer be shared. */
    public boolean canBeCopied() {
        return device.equals("disk") && !chain.readOnly() && !chain.shareable();
    }

    public Optional<Disks.Image> base() {
        return chain.images().stream().skip(1).findFirst();
    }

    /** Candidate paths for a copy, best first: its current path, then the same name or a numbered one in a pool. */
    public List<String> places(List<Pool> pools) {
        String name = HostPaths.fileName(source());
        Stream<String> own = Stream.of(source()).filter(HostPaths::isFile).map(HostPaths::folder);
        return Stream.concat(own, usualPool(pools).stream())
                .distinct()
                .flatMap(folder -> FilePlaces.numbered(folder, name))
                .toList();
    }

    /** The folder of the pool that is used for files with no better destination. */
    static Optional<String> usualPool(List<Pool> pools) {
        return pools.stream()
                .filter(pool -> pool.holdsFiles() && !pool.isTemporary())
                .min(Comparator.comparing((Pool pool) -> !pool.name().equals("default"))
                        .thenComparing(Pool::isNamedForBackups)
                        .thenComparing(pool -> -pool.availableBytes()))
                .map(Pool::path);
    }
}
