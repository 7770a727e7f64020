package org.virtloom.connection.simulator.snapshot;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.calls.DomainCurrentSnapshot;
import org.virtloom.connection.calls.DomainHasCurrentSnapshot;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListSnapshots;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.calls.SnapshotDelete;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.calls.SnapshotGetXml;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.calls.SnapshotRevert;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.simulator.block.BlockJobCalls;
import org.virtloom.connection.simulator.core.Definition;
import org.virtloom.connection.simulator.core.Faults;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.storage.SimulatedImages;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Simulates snapshots, by the rules of libvirt's QEMU driver. */
public final class SnapshotCalls {
    private static final int FROM_SNAPSHOT = 3;
    private static final int STOPPED_FROM_SNAPSHOT = 6;

    private SnapshotCalls() {}

    public static void register(Handlers handlers) {
        handlers.on(
                ListSnapshots.class,
                (host, call) -> of(host, call.domain()).names().stream()
                        .map(name -> new SnapshotRef(name, call.domain()))
                        .toList());
        handlers.on(
                DomainHasCurrentSnapshot.class,
                (host, call) -> !of(host, call.domain()).current.isEmpty());
        handlers.on(DomainCurrentSnapshot.class, (host, call) -> {
            String current = of(host, call.domain()).current;
            Rules.require(!current.isEmpty(), ErrorCode.NO_SNAPSHOT, "the domain has no current snapshot");
            return new SnapshotRef(current, call.domain());
        });
        handlers.on(SnapshotGetXml.class, SnapshotCalls::xml);
        handlers.onLater(SnapshotCreate.class, SnapshotCalls::create);
        handlers.onCommand(SnapshotRevert.class, SnapshotCalls::revert);
        handlers.onCommand(SnapshotDelete.class, SnapshotDeletion::run);
    }

    static Stream<XmlElement> disks(XmlElement domain) {
        return domain.child("devices").stream().flatMap(devices -> devices.children("disk").stream());
    }

    /** Copies a domain's XML into an element with another name. */
    static XmlElement copyInto(XmlElement target, XmlElement domain) {
        domain.attribute("type").ifPresent(type -> target.setAttribute("type", type));
        domain.children().forEach(target::addCopy);
        return target;
    }

    private static SimulatedSnapshots of(SimulatedHost host, DomainRef ref) {
        return SimulatedSnapshots.of(host.domain(ref));
    }

    static Stream<XmlElement> domainsIn(XmlElement snapshot) {
        return Stream.of("domain", "inactiveDomain").flatMap(name -> snapshot.child(name).stream());
    }

    private static String xml(SimulatedHost host, SnapshotGetXml call) {
        XmlElement xml = of(host, call.snapshot().domain())
                .document(call.snapshot().name())
                .copy();
        if ((call.flags() & Flags.Xml.SECURE) == 0) {
            domainsIn(xml)
                    .flatMap(domain -> domain.child("devices").stream())
                    .flatMap(devices -> devices.children("graphics").stream())
                    .forEach(display -> display.removeAttribute("passwd"));
        }
        return xml.toXml();
    }

    private static CompletableFuture<SnapshotRef> create(SimulatedHost host, SnapshotCreate call) {
        XmlElement xml = Rules.parse(call.xml(), "domainsnapshot");
        if ((call.flags() & SnapshotFlags.CREATE_REDEFINE) == 0) {
            return new SnapshotTaking(host, host.domain(call.domain()), xml, call.flags()).start();
        }
        SimulatedSnapshots snapshots = of(host, call.domain());
        String name = Snapshot.of(xml).name();
        snapshots.requireIdle();
        snapshots.put(xml);
        if ((call.flags() & SnapshotFlags.CREATE_CURRENT) != 0) {
            snapshots.moveOnTo(name);
        }
        return completedFuture(new SnapshotRef(name, call.domain()));
    }

