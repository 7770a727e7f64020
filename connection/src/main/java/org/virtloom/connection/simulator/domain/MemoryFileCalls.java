package org.virtloom.connection.simulator.domain;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.calls.DomainCoreDump;
import org.virtloom.connection.calls.DomainRestoreFromFile;
import org.virtloom.connection.calls.DomainSaveToFile;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.SavedStateGetXml;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.core.Definition;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.core.SimulatedJob;
import org.virtloom.connection.simulator.storage.SimulatedImages;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.text.Words;
import org.virtloom.model.xml.XmlElement;

/** Simulates saving, restoring and dumping. The files exist only in memory, for as long as their host. */
final class MemoryFileCalls {
    private static final double BYTES_PER_SECOND = 4.0 * (1 << 30);
    private static final double LONGEST_SECONDS = 4;
    private static final long DUMP_BYTES = 1 << 20;

    private record SavedState(XmlElement xml, boolean paused) {}

    private static final Map<SimulatedHost, Map<String, SavedState>> FILES =
            Collections.synchronizedMap(new WeakHashMap<>());

    private MemoryFileCalls() {}

    static void register(Handlers handlers) {
        handlers.onLater(DomainSaveToFile.class, MemoryFileCalls::save);
        handlers.onCommand(DomainRestoreFromFile.class, (host, call) -> restore(host, read(host, call.path())));
        handlers.on(
                SavedStateGetXml.class,
                (host, call) -> read(host, call.path()).xml().toXml());
        // A dump replaces what was there, and cannot be restored.
        handlers.onLater(
                DomainCoreDump.class,
                (host, call) -> write(
                        host,
                        host.activeDomain(call.domain()),
                        DomainJob.Operation.DUMP,
                        () -> dump(host, call.path())));
    }

    /** Pauses a domain while its memory is written. It is resumed afterwards, unless {@code written} stops it. */
    static CompletableFuture<Done> write(
            SimulatedHost host, SimulatedDomain domain, DomainJob.Operation operation, Runnable written) {
        boolean saving = operation == DomainJob.Operation.SAVE;
        boolean executing = domain.status().state().isExecuting();
        long bytes = DomainOutline.of(domain.xml(false)).memoryBytes();
        CompletableFuture<Done> reply = new CompletableFuture<>();
        SimulatedJob.Work work = new SimulatedJob.Work(
                operation, Words.of(operation), bytes, Math.min(LONGEST_SECONDS, (bytes + 1) / BYTES_PER_SECOND));
        SimulatedJob.start(host, domain, work, (how, message) -> {
            if (how == DomainJob.Type.COMPLETED) {
                written.run();
            }
            if (executing && domain.isActive()) {
                domain.setStatus(DomainState.RUNNING, saving ? StateReason.SAVE_CANCELED : StateReason.UNPAUSED);
                host.emitLifecycle(domain, Flags.Lifecycle.RESUMED, 0);
            }
            if (how == DomainJob.Type.COMPLETED) {
                reply.complete(Done.DONE);
            } else if (how == DomainJob.Type.CANCELLED && domain.isActive()) {
                reply.completeExceptionally(new LibvirtException(ErrorCode.OPERATION_ABORTED, "the job was aborted"));
            } else {
                reply.completeExceptionally(new LibvirtException(
                        ErrorCode.OPERATION_FAILED, message.isEmpty() ? "domain is not running" : message));
            }
        });
        if (executing) {
            domain.setStatus(DomainState.PAUSED, saving ? StateReason.SAVING : StateReason.DUMPING);
            host.emitLifecycle(domain, Flags.Lifecycle.SUSPENDED, 0);
        }
        return reply;
    }

    private static CompletableFuture<Done> save(SimulatedHost host, DomainSaveToFile call) {
        SimulatedDomain domain = host.activeDomain(call.domain());
        XmlElement xml = domain.xml(false).copy();
        xml.removeAttribute("id");
        SavedState state = new SavedState(xml, domain.status().state() == DomainState.PAUSED);
        return write(host, domain, DomainJob.Operation.SAVE, () -> {
            files(host).put(call.path(), state);
            LifecycleCalls.stop(host, domain, StateReason.SAVED, LifecycleCalls.STOPPED_SAVED);
        });
    }

    private static void dump(SimulatedHost host, String path) {
        files(host).remove(path);
        SimulatedImages images = new SimulatedImages(host);
        if (images.volumeAt(path).isEmpty()) {
            images.create(new Disks.Image(path, "raw"), DUMP_BYTES, DUMP_BYTES, Optional.empty());
        }
    }

    private static void restore(SimulatedHost host, SavedState state) {
        Definition running = Definition.of(state.xml().copy());
        Optional<SimulatedDomain> existing = host.find(running.uuid());
        Rules.require(
                existing.equals(host.named(running.name())),
                ErrorCode.OPERATION_FAILED,
                "another domain has the name or the UUID of '" + running.name() + "'");
        SimulatedDomain domain = existing.orElseGet(() -> host.add(running));
        Rules.require(!domain.isActive(), "domain '" + running.name() + "' is already active");
        // The domain runs with the XML from the saved state, while its persistent configuration stays unchanged.
        Definition configured = Definition.of(domain.xml(true));
        domain.redefine(running);
        domain.powerOn(host.nextDomainId());
        domain.redefine(configured);
        domain.persistent = existing.isPresent();
        LifecycleCalls.carryOn(host, domain, state.paused());
    }

    private static SavedState read(SimulatedHost host, String path) {
        return Optional.ofNullable(files(host).get(path))
                .orElseThrow(() ->
                        new LibvirtException(ErrorCode.SYSTEM_ERROR, "there is no saved state at '" + path + "'"));
    }

    private static Map<String, SavedState> files(SimulatedHost host) {
        return FILES.computeIfAbsent(host, unused -> new HashMap<>());
    }
}
