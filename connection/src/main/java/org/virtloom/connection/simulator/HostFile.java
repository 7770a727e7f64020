package org.virtloom.connection.simulator;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.connection.calls.RebootEvent;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.simulator.backup.BackupCalls;
import org.virtloom.connection.simulator.backup.SimulatedBackups;
import org.virtloom.connection.simulator.block.BlockJobCalls;
import org.virtloom.connection.simulator.core.Definition;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.host.HostObjectCalls;
import org.virtloom.connection.simulator.snapshot.SimulatedSnapshots;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.text.HeapRoom;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlParser;

/** Reads the {@code <node>} documents that describe a host for libvirt's test driver. */
final class HostFile {
    private static final String TEST_NAMESPACE = "http://libvirt.org/schemas/domain/test/1.0";

    /** The namespace for what libvirt's format cannot express, such as why a domain is paused. */
    private static final String OWN_NAMESPACE = "urn:virtloom:simulator";

    private static final int SIZE_LIMIT_MEBIBYTES = 32;
    private static final long DEFAULT_MEMORY_KIB = 3L << 20;

    private final Path folder;
    private final HeapRoom room = new HeapRoom();

    private HostFile(Path folder) {
        this.folder = folder;
    }

    static SimulatedHost load(Path file, Worker worker) throws InputException {
        byte[] content = UserFiles.read(file, SIZE_LIMIT_MEBIBYTES);
        try {
            HostFile reader = new HostFile(requireNonNull(file.toAbsolutePath().getParent()));
            return reader.read(reader.parse(content), "localhost", worker);
        } catch (InputException e) {
            throw new InputException(UserFiles.about(file, e.text()));
        } catch (LibvirtException e) {
            throw new InputException(UserFiles.about(file, Text.verbatim(e.getMessage())));
        }
    }

