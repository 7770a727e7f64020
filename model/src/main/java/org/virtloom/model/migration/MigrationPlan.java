package org.virtloom.model.migration;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.NetworkName;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.NewImage;
import org.virtloom.model.xml.XmlElement;

/** A migration that is ready to start: the XML that it sends, and the images that must be created first. */
public record MigrationPlan(SourceFacts sourceFacts, MigrationOptions options) {
    public Domain domain() {
        return sourceFacts.domain();
    }

    public String nameThere() {
        return options.has(MigrationOption.NEW_NAME) ? options.text(MigrationOption.NEW_NAME) : domain().name();
    }

    public boolean renames() {
        return !nameThere().equals(domain().name());
    }

    public List<MovingDisk> copiedDisks() {
        return sourceFacts.disks().stream()
                .filter(disk -> options.copies().containsKey(disk.target()))
                .toList();
    }

    public String pathOf(MovingDisk disk) {
        return HostPaths.normal(options.copies().getOrDefault(disk.target(), disk.source()));
    }

    /** The image that a disk's copy is built on, which the destination must have. */
    public Optional<Disks.Image> baseOf(MovingDisk disk) {
        return disk.base().filter(base -> options.has(MigrationOption.INCREMENTAL));
    }

    public List<NewImage> newImages() {
        return copiedDisks().stream()
                .map(disk -> new NewImage(
                        new Disks.Image(pathOf(disk), formatOf(disk)),
                        Optional.ofNullable(sourceFacts.sizes().get(disk.source()))
                                .map(ImageSize::capacity)
                                .orElse(0L),
                        baseOf(disk)))
                .toList();
    }

    /** The live XML for the destination; empty if it needs no change. It keeps the old name, as libvirt requires. */
    public Optional<String> runningXml() {
        return options.isOffline() || (copiedDisks().isEmpty() && rewired().isEmpty())
                ? Optional.empty()
                : Optional.of(withCopies(sourceFacts.migratable()).toXml());
    }

    /** The machine's networks and bridges that are replaced by others on the destination. */
    public List<NetworkName> rewired() {
        return sourceFacts.networks().stream()
                .filter(own -> !options.networkFor(own).equals(own))
                .toList();
    }

    /** Gives one of the machine's definitions the name and the networks that it has on the destination. */
    public void adapt(XmlElement domain) {
        if (renames()) {
            domain.ensure("name").setText(nameThere());
        }
        rewire(domain);
    }

    private void rewire(XmlElement domain) {
        domain.child("devices").stream()
                .flatMap(devices -> devices.children("interface").stream())
                .forEach(nic -> NetworkName.of(nic)
                        .filter(own -> !options.networkFor(own).equals(own))
                        .ifPresent(own -> options.networkFor(own).connect(nic)));
    }

    /** The persistent XML for the destination. Without it, libvirt would keep the old name and the old paths. */
    public Optional<String> savedXml() {
        if (options.isOffline()
                || !options.has(MigrationOption.KEEP_DEFINED)
                || (copiedDisks().isEmpty() && !renames() && rewired().isEmpty())) {
            return Optional.empty();
        }
        XmlElement saved = withCopies(sourceFacts.saved());
        saved.ensure("name").setText(nameThere());
        return Optional.of(saved.toXml());
    }

    // If the persistent XML has another image for a disk, that is a pending change, and it is kept.
    private XmlElement withCopies(XmlElement original) {
        XmlElement domain = original.copy();
        for (XmlElement element : BackingChain.diskElements(domain)) {
            copiedDisks().stream()
                    .filter(disk -> disk.source().equals(Disks.location(element)))
                    .findFirst()
                    .ifPresent(disk -> pointAtCopy(element, disk));
        }
        rewire(domain);
        return domain;
    }

    private void pointAtCopy(XmlElement element, MovingDisk disk) {
        Disks.Source.path(pathOf(disk)).writeTo(element);
        element.ensure("driver").setAttribute("type", formatOf(disk));
        if (baseOf(disk).isEmpty()) {
            element.removeChildren("backingStore");
        }
    }

    // A pool of devices cannot write a qcow2 header.
    private String formatOf(MovingDisk disk) {
        return disk.chain().active().format().equals("qcow2") && HostPaths.isFile(pathOf(disk)) ? "qcow2" : "raw";
    }
}
