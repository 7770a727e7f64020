package org.virtloom.connection.simulator.migration;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.MigrateBegin;
import org.virtloom.connection.calls.MigrateConfirm;
import org.virtloom.connection.calls.MigrateFinish;
import org.virtloom.connection.calls.MigratePerform;
import org.virtloom.connection.calls.MigratePrepare;
import org.virtloom.connection.calls.MigrateSetDowntime;
import org.virtloom.connection.calls.MigrateSetSpeed;
import org.virtloom.connection.calls.MigrateStartPostCopy;
import org.virtloom.connection.calls.MigrationFlags;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.block.BlockJobCalls;
import org.virtloom.connection.simulator.core.Definition;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.core.SimulatedJob;
import org.virtloom.connection.simulator.domain.LifecycleCalls;
import org.virtloom.connection.simulator.snapshot.SimulatedSnapshots;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * Simulates the phases of a migration. The faults {@code migrate-prepare} and {@code migrate-finish} on the source's
 * domain make the destination refuse those phases.
 */
public final class MigrationCalls {
    private static final byte[] NO_COOKIE = {};
    private static final double SECONDS = 4;
    private static final int STARTED_MIGRATED = 1;
    private static final int STOPPED_MIGRATED = 3;
    private static final int STOPPED_FAILED = 5;

    /** What a domain keeps between the phases. */
    private static final class Move {
        boolean pausedHere;
        boolean postCopyAllowed;
    }

    private MigrationCalls() {}

    public static void register(Handlers handlers) {
        handlers.on(MigrateBegin.class, MigrationCalls::begin);
        handlers.on(MigratePrepare.class, MigrationCalls::prepare);
        handlers.onLater(
                MigratePerform.class,
                (host, call) -> call.peerUri() == null ? perform(host, call) : peerToPeer(host, call));
        handlers.on(MigrateFinish.class, MigrationCalls::finish);
        handlers.onCommand(MigrateConfirm.class, MigrationCalls::confirm);
        handlers.onCommand(
                MigrateSetSpeed.class,
                (host, call) -> job(host, call.domain()).ifPresent(job -> job.setLimit(call.mebibytes() << 20)));
        handlers.onCommand(
                MigrateSetDowntime.class,
                (host, call) -> job(host, call.domain()).ifPresent(SimulatedJob::unstall));
        handlers.onCommand(MigrateStartPostCopy.class, (host, call) -> {
            Rules.require(
                    move(host.domain(call.domain())).postCopyAllowed, "the migration was begun without post-copy");
            job(host, call.domain()).ifPresent(SimulatedJob::unstall);
        });
    }

    /** As in libvirt, an incoming guest is stopped when the connection that prepared it closes. */
    public static void abandon(SimulatedHost host, MigratePrepare call) {
        call.params()
                .text(MigrationFlags.NAME)
                .or(() -> Rules.parse(
                                call.params().text(MigrationFlags.RUNNING_XML).orElse(""), "domain")
                        .childText("name"))
                .flatMap(host::named)
                .filter(domain -> domain.status().reason() == StateReason.MIGRATING && domain.isActive())
                .ifPresent(domain -> LifecycleCalls.stop(host, domain, StateReason.FAILED, STOPPED_FAILED));
    }

    private static MigrateBegin.Reply begin(SimulatedHost host, MigrateBegin call) {
        SimulatedDomain domain = host.activeDomain(call.domain());
        SimulatedJob.requireNone(domain);
        BlockJobCalls.requireNone(domain);
        Rules.require(SimulatedSnapshots.of(domain).names().isEmpty(), "a domain with snapshots cannot migrate");
        Rules.require(
                Device.allOf(domain.xml(false)).stream().noneMatch(device -> device.kind() == DeviceKind.PCI_DEVICE),
                "a domain with a PCI device of its host cannot migrate");
        XmlElement cookie = XmlParser.newElement("cookie");
        cookie.addCopy(call.params()
                .text(MigrationFlags.SAVED_XML)
                .map(xml -> Rules.parse(xml, "domain"))
                .orElseGet(() -> domain.xml(true)));
        if (has(call.flags(), MigrationFlags.CHANGE_PROTECTION)) {
            Stream.of("prepare", "finish")
                    .forEach(phase -> domain.faults
                            .take("migrate-" + phase)
                            .ifPresent(fault -> cookie.add(phase).setText(fault.message())));
        }
        return new MigrateBegin.Reply(
                cookie.toXml().getBytes(UTF_8),
                call.params()
                        .text(MigrationFlags.RUNNING_XML)
                        .orElseGet(() -> domain.xml(false).toXml()));
    }