    private static void revert(SimulatedHost host, SnapshotRevert call) {
        SimulatedDomain domain = host.domain(call.snapshot().domain());
        SimulatedSnapshots snapshots = SimulatedSnapshots.of(domain);
        XmlElement xml = snapshots.document(call.snapshot().name());
        Snapshot snapshot = Snapshot.of(xml);
        boolean starts = snapshot.hasMemory()
                || (call.flags() & (SnapshotFlags.REVERT_RUNNING | SnapshotFlags.REVERT_PAUSED)) != 0;
        snapshots.requireIdle();
        BlockJobCalls.requireNone(domain);
        Rules.require(starts || domain.persistent, "a transient domain must be reverted to running or paused");
        Rules.require(
                !snapshot.isExternal() || host.revertsExternalSnapshots,
                ErrorCode.CONFIG_UNSUPPORTED,
                "this host cannot revert to external snapshots");
        Optional<String> risk = domain.faults
                .take("risky-revert")
                .map(Faults.Fault::message)
                .or(() -> Optional.of("a managed save would not fit the disks")
                        .filter(words -> domain.managedSave && !snapshot.hasMemory()));
        Rules.require(
                risk.isEmpty() || (call.flags() & SnapshotFlags.REVERT_FORCE) != 0,
                ErrorCode.REVERT_RISKY,
                "revert requires force: " + risk.orElse(""));
        domain.faults.strike("revert");

        boolean wasActive = domain.isActive();
        if (snapshot.isExternal()) {
            dropPresentOverlays(host, domain);
        }
        restore(host, domain, xml, starts);
        if (snapshot.isExternal()) {
            coverAgain(host, domain, xml);
        }
        snapshots.current = snapshot.name();
        if (wasActive) {
            host.emitLifecycle(domain, Flags.Lifecycle.STOPPED, STOPPED_FROM_SNAPSHOT);
        }
        if (starts) {
            boolean paused = (call.flags() & SnapshotFlags.REVERT_PAUSED) != 0
                    || (snapshot.state().equals("paused") && (call.flags() & SnapshotFlags.REVERT_RUNNING) == 0);
            StateReason boot = paused ? StateReason.USER : StateReason.BOOTED;
            domain.setStatus(
                    paused ? DomainState.PAUSED : DomainState.RUNNING,
                    snapshot.hasMemory() ? StateReason.FROM_SNAPSHOT : boot);
        }
        host.emitLifecycle(domain, starts ? Flags.Lifecycle.STARTED : Flags.Lifecycle.DEFINED, FROM_SNAPSHOT);
    }

    private static void restore(SimulatedHost host, SimulatedDomain domain, XmlElement snapshot, boolean starts) {
        XmlElement running = snapshot.child("domain").orElse(domain.xml(true));
        XmlElement saved = snapshot.child("inactiveDomain").orElse(running);
        boolean persistent = domain.persistent;
        if (domain.isActive()) {
            domain.setStatus(DomainState.SHUT_OFF, StateReason.FROM_SNAPSHOT);
        }
        if (starts) {
            domain.redefine(definition(domain, running));
            domain.powerOn(host.nextDomainId());
        }
        domain.redefine(definition(domain, saved));
        domain.persistent = persistent;
    }

    // The domain may have been renamed since.
    private static Definition definition(SimulatedDomain domain, XmlElement recorded) {
        XmlElement xml = copyInto(XmlParser.newElement("domain"), recorded);
        xml.ensure("name").setText(domain.ref().name());
        xml.ensure("uuid").setText(domain.ref().uuid().toString());
        return Definition.of(xml);
    }

    /** As libvirt does, this trusts the current snapshot's record to name the overlays that belong to no snapshot. */
    private static void dropPresentOverlays(SimulatedHost host, SimulatedDomain domain) {
        SimulatedSnapshots snapshots = SimulatedSnapshots.of(domain);
        snapshots.tree().current().ifPresent(current -> {
            current.allDisks().flatMap(disk -> disk.lastOverlay().stream()).forEach(overlay -> remove(host, overlay));
            snapshots.document(current.name()).removeChildren("revertDisks");
        });
    }

    /** The frozen images must stay as they are, so a revert to an external snapshot makes new overlays. */
    private static void coverAgain(SimulatedHost host, SimulatedDomain domain, XmlElement xml) {
        Snapshot snapshot = Snapshot.of(xml);
        String list = SimulatedSnapshots.of(domain).tree().children(snapshot).isEmpty() ? "disks" : "revertDisks";
        // libvirt names them after the current second, but here many reverts can happen within one second.
        SimulatedSnapshots snapshots = SimulatedSnapshots.of(domain);
        snapshots.lastRevertSecond =
                Math.max(snapshots.lastRevertSecond + 1, host.clock.now().getEpochSecond());
        for (Snapshot.Disk disk : snapshot.disks()) {
            String file = disk.image().replaceFirst("\\.[^./]*$", "") + "." + snapshots.lastRevertSecond;
            SnapshotTaking.cover(host, domain, disk.target(), file);
            XmlElement entry = new XmlPath(list + "/disk[name=" + disk.target() + "]").ensure(xml);
            entry.setAttribute("snapshot", "external");
            entry.ensure("source").setAttribute("file", file);
        }
    }

    static void remove(SimulatedHost host, String image) {
        new SimulatedImages(host).volumeAt(image).ifPresent(XmlElement::remove);
    }
}
