package org.virtloom.connection.simulator.storage;

import java.util.List;
import java.util.Optional;
import org.virtloom.connection.simulator.core.Definition;
import org.virtloom.connection.simulator.core.SimulatedContent;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.model.device.Disks;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.restore.Qcow2Header;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlPath;

/** The image files that simulated jobs create and change. Only those inside a pool are tracked. */
public record SimulatedImages(SimulatedHost host) {
    static final long SIZE_OF_UNKNOWN_IMAGES = 10L << 30;

    public Optional<XmlElement> volumeAt(String path) {
        return poolOf(path).stream()
                .flatMap(pool -> pool.children("volume").stream())
                .filter(volume -> volume.childText("name").equals(Optional.of(HostPaths.fileName(path))))
                .findFirst();
    }

    public long capacity(String path) {
        return size(path, "capacity").orElse(SIZE_OF_UNKNOWN_IMAGES);
    }

    public long allocation(String path) {
        return size(path, "allocation").orElse(capacity(path) / 3);
    }

    public void create(Disks.Image image, long capacity, long allocation, Optional<Disks.Image> backing) {
        volumeAt(image.source()).ifPresent(XmlElement::remove);
        poolOf(image.source()).ifPresent(pool -> {
            XmlElement volume = pool.add("volume");
            volume.add("name").setText(HostPaths.fileName(image.source()));
            volume.add("capacity").setText(Long.toString(capacity));
            volume.add("allocation").setText(Long.toString(allocation));
            new XmlPath("target/format/@type").set(volume, image.format());
        });
        setBacking(image.source(), backing);
    }

    /** Gives a qcow2 image of this length a header and no tables, so that it can be verified and restored. */
    public void writeHeader(String path, long length) {
        volumeAt(path).ifPresent(volume -> {
            byte[] header = Qcow2Header.ofEmpty(
                    capacity(path), new XmlPath("backingStore/path").get(volume).replaceFirst(".*/", ""));
            SimulatedContent content = new SimulatedContent();
            content.append(header);
            content.skip(Math.max(0, length - header.length));
            host.resources.contents.put(path, content);
        });
    }

    public void setBacking(String path, Optional<Disks.Image> backing) {
        volumeAt(path).ifPresent(volume -> {
            volume.removeChildren("backingStore");
            backing.ifPresent(image -> {
                new XmlPath("backingStore/path").set(volume, image.source());
                new XmlPath("backingStore/format/@type").set(volume, image.format());
            });
        });
    }

    /** Makes a {@code <disk>} name these images, the active one first. */
    public static void setChain(XmlElement disk, List<Disks.Image> chain) {
        disk.removeChildren("backingStore");
        XmlElement level = disk;
        for (Disks.Image image : chain) {
            boolean active = image.equals(chain.get(0));
            level = active ? disk : level.add("backingStore");
            level.removeChildren("source");
            Disks.Source source = Disks.Source.path(image.source());
            level.setAttribute("type", source.type());
            source.attributes().forEach(level.add("source")::setAttribute);
            level.ensure(active ? "driver" : "format").setAttribute("type", image.format());
        }
    }

    private Optional<Long> size(String path, String name) {
        return volumeAt(path).flatMap(volume -> volume.child(name)).flatMap(size -> XmlNumbers.bytes(size, "bytes"));
    }

    private Optional<XmlElement> poolOf(String path) {
        return host.pools().stream()
                .map(Definition::xml)
                .filter(pool -> path.equals(Pool.of(pool).path() + "/" + HostPaths.fileName(path)))
                .findFirst();
    }
}