    private static MigratePrepare.Reply prepare(SimulatedHost host, MigratePrepare call) {
        strike(call.cookie(), "prepare");
        XmlElement xml =
                Rules.parse(call.params().text(MigrationFlags.RUNNING_XML).orElse(""), "domain");
        call.params().text(MigrationFlags.NAME).ifPresent(xml.ensure("name")::setText);
        xml.removeAttribute("id");
        Definition arriving = Definition.of(xml);
        Optional<SimulatedDomain> twin = host.find(arriving.uuid());
        Rules.require(
                twin.equals(host.named(arriving.name()))
                        && twin.filter(SimulatedDomain::isActive).isEmpty(),
                ErrorCode.OPERATION_FAILED,
                "another domain has the name or the UUID of '" + arriving.name() + "'");
        SimulatedDomain domain = twin.orElseGet(() -> host.add(arriving));
        domain.persistent = twin.isPresent();
        domain.powerOn(host.nextDomainId(), xml);
        domain.setStatus(DomainState.PAUSED, StateReason.MIGRATING);
        host.emitLifecycle(domain, Flags.Lifecycle.STARTED, STARTED_MIGRATED);
        return new MigratePrepare.Reply(call.cookie(), null);
    }

    private static CompletableFuture<byte[]> perform(SimulatedHost host, MigratePerform call) {
        SimulatedDomain domain = host.activeDomain(call.domain());
        CompletableFuture<byte[]> reply = new CompletableFuture<>();
        move(domain).postCopyAllowed = has(call.flags(), MigrationFlags.POST_COPY);
        SimulatedJob.Work work = new SimulatedJob.Work(
                DomainJob.Operation.MIGRATION_OUT,
                "migrate",
                DomainOutline.of(domain.xml(false)).memoryBytes(),
                SECONDS);
        SimulatedJob.start(host, domain, work, (how, message) -> {
                    if (how == DomainJob.Type.COMPLETED) {
                        hold(host, domain);
                        reply.complete(call.cookie());
                    } else {
                        release(host, domain);
                        reply.completeExceptionally(
                                how == DomainJob.Type.FAILED
                                        ? new LibvirtException(ErrorCode.OPERATION_FAILED, message)
                                        : new LibvirtException(
                                                ErrorCode.OPERATION_ABORTED, "the migration was cancelled"));
                    }
                })
                .setLimit(call.params().whole(MigrationFlags.BANDWIDTH).orElse(0) << 20);
        if (!has(call.flags(), MigrationFlags.LIVE)) {
            hold(host, domain);
        }
        return reply;
    }

    private static MigrateFinish.Reply finish(SimulatedHost host, MigrateFinish call) {
        SimulatedDomain domain = call.params()
                .text(MigrationFlags.NAME)
                .flatMap(host::named)
                .orElseThrow(() -> new LibvirtException(ErrorCode.NO_DOMAIN, "no such domain is arriving"));
        if (call.cancelled() || cookie(call.cookie()).child("finish").isPresent()) {
            LifecycleCalls.stop(host, domain, StateReason.FAILED, STOPPED_FAILED);
            Rules.require(!call.cancelled(), ErrorCode.MIGRATE_FINISH_OK, "the migration was called off");
            strike(call.cookie(), "finish");
        }
        if (has(call.flags(), MigrationFlags.PERSIST)) {
            cookie(call.cookie())
                    .child("domain")
                    .map(XmlElement::copy)
                    .map(Definition::of)
                    .ifPresent(domain::redefine);
        }
        boolean paused = has(call.flags(), MigrationFlags.STAY_PAUSED);
        domain.setStatus(
                paused ? DomainState.PAUSED : DomainState.RUNNING, paused ? StateReason.USER : StateReason.MIGRATED);
        SimulatedJob.noteArrival(domain);
        host.emitLifecycle(domain, Flags.Lifecycle.RESUMED, 0);
        return new MigrateFinish.Reply(domain.ref(), NO_COOKIE);
    }

