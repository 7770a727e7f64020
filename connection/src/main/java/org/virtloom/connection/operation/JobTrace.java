package org.virtloom.connection.operation;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.activity.ActivitySink;
import org.virtloom.model.activity.ExpectedEvents;
import org.virtloom.model.activity.HostRef;
import org.virtloom.model.activity.JobRecord;
import org.virtloom.model.activity.MachineRef;
import org.virtloom.model.activity.Source;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Redaction;

/** Keeps a job's record in Activity up to date: when it begins, as it changes machines, and when it ends. */
public final class JobTrace {
    private final Job<?> job;
    private final Scheduler clock;
    private final String id = Long.toHexString(ThreadLocalRandom.current().nextLong());
    private final Set<HostRef> hosts = new LinkedHashSet<>();
    private final Map<UUID, ExpectedEvents> expected = new HashMap<>();
    private Optional<ActivitySink> sink = Optional.empty();
    private Optional<MachineRef> machine = Optional.empty();
    private OptionalLong beganMillis = OptionalLong.empty();
    private Optional<Outcome<?>> outcome = Optional.empty();
    private Optional<ExpectedEvents> followed = Optional.empty();
    private String plan = "";
    private boolean backup;

    JobTrace(Job<?> job, Scheduler clock) {
        this.job = job;
        this.clock = clock;
    }

    /** Records a job that is running or has ended. An operation's job is recorded already, and is left unchanged. */
    public synchronized void recordIn(ActivitySink target, Optional<HostRef> host, Optional<MachineRef> subject) {
        if (sink.isEmpty()) {
            sink = Optional.of(target);
            host.ifPresent(hosts::add);
            machine = subject;
            begin();
        }
    }

    /** Marks the job as only monitoring work that another program started. That work causes these events. */
    public synchronized void follows(ExpectedEvents events) {
        followed = Optional.of(events);
        backup = events.equals(ExpectedEvents.OF_BACKUP);
        publish();
    }

    public synchronized void setPlan(String name) {
        plan = name;
    }

    synchronized void prepare(Operation<?, ?> operation) {
        sink = Optional.of(operation.host().activity());
        operation.host().ref().ifPresent(hosts::add);
        machine = job.description()
                .machine()
                .map(uuid -> new MachineRef(uuid, job.description().machineName()));
        backup = operation.isBackup();
        operation.follows().ifPresent(this::follows);
    }

    synchronized void begin() {
        beganMillis = OptionalLong.of(clock.now().toEpochMilli());
        publish();
    }

    synchronized void uses(Host host) {
        host.ref().ifPresent(hosts::add);
    }

    /** A call that defines a machine identifies that machine only in its reply. */
    <R> CompletableFuture<R> watch(Call<R> call, Supplier<CompletableFuture<R>> sending) {
        if (call instanceof DomainDefine) {
            return sending.get().thenApply(reply -> {
                if (reply instanceof DomainRef made) {
                    expect(new MachineRef(made.uuid(), made.name()), CallEvents.of(call));
                }
                return reply;
            });
        }
        call.guest().or(job.description()::machine).ifPresent(uuid -> expect(uuid, CallEvents.of(call)));
        return sending.get();
    }

    /** For changes whose calls do not pass through this class, such as those of a migration. */
    synchronized void changesUnseen() {
        if (followed.isEmpty()) {
            // A cancelled migration stops the QEMU process on the other host.
            machine.ifPresent(own -> expect(own.uuid(), ExpectedEvents.OF_DOMAIN_JOB.or(EventKind.FORCED_OFF)));
        }
    }

    synchronized void end(Outcome<?> result) {
        if (outcome.isEmpty()) {
            outcome = Optional.of(result);
            publish();
        }
    }

    private synchronized void expect(MachineRef made, ExpectedEvents events) {
        machine = machine.or(() -> Optional.of(made));
        expect(made.uuid(), events);
    }

    private synchronized void expect(UUID uuid, ExpectedEvents events) {
        if (!events.equals(ExpectedEvents.NONE)) {
            expected.merge(uuid, events, ExpectedEvents::and);
            publish();
        }
    }

    private void publish() {
        if (sink.isEmpty() || (beganMillis.isEmpty() && outcome.isEmpty())) {
            return;
        }
        long now = clock.now().toEpochMilli();
        Map<UUID, ExpectedEvents> all = new HashMap<>(expected);
        followed.ifPresent(events -> machine.ifPresent(own -> all.merge(own.uuid(), events, ExpectedEvents::and)));
        sink.get()
                .put(new JobRecord(
                        id,
                        sink.get().writer(),
                        followed.isPresent() ? Source.ELSEWHERE : sink.get().source(),
                        plan,
                        beganMillis.orElse(now),
                        now,
                        List.copyOf(hosts),
                        machine,
                        Redaction.withoutSecrets(job.description().title().toString()),
                        backup,
                        outcome.map(Outcome::kind),
                        outcome.map(JobTrace::words).orElse(""),
                        Map.copyOf(all)));
    }

    private static String words(Outcome<?> end) {
        return Redaction.withoutSecrets(
                end.text() + (end.isTrouble() && !end.detail().isEmpty() ? "\n" + end.detail() : ""));
    }
}
