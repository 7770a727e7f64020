package org.virtloom.ui.fleet;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.virtloom.connection.host.HostState;
import org.virtloom.connection.inventory.Change;
import org.virtloom.model.activity.EventRecord;
import org.virtloom.model.activity.HostRef;
import org.virtloom.model.activity.KnownMachine;
import org.virtloom.model.activity.MachineRef;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.text.Failure;

/** Records one host's events, and reports its machines' states to the store. */
final class HostActivity {
    private static final long REPORT_EVERY_MILLIS = 60_000;
    // A failing disk can send hundreds a second, which would push all else out of Activity.
    private static final long BETWEEN_IO_ERRORS_MILLIS = 60_000;
    private static final long REASON_COMES_WITHIN_MILLIS = 60_000;

    private final HostViewModel host;
    private final ActivityLog log;
    /** Each machine's last event, if it is a problem that affects how later events are recorded. */
    private final Map<UUID, EventRecord> troubles = new HashMap<>();

    private Optional<HostRef> listedAs = Optional.empty();
    private long heardMillis;
    private long reportedMillis;

    HostActivity(HostViewModel host, ActivityLog log) {
        this.host = host;
        this.log = log;
    }

    /** Called after the batch has been applied to the host's machines. */
    void learn(List<Change> batch) {
        Map<UUID, Optional<KnownMachine>> changes = new HashMap<>();
        boolean answered = false;
        boolean listed = false;
        for (Change change : batch) {
            if (change instanceof Change.Sampled figures) {
                answered |= !figures.sample().equals(Sample.NONE);
            } else if (change instanceof Change.Happened event) {
                hear(event);
            } else if (change instanceof Change.DomainSeen seen) {
                changes.put(seen.domain().uuid(), Optional.of(KnownMachine.of(seen.domain())));
                explainFailure(KnownMachine.of(seen.domain()));
            } else if (change instanceof Change.DomainGone gone) {
                changes.put(gone.uuid(), Optional.empty());
                troubles.remove(gone.uuid());
            }
            listed |= change instanceof Change.Listed;
        }
        if (answered || listed || !changes.isEmpty()) {
            heardMillis = now();
            if (listed) {
                list();
            } else if (!changes.isEmpty() || heardMillis - reportedMillis >= REPORT_EVERY_MILLIS) {
                report(changes, false);
            }
        }
    }

    void follow(HostState before, HostState now) {
        now.problem()
                .filter(problem -> before.problem().isEmpty()
                        || (!now.retries()
                                && !before.problem().map(Failure::cause).equals(Optional.of(problem.cause()))))
                .ifPresent(problem -> add(EventKind.HOST_FAILED, problem.cause().toString()));
        if (now.is(ConnectionState.CONNECTED)) {
            add(EventKind.HOST_CONNECTED, "");
        } else if (before.is(ConnectionState.CONNECTED)) {
            // A lost connection is noticed long after its last message, so only a deliberate disconnect updates the
            // time.
            if (now.is(ConnectionState.DISCONNECTED)) {
                heardMillis = now();
                add(EventKind.HOST_DISCONNECTED, "");
            }
            report(Map.of(), true);
            listedAs = Optional.empty();
            troubles.clear();
        }
    }

    private void list() {
        Map<UUID, KnownMachine> machines = new LinkedHashMap<>();
        host.machines().forEach(machine -> machines.put(machine.domain().uuid(), KnownMachine.of(machine.domain())));
        listedAs = Optional.of(host.ref());
        reportedMillis = heardMillis;
        log.store.listed(host.ref(), !host.entry().isSimulated(), machines, heardMillis);
    }

    private void report(Map<UUID, Optional<KnownMachine>> changes, boolean last) {
        reportedMillis = heardMillis;
        listedAs.ifPresent(ref -> log.store.seen(ref, changes, heardMillis, last));
    }

    private void hear(Change.Happened heard) {
        EventRecord before = troubles.get(heard.uuid());
        boolean afterError = before != null
                && before.kind() == EventKind.IO_ERROR
                && heard.epochMillis() - before.millis() < BETWEEN_IO_ERRORS_MILLIS;
        if (afterError && heard.kind() == EventKind.IO_ERROR) {
            return;
        }
        HostRef ref = listedAs.filter(known -> known.name().equals(host.name())).orElseGet(host::ref);
        EventRecord event = log.store.event(
                heard.epochMillis(),
                ref,
                Optional.of(new MachineRef(heard.uuid(), heard.name())),
                heard.kind(),
                heard.detail());
        log.add(event);
        if (heard.kind() == EventKind.IO_ERROR || heard.kind() == EventKind.FAILED) {
            troubles.put(heard.uuid(), event);
        } else if (heard.kind().changesState() && heard.kind() != EventKind.PAUSED) {
            troubles.remove(heard.uuid());
        }
    }

    /** When a guest's process dies, the event only says that it failed. The state then says that it crashed. */
    private void explainFailure(KnownMachine machine) {
        EventRecord event = troubles.get(machine.uuid());
        if (event != null
                && event.kind() == EventKind.FAILED
                && now() - event.millis() < REASON_COMES_WITHIN_MILLIS
                && machine.trouble().equals(Optional.of(EventKind.CRASHED))) {
            troubles.remove(machine.uuid());
            log.store.put(event.as(EventKind.CRASHED, ""));
        }
    }

    private void add(EventKind kind, String detail) {
        log.add(log.store.event(now(), host.ref(), Optional.empty(), kind, detail));
    }

    private long now() {
        return host.scheduler().now().toEpochMilli();
    }
}
