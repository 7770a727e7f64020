package org.virtloom.connection.simulator.snapshot;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.block.SimulatedBlockJob;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDevices;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.core.SimulatedJob;
import org.virtloom.connection.simulator.storage.SimulatedImages;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotDisk;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** Simulates taking one snapshot. Writing memory takes time; all else is instant. */
final class SnapshotTaking {
    private static final double SECONDS_FOR_MEMORY = 1;

    private final SimulatedHost host;
    private final SimulatedDomain domain;
    private final SimulatedSnapshots snapshots;
    private final XmlElement xml;
    private final int flags;
    private final CompletableFuture<SnapshotRef> outcome = new CompletableFuture<>();
    private boolean paused;

    SnapshotTaking(SimulatedHost host, SimulatedDomain domain, XmlElement xml, int flags) {
        this.host = host;
        this.domain = domain;
        this.xml = xml;
        this.flags = flags;
        snapshots = SimulatedSnapshots.of(domain);
    }

    /** Lists the disks that the document does not, in this mode. */
    static void listDisks(XmlElement snapshot, XmlElement domain, String mode) {
        for (SnapshotDisk disk : SnapshotDisk.allOf(domain)) {
            XmlElement entry = new XmlPath("disks/disk[name=" + disk.target() + "]").ensure(snapshot);
            if (entry.attribute("snapshot").isEmpty()) {
                entry.setAttribute("snapshot", disk.writable() && disk.wanted() ? mode : "no");
            }
            if (entry.attribute("snapshot").equals(Optional.of("external"))
                    && entry.child("source").isEmpty()) {
                String suffix = "." + snapshot.childText("name").orElse("");
                entry.add("source").setAttribute("file", disk.source().replaceFirst("\\.[^./]*$", "") + suffix);
            }
        }
    }

    /** Puts a new overlay on a disk, in the running and the saved document. */
    static void cover(SimulatedHost host, SimulatedDomain domain, String target, String file) {
        List<Disks.Image> below = Disks.chain(SimulatedDevices.disk(domain.xml(false), target));
        Disks.Image overlay = new Disks.Image(file, "qcow2");
        SimulatedImages images = new SimulatedImages(host);
        images.create(overlay, images.capacity(below.get(0).source()), 0, Optional.of(below.get(0)));
        List<Disks.Image> chain =
                Stream.concat(Stream.of(overlay), below.stream()).toList();
        Stream.of(domain.xml(false), domain.xml(true))
                .flatMap(SnapshotCalls::disks)
                .filter(disk -> Disks.chain(disk).indexOf(below.get(0)) == 0)
                .toList()
                .forEach(disk -> SimulatedImages.setChain(disk, chain));
    }

    CompletableFuture<SnapshotRef> start() {
        fillIn();
        Snapshot snapshot = Snapshot.of(xml);
        check(snapshot);
        if (!snapshot.hasMemory()) {
            domain.faults.strike("snapshot");
            return completedFuture(finish());
        }
        long bytes = DomainOutline.of(domain.xml(false)).memoryBytes();
        DomainRef run = domain.ref();
        SimulatedJob.start(
                host,
                domain,
                new SimulatedJob.Work(DomainJob.Operation.SNAPSHOT, "snapshot", bytes, SECONDS_FOR_MEMORY),
                (how, message) -> ended(run, how, message));
        snapshots.writing = true;
        paused = domain.status().state().isExecuting() && !has(SnapshotFlags.CREATE_LIVE);
        if (paused) {
            domain.setStatus(DomainState.PAUSED, snapshot.isExternal() ? StateReason.SNAPSHOTTING : StateReason.SAVING);
            host.emitLifecycle(domain, Flags.Lifecycle.SUSPENDED, 0);
        }

        return outcome;
    }

    private void fillIn() {
        String now = Long.toString(host.clock.now().getEpochSecond());
        if (xml.child("name").isEmpty()) {
            xml.add("name").setText(now);
        }
        boolean diskOnly = has(SnapshotFlags.CREATE_DISK_ONLY);
        String state = domain.status().state().isExecuting() ? "running" : "paused";
        String activeState = diskOnly ? "disk-snapshot" : state;
        xml.ensure("state").setText(domain.isActive() ? activeState : "shutoff");
        xml.ensure("creationTime").setText(now);
        new XmlPath("parent/name").set(xml, snapshots.current);
        boolean memoryFile = xml.childAttribute("memory", "file").isPresent();
        if (!memoryFile) {
            xml.ensure("memory").setAttribute("snapshot", domain.isActive() && !diskOnly ? "internal" : "no");
        }
        listDisks(xml, domain.xml(false), diskOnly || memoryFile ? "external" : "internal");
        xml.removeChildren("domain");
        xml.addCopy(domain.xml(false)).removeAttribute("id");
        if (domain.isActive() && domain.persistent) {
            SnapshotCalls.copyInto(xml.add("inactiveDomain"), domain.xml(true));
        }
    }