    private static void confirm(SimulatedHost host, MigrateConfirm call) {
        SimulatedDomain domain = host.domain(call.domain());
        if (call.cancelled()) {
            release(host, domain);
            return;
        }
        move(domain).pausedHere = false;
        domain.persistent &= !has(call.flags(), MigrationFlags.UNDEFINE_SOURCE);
        LifecycleCalls.stop(host, domain, StateReason.MIGRATED, STOPPED_MIGRATED);
    }

    private static CompletableFuture<byte[]> peerToPeer(SimulatedHost host, MigratePerform call) {
        SimulatedHost peer = host.peers.get(call.peerUri());
        if (peer == null) {
            throw new LibvirtException(ErrorCode.OPERATION_FAILED, "the source cannot reach " + call.peerUri());
        }
        MigrateBegin.Reply begun = begin(
                host, new MigrateBegin(call.domain(), call.params(), call.flags() | MigrationFlags.CHANGE_PROTECTION));
        Map<String, TypedValue> values = new HashMap<>(call.params().values());
        values.put(MigrationFlags.RUNNING_XML, new TypedValue.Text(begun.xml()));
        values.putIfAbsent(
                MigrationFlags.NAME, new TypedValue.Text(call.domain().name()));
        TypedParams params = new TypedParams(values);
        int flags = call.flags()
                | (host.domain(call.domain()).status().state() == DomainState.PAUSED ? MigrationFlags.STAY_PAUSED : 0);
        prepare(peer, new MigratePrepare(params, begun.cookie(), flags));
        return perform(host, call).whenComplete((cookie, failure) -> {
            boolean arrived = false;
            try {
                finish(peer, new MigrateFinish(params, begun.cookie(), flags, failure != null));
                arrived = true;
            } finally {
                confirm(host, new MigrateConfirm(call.domain(), params, NO_COOKIE, flags, !arrived));
            }
        });
    }

    private static void hold(SimulatedHost host, SimulatedDomain domain) {
        if (domain.status().state().isExecuting()) {
            move(domain).pausedHere = true;
            domain.setStatus(DomainState.PAUSED, StateReason.MIGRATING);
            host.emitLifecycle(domain, Flags.Lifecycle.SUSPENDED, 1);
        }
    }

    private static void release(SimulatedHost host, SimulatedDomain domain) {
        if (move(domain).pausedHere && domain.isActive()) {
            domain.setStatus(DomainState.RUNNING, StateReason.MIGRATION_CANCELED);
            host.emitLifecycle(domain, Flags.Lifecycle.RESUMED, 1);
        }
        move(domain).pausedHere = false;
    }

    private static void strike(byte[] cookie, String phase) {
        cookie(cookie).childText(phase).ifPresent(message -> {
            throw new LibvirtException(ErrorCode.OPERATION_FAILED, message);
        });
    }

    private static XmlElement cookie(byte[] bytes) {
        return Rules.parse(new String(bytes, UTF_8), "cookie");
    }

    private static Optional<SimulatedJob> job(SimulatedHost host, DomainRef ref) {
        return SimulatedJob.of(host.activeDomain(ref));
    }

    private static Move move(SimulatedDomain domain) {
        return domain.part(Move.class, Move::new);
    }

    private static boolean has(int flags, int flag) {
        return (flags & flag) != 0;
    }
}
