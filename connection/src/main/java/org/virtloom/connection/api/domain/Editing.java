package org.virtloom.connection.api.domain;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.calls.DomainAttachDevice;
import org.virtloom.connection.calls.DomainDetachDevice;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainIsPersistent;
import org.virtloom.connection.calls.DomainPinEmulator;
import org.virtloom.connection.calls.DomainPinIoThread;
import org.virtloom.connection.calls.DomainPinVcpu;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainSetBlockIo;
import org.virtloom.connection.calls.DomainSetDiskLimits;
import org.virtloom.connection.calls.DomainSetMemory;
import org.virtloom.connection.calls.DomainSetMemoryLimits;
import org.virtloom.connection.calls.DomainSetMetadata;
import org.virtloom.connection.calls.DomainSetNuma;
import org.virtloom.connection.calls.DomainSetPerfEvents;
import org.virtloom.connection.calls.DomainSetScheduler;
import org.virtloom.connection.calls.DomainSetVcpus;
import org.virtloom.connection.calls.DomainUpdateDevice;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.edit.LiveStep;
import org.virtloom.model.xml.XmlParser;

/** Reads a domain's configuration, and changes that of a running one. */
public record Editing(Driver driver) {
    private static final int METADATA_DESCRIPTION = 0;
    private static final int METADATA_TITLE = 1;

    /** Both documents, in one round trip. Without {@code secure} they lack passwords and must never be written back. */
    public CompletableFuture<Documents> read(Domain domain, boolean secure) {
        DomainRef ref = Refs.to(domain);
        int flags = secure ? Flags.Xml.SECURE : 0;
        CompletableFuture<String> current = driver.call(new DomainGetXml(ref, flags));
        CompletableFuture<String> inactive = driver.call(new DomainGetXml(ref, flags | Flags.Xml.INACTIVE));
        CompletableFuture<Boolean> persistent =
                Futures.orElse(driver.call(new DomainIsPersistent(ref)), LibvirtException::isUnsupported, true);
        return CompletableFuture.allOf(current, inactive, persistent)
                .thenApply(unused -> new Documents(
                        Optional.of(current.join())
                                .filter(xml -> XmlParser.parseTrusted(xml)
                                        .attribute("id")
                                        .filter(id -> !id.equals("-1"))
                                        .isPresent()),
                        Optional.of(inactive.join()).filter(xml -> persistent.join())));
    }

    public CompletableFuture<Done> apply(Domain domain, LiveStep step) {
        DomainRef ref = Refs.to(domain);
        int live = Flags.Affect.LIVE;
        if (step instanceof LiveStep.Describe describe) {
            return driver.call(new DomainSetMetadata(
                    ref,
                    describe.title() ? METADATA_TITLE : METADATA_DESCRIPTION,
                    describe.text().isEmpty() ? null : describe.text(),
                    null,
                    null,
                    live));
        }
        if (step instanceof LiveStep.SetVcpus vcpus) {
            return driver.call(new DomainSetVcpus(ref, vcpus.count(), live));
        }
        if (step instanceof LiveStep.SetMemory memory) {
            return driver.call(new DomainSetMemory(ref, memory.kibibytes(), live));
        }
        if (step instanceof LiveStep.SetPin pin) {
            CompletableFuture<CpuSet> cpus =
                    pin.cpus().isEmpty() ? new HostChoices(driver).onlineCpus() : completedFuture(pin.cpus());
            return cpus.thenApply(CpuSet::toMap)
                    .thenCompose(map -> driver.call(
                            switch (pin.target().kind()) {
                                case VCPU -> new DomainPinVcpu(ref, pin.target().number(), map, live);
                                case EMULATOR -> new DomainPinEmulator(ref, map, live);
                                case IOTHREAD ->
                                    new DomainPinIoThread(ref, pin.target().number(), map, live);
                            }));
        }
        if (step instanceof LiveStep.Tune tune) {
            return driver.call(
                    switch (tune.group()) {
                        case SCHEDULER -> new DomainSetScheduler(ref, tune.params(), live);
                        case MEMORY -> new DomainSetMemoryLimits(ref, tune.params(), live);
                        case BLOCK_IO -> new DomainSetBlockIo(ref, tune.params(), live);
                        case NUMA -> new DomainSetNuma(ref, tune.params(), live);
                        case PERF -> new DomainSetPerfEvents(ref, tune.params(), live);
                        case DISK -> new DomainSetDiskLimits(ref, tune.disk(), tune.params(), live);
                    });
        }
        LiveStep.OnDevice device = (LiveStep.OnDevice) step;
        return driver.call(
                switch (device.verb()) {
                    case ATTACH -> new DomainAttachDevice(ref, device.xml(), live);
                    case DETACH -> new DomainDetachDevice(ref, device.xml(), live);
                    case UPDATE -> new DomainUpdateDevice(ref, device.xml(), live);
                });
    }
}