    static SimulatedHost bundled(String name, Worker worker) throws InputException {
        try (InputStream in = HostFile.class.getResourceAsStream("/org/virtloom/assets/hosts/" + name + ".xml")) {
            return new HostFile(Path.of(""))
                    .read(XmlParser.parse(requireNonNull(in).readAllBytes()), name + ".invalid", worker);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private SimulatedHost read(XmlElement node, String hostName, Worker worker) throws InputException {
        if (!node.name().equals("node")) {
            throw new InputException(Text.of("connection.hostFileRoot", node.name()));
        }
        long sockets = number(node.child("cpu", "nodes"), 2) * number(node.child("cpu", "sockets"), 2);
        long threads = sockets * number(node.child("cpu", "cores"), 2) * number(node.child("cpu", "threads"), 2);
        int cpus = (int) Math.min(threads, number(node.child("cpu", "active"), threads));
        SimulatedHost host =
                new SimulatedHost(hostName, cpus, number(node.child("memory"), DEFAULT_MEMORY_KIB), worker);
        host.revertsExternalSnapshots =
                !node.children(OWN_NAMESPACE, "externalSnapshot").isEmpty();
        for (XmlElement network : objects(node, "network")) {
            host.networks().add(Definition.of(network));
        }
        for (XmlElement pool : objects(node, "pool")) {
            host.pools().add(Definition.of(pool));
        }
        // After the pools, whose volumes tell a block job how much there is to copy.
        for (XmlElement domain : objects(node, "domain")) {
            addDomain(host, domain);
        }
        host.nodeDevices().addAll(objects(node, "device"));
        for (String kind : List.of("interface", "filter", "filterbinding", "secret")) {
            objects(node, kind).forEach(object -> HostObjectCalls.put(host, object));
        }
        host.resources.cells = (int) Math.max(1, Math.min(cpus, number(node.child("cpu", "nodes"), 2)));
        host.resources.threadsPerCore = (int) Math.max(1, Math.min(cpus, number(node.child("cpu", "threads"), 2)));
        return host;
    }

    /** An object is either in the host file itself, or in another file that its {@code file} attribute names. */
    private List<XmlElement> objects(XmlElement node, String kind) throws InputException {
        List<XmlElement> objects = new ArrayList<>();
        for (XmlElement element : node.children(kind)) {
            Optional<Path> file = element.attribute("file").map(folder::resolve);
            objects.add(file.isPresent() ? included(file.get()) : element.copy());
            element.remove();
        }
        return objects;
    }

    private XmlElement parse(byte[] content) throws InputException {
        return XmlParser.parse(room.take(content, HeapRoom.Format.HOST_FILE));
    }

    private XmlElement included(Path file) throws InputException {
        byte[] content = UserFiles.read(file, SIZE_LIMIT_MEBIBYTES);
        try {
            return parse(content);
        } catch (InputException e) {
            throw new InputException(UserFiles.about(file, e.text()));
        }
    }

    private static void addDomain(SimulatedHost host, XmlElement xml) throws InputException {
        long state = number(take(xml, TEST_NAMESPACE, "runstate"), DomainState.RUNNING.code());
        long reason = number(take(xml, OWN_NAMESPACE, "reason"), 0);
        boolean persistent = take(xml, TEST_NAMESPACE, "transient").isEmpty();
        boolean managedSave = take(xml, TEST_NAMESPACE, "hasmanagedsave").isPresent();
        boolean autostart = take(xml, OWN_NAMESPACE, "autostart").isPresent();
        List<XmlElement> snapshots = takeAll(xml, TEST_NAMESPACE, "domainsnapshot");
        List<XmlElement> faults = takeAll(xml, OWN_NAMESPACE, "fail");
        List<XmlElement> checkpoints = takeAll(xml, OWN_NAMESPACE, "checkpoint");
        List<XmlElement> backups = takeAll(xml, OWN_NAMESPACE, "backups");
        List<XmlElement> flattenings = takeAll(xml, OWN_NAMESPACE, "flatten");
        List<XmlElement> reboots = takeAll(xml, OWN_NAMESPACE, "reboot");
        Definition definition = Definition.of(xml);
        if (state > DomainState.SUSPENDED.code()) {
            throw new InputException(Text.of("connection.hostFileState", definition.name(), state));
        }
        if (!persistent && (managedSave || state == DomainState.SHUT_OFF.code())) {
            throw new InputException(Text.of("connection.hostFileTransient", definition.name()));
        }
        if (host.named(definition.name()).isPresent()
                || host.find(definition.uuid()).isPresent()) {
            throw new InputException(Text.of("connection.hostFileTwice", definition.name()));
        }
        SimulatedDomain domain = host.add(definition);
        DomainStatus status = DomainStatus.of(state, reason);
        if (status.state().isActive()) {
            domain.powerOn(host.nextDomainId());
        }
        domain.setStatus(status.state(), status.reason());
        domain.persistent = persistent;
        domain.managedSave = managedSave;
        domain.autostart = autostart;
        faults.forEach(domain.faults::plant);
        snapshots.forEach(snapshot -> SimulatedSnapshots.load(domain, snapshot));
        checkpoints.forEach(checkpoint ->
                BackupCalls.load(domain, checkpoint, Duration.ofHours(attribute(checkpoint, "hoursAgo"))));
        backups.forEach(chain -> new SimulatedBackups(
                        host, domain, chain.attribute("folder").orElse(""))
                .load(Stream.of(chain.attribute("hoursAgo").orElse("").split(" "))
                        .flatMap(hours -> XmlNumbers.whole(hours).stream())
                        .map(Duration::ofHours)
                        .toList()));
        flattenings.forEach(job -> BlockJobCalls.flatten(
                host, domain, job.attribute("disk").orElse(""), attribute(job, "bytesPerSecond")));
        reboots.forEach(reboot -> host.worker.after(Duration.ofSeconds(attribute(reboot, "after")), () -> {
            if (domain.status().state() == DomainState.RUNNING) {
                host.emit(new RebootEvent(domain.ref()));
            }
        }));
    }

    private static long attribute(XmlElement element, String name) {
        return Math.min(
                Integer.MAX_VALUE,
                element.attribute(name).flatMap(XmlNumbers::whole).orElse(0L));
    }

    private static Optional<XmlElement> take(XmlElement domain, String namespace, String name) {
        return takeAll(domain, namespace, name).stream().findFirst();
    }

    private static List<XmlElement> takeAll(XmlElement domain, String namespace, String name) {
        List<XmlElement> found = domain.children(namespace, name);
        found.forEach(XmlElement::remove);
        return found;
    }

    private static long number(Optional<XmlElement> element, long whenAbsent) throws InputException {
        if (element.isEmpty()) {
            return whenAbsent;
        }
        String text = element.get().text();
        return XmlNumbers.whole(text)
                .orElseThrow(() -> new InputException(
                        Text.of("connection.hostFileNumber", element.get().name(), text.strip())));
    }
}