    private void check(Snapshot snapshot) {
        snapshots.requireIdle();
        String name = snapshot.name();
        Rules.require(
                !name.contains("/") && !name.startsWith("."), ErrorCode.XML_DETAIL, "invalid snapshot name " + name);
        Rules.require(!snapshots.has(name), ErrorCode.OPERATION_FAILED, "the snapshot " + name + " already exists");
        Rules.require(
                domain.status().state() != DomainState.SUSPENDED,
                ErrorCode.OPERATION_UNSUPPORTED,
                "a suspended guest cannot have a snapshot taken");
        Rules.require(
                domain.isActive() || snapshot.memoryFile().isEmpty(),
                ErrorCode.XML_ERROR,
                "a domain that is off has no memory to save");
        Rules.require(
                !snapshot.disks().isEmpty() || snapshot.kind() == SnapshotKind.WITH_MEMORY,
                ErrorCode.CONFIG_UNSUPPORTED,
                "nothing selected for snapshot");
        Rules.require(!SimulatedBlockJob.anyOn(domain), ErrorCode.BLOCK_COPY_ACTIVE, "a disk has a block job");
        if (has(SnapshotFlags.CREATE_QUIESCE)) {
            Rules.require(
                    domain.isActive() && DomainOutline.of(domain.xml(false)).agent() == DomainOutline.Agent.CONNECTED,
                    ErrorCode.ARGUMENT_UNSUPPORTED,
                    "QEMU guest agent is not configured");
        }
        Rules.require(
                snapshot.isExternal()
                        || !new XmlPath("os/loader/@type")
                                .get(domain.xml(false))
                                .equals("pflash"),
                ErrorCode.OPERATION_UNSUPPORTED,
                "a domain with pflash firmware cannot have internal snapshots");
        snapshot.disks().forEach(this::check);
    }

    private void check(Snapshot.Disk disk) {
        String format = new XmlPath("driver/@type").get(SimulatedDevices.disk(domain.xml(false), disk.target()));
        Rules.require(
                !disk.overlays().isEmpty() || Set.of("", "qcow2").contains(format),
                ErrorCode.CONFIG_UNSUPPORTED,
                "the " + format + " disk " + disk.target() + " cannot hold an internal snapshot");
        Rules.require(!disk.chain().isEmpty(), ErrorCode.CONFIG_UNSUPPORTED, disk.target() + " has no medium");
        for (String file : disk.overlays()) {
            Rules.require(
                    new SimulatedImages(host).volumeAt(file).isEmpty()
                            && !disk.chain().contains(file),
                    ErrorCode.CONFIG_UNSUPPORTED,
                    "the overlay of " + disk.target() + " already exists and is not a block device: " + file);
        }
    }

    private void ended(DomainRef run, DomainJob.Type how, String message) {
        boolean stopped = !domain.ref().equals(run);
        snapshots.writing = false;
        if (paused && !stopped) {
            domain.setStatus(DomainState.RUNNING, StateReason.UNPAUSED);
            host.emitLifecycle(domain, Flags.Lifecycle.RESUMED, 0);
        }
        try {
            Rules.require(!stopped, ErrorCode.OPERATION_FAILED, "the domain is no longer running");
            Rules.require(how != DomainJob.Type.CANCELLED, ErrorCode.OPERATION_ABORTED, "the snapshot was cancelled");
            Rules.require(how == DomainJob.Type.COMPLETED, ErrorCode.OPERATION_FAILED, message);
            outcome.complete(finish());
        } catch (LibvirtException e) {
            outcome.completeExceptionally(e);
        }
    }

    private SnapshotRef finish() {
        Snapshot snapshot = Snapshot.of(xml);
        snapshot.disks().forEach(disk -> disk.overlays().forEach(file -> cover(host, domain, disk.target(), file)));
        if (!snapshot.memoryFile().isEmpty()) {
            long size = DomainOutline.of(domain.xml(false)).memoryBytes();
            new SimulatedImages(host)
                    .create(new Disks.Image(snapshot.memoryFile(), "raw"), size, size, Optional.empty());
        }
        snapshots.put(xml);
        snapshots.moveOnTo(snapshot.name());
        return new SnapshotRef(snapshot.name(), domain.ref());
    }

    private boolean has(int flag) {
        return (flags & flag) != 0;
    }
}
