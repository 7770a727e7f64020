package org.virtloom.connection.operation.backup;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.guest.GuestAgent;
import org.virtloom.connection.api.snapshot.Backups;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.job.Progress;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Makes QEMU copy a running machine's disks. The guest's file systems are frozen only while the backup starts. */
final class LiveCopy {
    private final Steps steps;
    private final Host host;
    private final Domain machine;
    private Backup.Consistency consistency = Backup.Consistency.CRASH;
    private Text warning = Text.NONE;

    LiveCopy(Steps steps, Host host, Domain machine) {
        this.steps = steps;
        this.host = host;
        this.machine = machine;
    }

    /** It throws only if the backup has not begun. */
    Outcome<Done> run(BackupPlan plan) {
        BackupFollower follower =
                new BackupFollower(steps, host, machine, new RunningBackup(plan.files(), plan.checkpointName()));
        boolean freezes = hasAgent(steps, machine);
        steps.stopIfCancelled();
        try {
            if (freezes) {
                consistency = works(new GuestAgent(steps.driver()).freeze(machine))
                        ? Backup.Consistency.FROZEN
                        : Backup.Consistency.CRASH;
            }
            steps.stopIfCancelled();
            new Backups(steps.driver()).begin(machine, plan).join();
        } finally {
            // A freeze that failed or got no answer may still have frozen some file systems.
            if (freezes && !thaw(steps, machine)) {
                warning = Text.of("backups.end.frozen", machine.name());
            }
        }
        steps.job().setProgress(Optional.of(new Progress(0, 0, Double.NaN)));
        return follower.follow();
    }

    Backup.Consistency consistency() {
        return consistency;
    }

    /** A warning if the guest may still be frozen; otherwise empty. */
    Text warning() {
        return warning;
    }

    /** Whether a guest agent is connected and can answer. That of a paused guest cannot. */
    static boolean hasAgent(Steps steps, Domain machine) {
        return machine.state().isExecuting()
                && DomainOutline.of(XmlParser.parseTrusted(steps.call(new DomainGetXml(Refs.to(machine), 0))))
                                .agent()
                        == DomainOutline.Agent.CONNECTED;
    }

    /** Thawing what is not frozen does nothing, so it is safe to send again. */
    static boolean thaw(Steps steps, Domain machine) {
        return IntStream.range(0, 3).anyMatch(attempt -> works(new GuestAgent(steps.driver()).thaw(machine)));
    }

    private static boolean works(CompletableFuture<?> call) {
        return call.handle((answer, failure) -> failure == null).join();
    }
}
